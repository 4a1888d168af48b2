import type { GridDiagram } from "../../domain/families/diagram.js";
import { COLOURS, label, LETTER_WIDTH, longest, translated } from "./figure.js";
import { clipped, tag, type Content } from "./html.js";
import { highlightOf, type Marks, type Sketch } from "./sketch.js";

const MOST_ROWS = 16;
const MOST_COLUMNS = 16;
const LONGEST_NAME = 14;
const LONGEST_ENTRY = 6;
const ROW = 24;

function widest(texts: readonly string[], most: number): number {
  return LETTER_WIDTH * longest(texts, most);
}

/** An incidence matrix. Of a large one, it draws the rows of the `focus` first. */
export function sketchGrid(grid: GridDiagram, focus: ReadonlySet<string>): Sketch {
  const rows = new Map(grid.rows.map((row) => [row.element, new Map(Object.entries(row.cells))]));
  const kept = new Set(
    [...rows.keys()]
      .sort((a, b) => Number(focus.has(b)) - Number(focus.has(a)))
      .slice(0, MOST_ROWS),
  );
  const elements = [...rows.keys()].filter((element) => kept.has(element));
  const used = [...new Set([...kept].flatMap((element) => [...rows.get(element)!.keys()]))];
  const columns = used
    .slice(0, MOST_COLUMNS)
    .sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
  const entries = elements.flatMap((e) => columns.map((column) => rows.get(e)!.get(column) ?? ""));

  const step = Math.max(ROW, 8 + widest(entries, LONGEST_ENTRY));
  const left = 18 + widest(elements, LONGEST_NAME);
  const isUpright = widest(columns, LONGEST_NAME) > step;
  const headHeight = isUpright ? 8 + widest(columns, LONGEST_NAME) : 22;
  const top = columns.length === 0 ? 0 : headHeight;
  const width = left + step * columns.length;
  const centre = (column: number): number => left + step * (column + 0.5);

  const heads = columns.map((name, j) => {
    const turn = isUpright ? { transform: "rotate(-90)", "text-anchor": "start" } : {};
    const head = label(0, 0, clipped(name, LONGEST_NAME), { fill: COLOURS.muted, ...turn });
    return translated(centre(j), top - (isUpright ? 4 : 11), head);
  });
  const drawRow = (element: string, y: number, marks: Marks): Content => {
    const band = highlightOf(element, marks) ?? COLOURS.paper;
    const fill = marks.elements.has(element) ? COLOURS.paper : COLOURS.ink;
    const cells = columns.map((column, j) => {
      const entry = rows.get(element)!.get(column);
      if (entry) return label(centre(j), y, clipped(entry, LONGEST_ENTRY), { fill });
      const dot = entry === undefined ? { r: 1.2, opacity: 0.35 } : { r: 5 };
      return tag("circle", { cx: centre(j), cy: y, fill, ...dot });
    });
    const box = { y: y - ROW / 2 + 1, width, height: ROW - 2, rx: 5, fill: band };
    return [
      tag("rect", box, tag("title", {}, clipped(element, 200))),
      label(8, y, clipped(element, LONGEST_NAME), { fill, "text-anchor": "start" }),
      cells,
    ];
  };
  return {
    width,
    height: top + ROW * elements.length,
    isPartial: elements.length < rows.size || columns.length < used.length,
    draw: (marks) => [heads, elements.map((e, i) => drawRow(e, top + ROW * (i + 0.5), marks))],
  };
}
