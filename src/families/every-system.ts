import { everyIncidence, type Shape } from "../generators/every-incidence.js";
import { byElement, elementName } from "../generators/pieces.js";
import type { JsonObject } from "../input/field.js";
import { groupBy, range } from "../math/lists.js";
import type { Family } from "./family.js";

const columnName = (column: number): string => `v${String(column).padStart(2, "0")}`;

/** A certifier may lean on the names' order, so each shape also comes with both orders reversed. */
function* named(size: number, shape: Shape, leastPerElement = 1): Generator<string[][]> {
  for (const incidence of everyIncidence(size, shape)) {
    if (incidence.some(({ length }) => length < leastPerElement)) continue;
    yield incidence.map((columns) => columns.map(columnName));
    yield incidence.toReversed().map((columns) => columns.map((column) => columnName(99 - column)));
  }
}

/** The elements in each column. */
function transposed(incidence: readonly string[][]): string[][] {
  const pairs = incidence.flatMap((columns, element) =>
    columns.map((column) => ({ column, element })),
  );
  return [...groupBy(pairs, ({ column }) => column).values()].map((group) =>
    group.map(({ element }) => elementName(element)),
  );
}

function* mapped(
  incidences: Iterable<string[][]>,
  write: (incidence: string[][]) => JsonObject,
): Generator<JsonObject> {
  for (const incidence of incidences) yield write(incidence);
}

const simpleGraphs = (size: number, leastDegree: number): Iterable<string[][]> =>
  named(size, { mostColumns: Infinity, repeats: false, columnSize: 2 }, leastDegree);

/** For `--exhaustive`: the systems with a given number of elements. docs/plugins.md has each scope. */
export const EVERY_SYSTEM: Readonly<Record<string, Family["every"]>> = {
  *hypergraph(size) {
    yield* mapped(named(size, { mostColumns: size, repeats: true }), (edges) => ({
      edges: byElement(edges),
    }));
    // Some patterns of conflict need more items than edges, so each is also made with an item a pair.
    yield* mapped(simpleGraphs(size, 0), (edges) => ({
      edges: byElement(edges.map((items, i) => (items.length > 0 ? items : [`own${i}`]))),
    }));
  },
  partition: (size) =>
    mapped(named(size, { mostColumns: size, mostPerElement: 1, repeats: false }), (parts) => ({
      parts: transposed(parts),
    })),
  graphic: (size) =>
    mapped(named(size, { mostColumns: 2 * size, mostPerElement: 2, repeats: true }), (edges) => ({
      edges: byElement(edges.map(([u, v = u]) => [u!, v!])),
    })),
  transversal: (size) =>
    mapped(named(size, { mostColumns: size, repeats: true }, 0), (slots) => ({
      neighbors: byElement(slots),
    })),
  uniform: (size) =>
    range(size + 1).map((rank) => ({ elements: range(size).map(elementName), rank })),
  "matching-matroid": (size) =>
    mapped(simpleGraphs(size, 1), (graph) => ({ edges: transposed(graph) })),
};
