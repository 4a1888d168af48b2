import { quote } from "../input/errors.js";
import { total } from "../math/lists.js";
import { detectSizeLine } from "./count-line.js";
import { chosenColumn } from "./delimited.js";
import { splitEdgeRows, vertexName, type EdgeRow } from "./edge-rows.js";
import { isColumnChoice, NO_EDGES, weighEdges, type GraphFile, type WrittenEdge } from "./graph.js";
import { wrongCount, headOf, type Line } from "./lines.js";
import type { Notes } from "./notes.js";
import type { FileOptions } from "./reading.js";
import { failAt, type TextFile } from "./text.js";

const KIND = /^\s*%\s*(sym|asym|bip)(?:[\s;,]+(\w+))?[\s;,]*$/i;
const SIZE = /^\s*%\s*(\d+)(?:[\s;]+\d+[\s;]+\d+)?[\s;,]*$/;
/** The handbook's kinds of network whose edges have no weights. Their third column counts edges. */
const COUNTED = ["unweighted", "positive"];

/** The line `% FORMAT WEIGHTS`. */
export function konectHeader(file: TextFile): Line | undefined {
  return headOf(file).find(({ text }) => KIND.test(text));
}

/** Reads `u v [weight or count [time]]`, as "File Formats" in Kunegis's Handbook of Network Analysis has it. */
export function readKonect(file: TextFile, options: FileOptions, notes: Notes): GraphFile {
  const header = konectHeader(file);
  const [, shape = "asym", kind = "posweighted"] =
    KIND.exec(header?.text.toLowerCase() ?? "") ?? [];
  const table = splitEdgeRows(file, true);
  const rows = edgeRows(file, table.rows, header, options, notes);
  if (header) checkSize(file, header, rows);
  const graph = { format: "KONECT", isTwoSided: shape === "bip" };
  const weigh = (edges: WrittenEdge[]): GraphFile["edges"] =>
    weighEdges(file, edges, table.decimalPoint, options, notes);

  if (kind === "dynamic") {
    if (isColumnChoice(options.weights))
      failAt(file, header!.line, "--weights: the edges of a dynamic network have none");
    const edges = weigh(lastState(file, rows, shape === "sym"));
    return { ...graph, format: "KONECT, after the last change", edges };
  }
  const column = weightColumn(file, rows, kind, options, notes);
  if (column === undefined) return { ...graph, edges: weigh(rows.map((row) => edgeOf(row))) };
  const edges = weigh(rows.map((row) => edgeOf(row, row.cells[column] ?? "1")));
  const addsRepeats = options.weights !== undefined && column === 2 && COUNTED.includes(kind);
  return { ...graph, edges, weightsFrom: `column ${column + 1}`, addsRepeats };
}

function edgeOf({ cells, line }: EdgeRow, weight?: string): WrittenEdge {
  return { ends: [vertexName(cells[0]!), vertexName(cells[1]!)], weight, line };
}

function edgeRows(
  file: TextFile,
  all: readonly EdgeRow[],
  header: Line | undefined,
  options: FileOptions,
  notes: Notes,
): EdgeRow[] {
  const isTitle = ({ line, cells }: EdgeRow): boolean =>
    line < (header?.line ?? 0) && !/^\d/.test(cells[0]!);
  for (const row of all.filter(isTitle)) notes.title(row);
  const rows = all.filter((row) => !isTitle(row));
  const [first, second] = rows;
  if (!first) return failAt(file, header?.line ?? 1, NO_EDGES);
  // Copies on other sites have a header, or a line of sizes without its "%".
  const isWords = !/\d/.test(first.text) && /^\d/.test(second?.cells[0] ?? "");
  const isSize =
    second?.cells.length === 2 &&
    first.cells[2] === `${rows.length - 1}` &&
    (first.cells[0] === first.cells[1] || !/positive/i.test(header?.text ?? ""));
  const isHeader = isWords || (isSize && detectSizeLine(first, rows.slice(1)) === "yes");
  if (isHeader && !options.header) notes.add("skipped as a title or a header", first);
  if (options.header ? options.header === "yes" : isHeader) rows.shift();
  for (const row of rows) {
    if (row.cells.length < 2 || row.cells[0] === "" || row.cells[1] === "")
      failAt(file, row.line, `expected "u v [weight [time]]", found ${quote(row.text)}`);
    if (row.cells.length > 4) notes.add("the fields after the time were ignored", row);
  }
  return rows;
}

/** The handbook counts lines. A file that joins parallel edges in one line may count those. */
function checkSize(file: TextFile, header: Line, rows: readonly EdgeRow[]): void {
  const next = headOf(file).find(({ line }) => line > header.line);
  const declared = SIZE.exec(next?.text ?? "")?.[1];
  if (declared === undefined || Number(declared) === rows.length) return;
  const isCounted = /\b(?:positive|unweighted)/i.test(header.text);
  if (isCounted && Number(declared) === total(rows.map(({ cells }) => Number(cells[2] ?? 1))))
    return;
  wrongCount(file, next!.line, Number(declared), rows.length, "edges");
}

function weightColumn(
  file: TextFile,
  rows: readonly EdgeRow[],
  kind: string,
  { weights }: FileOptions,
  notes: Notes,
): number | undefined {
  if (weights === "none" || rows.length === 0) return undefined;
  if (weights !== undefined) {
    const column = chosenColumn(file, rows[0]!.line, ["", "", "", ""], weights);
    if (column < 2) failAt(file, rows[0]!.line, "--weights names a column that holds vertices");
    return column;
  }
  const given = rows.filter(({ cells }) => cells.length > 2);
  if (given.length === 0) return undefined;
  if (!COUNTED.includes(kind)) {
    const bare = rows.find(({ cells }) => cells.length === 2);
    if (bare) notes.add("an edge without a weight has 1", bare);
    return 2;
  }
  const uncounted = given.find(({ cells }) => !/^\+?\d+(?:\.0*)?$/.test(cells[2]!));
  if (uncounted) {
    notes.add(
      `column 3 was read as weights, since in a "${kind}" network it would count edges`,
      uncounted,
    );
    return 2;
  }
  const several = given.find(({ cells }) => Number(cells[2]) !== 1);
  const meaning = `in a "${kind}" network, column 3 counts parallel edges of weight 1`;
  if (several) notes.add(`${meaning}; add --weights 3 to weigh each edge by its count`, several);
  return undefined;
}

/** The edges that were added more often than removed, in the order of their times. */
function lastState(file: TextFile, rows: readonly EdgeRow[], isUndirected: boolean): WrittenEdge[] {
  const timeOf = ({ cells }: EdgeRow): number => Number(cells[3]) || 0;
  const state = new Map<string, { edge: WrittenEdge; copies: number }>();
  for (const row of rows.toSorted((a, b) => timeOf(a) - timeOf(b))) {
    const change = Number(row.cells[2] ?? 1);
    if (change !== 1 && change !== -1)
      failAt(
        file,
        row.line,
        `expected +1 or -1 in a dynamic network, found ${quote(row.cells[2]!)}`,
      );
    const edge = edgeOf(row);
    const key = (isUndirected ? edge.ends.toSorted() : edge.ends).join("\n");
    const known = state.get(key) ?? { edge, copies: 0 };
    // An edge from before the record began can be removed without having been added.
    known.copies = Math.max(0, known.copies + change);
    state.set(key, known);
  }
  return [...state.values()].filter(({ copies }) => copies > 0).map(({ edge }) => edge);
}
