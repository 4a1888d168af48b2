import type { Field } from "../../input/field.js";

/** How a report draws a system. It is plain data, so that a saved result can carry it. */
export type Diagram = GraphDiagram | GridDiagram;

export interface GraphDiagram {
  readonly kind: "graph";
  readonly caption: string;
  /** An edge that is an element has that element's `name`. */
  readonly edges: readonly { readonly ends: readonly [string, string]; readonly name?: string }[];
  /** The vertices that are elements. */
  readonly terminals?: readonly string[];
  /** Drawn square. A graph that has this field is directed. */
  readonly sources?: readonly string[];
}

export interface GridDiagram {
  readonly kind: "grid";
  readonly caption: string;
  /** Each element's cells, by the name of their column. An empty text is drawn as a dot. */
  readonly rows: readonly {
    readonly element: string;
    readonly cells: Readonly<Record<string, string>>;
  }[];
}

/** Gives the diagram of a system that is nested in another, where its family has one. */
export type DiagramReader = (system: Field) => Diagram | undefined;

/** Checks a diagram that a plug-in gave or a saved result holds. */
export function readDiagram(field: Field): Diagram {
  const kind = field.get("kind").oneOf(["graph", "grid"]);
  const caption = field.get("caption").text();
  if (kind === "grid") {
    const rows = field.get("rows").list();
    return {
      kind,
      caption,
      rows: rows.map((row) => gridRow(row.get("element").name(), row.get("cells"))),
    };
  }
  const edges = field
    .get("edges")
    .list()
    .map((edge) => {
      const name = edge.get("name");
      return { ends: edge.get("ends").pair(), name: name.isPresent ? name.name() : undefined };
    });
  const terminals = optionalNames(field.get("terminals"));
  return { kind, caption, edges, terminals, sources: optionalNames(field.get("sources")) };
}

export function optionalNames(field: Field): string[] | undefined {
  return field.isPresent ? field.list().map((name) => name.name()) : undefined;
}

/** A number as it is written in the file. */
export function numberText(field: Field): string {
  return typeof field.value === "number" ? String(field.value) : field.text();
}

export function gridRow(element: string, cells: Field): GridDiagram["rows"][number] {
  const texts = cells.entries().map(([column, value]) => [column, numberText(value)] as const);
  return { element, cells: Object.fromEntries(texts) };
}

/** A grid from `{element: [column…]}`. */
export function gridOfLists(caption: string, lists: Field): Diagram {
  const rows = lists.entries().map(([element, list]) => {
    const dots = list.list().map((column) => [column.name(), ""] as const);
    return { element, cells: Object.fromEntries(dots) };
  });
  return { kind: "grid", caption, rows };
}

/** A grid with a numbered column for each group of elements. The `others` are in no group. */
export function gridOfGroups(
  caption: string,
  groups: readonly (readonly string[])[],
  others: readonly string[] = [],
  headingOf = (place: number): string => String(place + 1),
): Diagram {
  const cellsOf = new Map<string, Record<string, string>>();
  for (const element of [...groups.flat(), ...others]) cellsOf.set(element, {});
  for (const [i, group] of groups.entries())
    for (const element of group) cellsOf.get(element)![headingOf(i)] = "";
  const rows = [...cellsOf].map(([element, cells]) => ({ element, cells }));
  return { kind: "grid", caption, rows };
}
