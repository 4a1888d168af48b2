import { detectSizeLine } from "./count-line.js";
import { headingOf } from "./delimited.js";
import { SOURCE, TARGET, WEIGHT } from "./edge-columns.js";
import { isNumeric, isWhole, type EdgeRow, type EdgeTable } from "./edge-rows.js";
import type { Notes } from "./notes.js";
import type { FileOptions } from "./reading.js";

/** An edge list without what stands above its edges. */
interface EdgeBody {
  readonly header?: EdgeRow;
  readonly body: readonly EdgeRow[];
}

const MOST_TITLES = 9;
const IF_HEADER = "add --header yes to skip it, or --header no to keep it";
const MISSING = /^(?:n\/?a|nan|none|null|inf|infinity|-|#.*|)$/i;

/** Splits off any titles, header and line of counts, and warns of a first edge that may be one of these. */
export function findBody(table: EdgeTable, { header }: FileOptions, notes: Notes): EdgeBody {
  const { rows } = table;
  if (header === "no" || rows.length === 0) return { body: rows };
  const named = namedHeader(table);
  if (named >= 0) {
    for (const row of rows.slice(0, named)) notes.title(row);
    return { header: rows[named], body: rows.slice(named + 1) };
  }
  const length = headLength(rows);
  const above = rows.slice(0, length);
  const body = rows.slice(length);
  const found = above.findLast((row) => isHeaderOf(row, body[0]!));
  for (const row of above) if (row !== found) notes.title(row);
  if (found) {
    if (header !== "yes") notes.add("skipped as a title or a header", found);
    return { header: found, body };
  }
  if (header === "yes" && (length === 0 || detectSizeLine(body[0]!, body.slice(1)) !== "no")) {
    const [first, ...rest] = body as [EdgeRow, ...EdgeRow[]];
    return first.cells.every(isWhole) ? { body: rest } : { header: first, body: rest };
  }
  return { body: withoutCounts(body, table.delimiter, notes) };
}

/** The place of the first row that names the ends or the weight, or -1. */
function namedHeader({ rows, delimiter }: EdgeTable): number {
  const top = rows.slice(0, MOST_TITLES + 1);
  const scores = top.map((row, i): number => {
    const keys = row.cells.map(headingOf);
    const [source, target, weight] = [SOURCE, TARGET, WEIGHT].map((role) =>
      keys.findIndex((key) => role.test(key)),
    ) as [number, number, number];
    const width = rows[i + 1]?.cells.length ?? keys.length;
    // A title such as "Flights from Rome to Oslo" holds these words too.
    const isProse = !delimiter && keys.length > width;
    if (isProse || row.attributes || row.cells.some(isNumeric)) return 0;
    if (source >= 0 && target >= 0) {
      // "node1 node2" is an edge where other edges have these vertices.
      const isEdge = row.cells.length === 2 && sharesVertex(row, rows.slice(i + 1));
      return isEdge ? 0 : 2;
    }
    return weight >= 2 || (weight >= 0 && Math.max(source, target) >= 0) ? 1 : 0;
  });
  const best = Math.max(...scores);
  return best > 0 ? scores.indexOf(best) : -1;
}

/** Whether one of a row's first two cells is a vertex of another row. */
function sharesVertex({ cells: [u, v], text }: EdgeRow, rest: readonly EdgeRow[]): boolean {
  return rest.some(
    (row) => row.text !== text && row.cells.slice(0, 2).some((cell) => cell === u || cell === v),
  );
}

/** How many rows at the top are titles or a header. With no known word to go by, they must stand out. */
function headLength(rows: readonly EdgeRow[]): number {
  const top = rows.slice(0, Math.min(5, rows.length - 1));
  const hasNumbers = ({ cells }: EdgeRow): boolean =>
    isWhole(cells[0]!) && isWhole(cells[1] ?? "0");
  const isUnnamed = ({ cells }: EdgeRow): boolean =>
    cells[0] === "" && cells.length > 2 && cells[1] !== "";
  // pandas leaves the heading of its index empty.
  const indexed = top.findIndex(isUnnamed);
  if (indexed >= 0 && !isUnnamed(rows[indexed + 1]!)) return indexed + 1;

  // NetworkX puts a dictionary on every edge.
  const described = top.findIndex(({ attributes }) => attributes);
  if (described > 0 && rows.slice(described).every(({ attributes }) => attributes))
    return described;

  // Words above numbered vertices, or the numbers of the columns above named ones.
  const numbered = rows.findIndex(({ cells }) => cells.slice(0, 2).some(isWhole));
  if (numbered === 0) {
    const isOverNames = rows.length > 2 && !rows.slice(1).some(({ cells }) => isWhole(cells[0]!));
    return isOverNames && isColumnNumbers(rows[0]!) ? 1 : 0;
  }
  const isNumbered = rows.length - numbered > 1 && rows.slice(numbered).every(hasNumbers);
  if (numbered > 0 && numbered <= top.length && isNumbered) return numbered;

  // Titles of another width than the edges, and then a row of words above a column of numbers.
  const width = rows.at(-1)!.cells.length;
  const isProse = ({ cells }: EdgeRow): boolean =>
    cells.length !== width &&
    !isWhole(cells[0]!) &&
    (cells.length < 2 || /^\p{L}/u.test(cells[2] ?? ""));
  const first = top.findIndex((row) => !isProse(row));
  if (first < 0) return top.length;
  const row = rows[first]!;
  const rest = rows.slice(first + 1);
  const isWordOverNumbers = (cell: string, i: number): boolean =>
    !isNumeric(cell) && !MISSING.test(cell) && rest.every(({ cells }) => isNumeric(cells[i] ?? ""));
  const isQuotedShort = row.text.startsWith('"') && row.cells.length === width - 1;
  const standsOut =
    isQuotedShort ||
    row.cells.some((cell, i) => (i > 1 || rest.length > 1) && isWordOverNumbers(cell, i));
  return standsOut && !row.cells.some(isNumeric) && !sharesVertex(row, rest) ? first + 1 : first;
}

/** pandas heads columns that have no names with their numbers. */
function isColumnNumbers({ cells }: EdgeRow): boolean {
  return cells.length > 1 && cells.every((cell, i) => cell === `${i}`);
}

function isHeaderOf({ cells, text }: EdgeRow, edge: EdgeRow): boolean {
  const isShort = cells.length === edge.cells.length - 1 && /^(?:"|\s|V1\b)/.test(text);
  // A row of units or of dashes below a header names no column of vertices.
  return /[\p{L}\d]/u.test(cells[1] ?? "") && (cells.length === edge.cells.length || isShort);
}

function withoutCounts(
  rows: readonly EdgeRow[],
  delimiter: string | undefined,
  notes: Notes,
): readonly EdgeRow[] {
  const [first, second] = rows as [EdgeRow, EdgeRow?];
  // The two counts may have a line each.
  const isSplit = rows.length > 2 && first.cells.length === 1 && second!.cells.length === 1;
  const counts = isSplit ? { ...first, cells: [...first.cells, ...second!.cells] } : first;
  const rest = rows.slice(isSplit ? 2 : 1);
  const answer = detectSizeLine(counts, rest);
  if (answer === "yes") {
    notes.add(
      "skipped, since it gives the size of the graph; if it is an edge, add --header no",
      first,
    );
    return rest;
  }
  if (answer === "perhaps")
    notes.add(`read as an edge, though it may give the size of the graph; ${IF_HEADER}`, first);
  else if (mayBeHeader(first, rest, delimiter))
    notes.add(`read as an edge, though it may be a header; ${IF_HEADER}`, first);
  return rows;
}

function mayBeHeader(first: EdgeRow, rest: readonly EdgeRow[], delimiter?: string): boolean {
  if (rest.length === 0 || first.attributes) return false;
  if (delimiter && isColumnNumbers(first)) {
    const hasNonInteger = ({ cells }: EdgeRow): boolean =>
      !cells.every((cell) => /^\d+$/.test(cell));
    return (
      rest.every(hasNonInteger) || rest.some(({ cells }) => cells[0] === "0" && cells[1] === "1")
    );
  }
  if (first.cells.some(isNumeric) || sharesVertex(first, rest)) return false;
  // Among edges that share no vertex, such as "a b" and "c d", only words stand out.
  const hasWords = first.cells.some((cell) => /\p{L}{3}/u.test(cell));
  return hasWords || (rest.length > 1 && sharesVertex(rest[0]!, rest));
}
