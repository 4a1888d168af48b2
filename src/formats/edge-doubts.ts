import { quote } from "../input/errors.js";
import { showCount } from "../input/limits.js";
import { suggestTwoSides, type EdgeColumns } from "./edge-columns.js";
import type { WrittenEdge } from "./graph.js";
import { headOf } from "./lines.js";
import type { Notes } from "./notes.js";
import type { FileOptions } from "./reading.js";
import { failAt, type TextFile } from "./text.js";

const DECIMAL = /^[+-]?\d*\.\d+(?:e[+-]?\d+)?$/i;

/** Refuses rows whose ends are measurements, and warns where the edges may mean something else. */
export function checkEdges(
  file: TextFile,
  edges: readonly WrittenEdge[],
  columns: EdgeColumns,
  options: FileOptions,
  notes: Notes,
): void {
  const [first, second] = columns.ends.map((i) => columns.headings?.[i]);
  if (!options.format) refuseBrackets(file, edges);
  if (!options.format && !columns.headings) refuseDecimals(file, edges);
  const mayHaveSides = first && second && !options.sides && suggestTwoSides(first, second);
  const shared = mayHaveSides && edgeIntoFirsts(edges);
  if (shared) {
    const doubt = `taken for one vertex as ${quote(first)} and as ${quote(second)}`;
    const fix = "add --sides 2 if the columns are two sides, or --sides 1 if not";
    notes.add(`${doubt}; ${fix}`, { text: shared.ends[1], line: shared.line });
  }
  if (options.weights === undefined && !columns.headings) {
    warnOfRowNumbers(edges, notes);
    warnOfTrailingNumbers(edges, notes);
  }
  if (options.header === undefined) warnOfLoneName(edges, notes);
  warnOfSnapCount(file, edges, notes);
}

/** The first edge whose second end is some edge's first. */
function edgeIntoFirsts(edges: readonly WrittenEdge[]): WrittenEdge | undefined {
  const firsts = new Set(edges.map(({ ends }) => ends[0]));
  return edges.find(({ ends }) => firsts.has(ends[1]));
}

/** A bracket that opens in one field and closes in another is some program's syntax, and no name. */
function refuseBrackets(file: TextFile, edges: readonly WrittenEdge[]): void {
  const isUnpaired = (name: string): boolean => /[([{]/.test(name) !== /[)\]}]/.test(name);
  if (!edges.every(({ ends }) => ends.some(isUnpaired))) return;
  const { ends, line } = edges[0]!;
  const fix = `write each edge as "u v", or add --format edge-list if it is a name`;
  failAt(file, line, `${quote(ends.find(isUnpaired)!)} has a bracket that is not paired; ${fix}`);
}

/** Decimals can name vertices, as 1.1 and 1.2 do, but then they are in both columns and they recur. */
function refuseDecimals(file: TextFile, edges: readonly WrittenEdge[]): void {
  const odd = edges.find(({ ends }) => DECIMAL.test(ends[0]) || DECIMAL.test(ends[1]));
  if (!odd) return;
  const [firsts, seconds] = [0, 1].map((side) =>
    edges.map(({ ends }) => ends[side]!).filter((name) => DECIMAL.test(name)),
  ) as [string[], string[]];
  const known = new Set(firsts);
  if (seconds.some((name) => known.has(name))) return;
  const name = odd.ends.find((end) => DECIMAL.test(end))!;
  const fix =
    "choose its column with --weights if it is a weight, or add --format edge-list if it is a vertex";
  failAt(file, odd.line, `${quote(name)} is a decimal where an edge list has a vertex; ${fix}`);
}

/** Without a header, the index that pandas writes looks like a first end, and the second like a weight. */
function warnOfRowNumbers(edges: readonly WrittenEdge[], notes: Notes): void {
  const start = Number(edges[0]!.ends[0]);
  const last = start + edges.length - 1;
  const isNumbered = ({ ends, weight = "" }: WrittenEdge, i: number): boolean =>
    ends[0] === `${start + i}` && /^\d+$/.test(weight) && +weight < last && +ends[1] < last;
  if (start > 1 || edges.length < 5 || !edges.every(isNumbered)) return;
  const doubt = "read as a vertex, though the first column only counts the rows";
  const fix = "if it is an index, remove it; if not, add --weights 3";
  notes.add(`${doubt}; ${fix}`, { text: `${start}`, line: edges[0]!.line });
}

/** In "a<TAB>b 5" the number may be a weight, or the end of a name. */
function warnOfTrailingNumbers(edges: readonly WrittenEdge[], notes: Notes): void {
  const endsInNumber = (name: string): boolean => / [\d.]+$/.test(name);
  const isOdd = ({ ends, weight }: WrittenEdge): boolean =>
    weight === undefined && endsInNumber(ends[1]) && !endsInNumber(ends[0]);
  if (!edges.every(isOdd)) return;
  const doubt = "read as one name; if the number is a weight, part all fields in one way";
  notes.add(doubt, { text: edges[0]!.ends[1], line: edges[0]!.line });
}

function warnOfLoneName(edges: readonly WrittenEdge[], notes: Notes): void {
  const named = edges.filter(({ ends }) => /\D/.test(ends[0]) || /\D/.test(ends[1]));
  if (named.length !== 1 || edges.length < 3) return;
  const { ends, line } = named[0]!;
  const doubt = `read as an edge, though no other has a name in it; "#" starts a comment`;
  notes.add(doubt, { text: ends.join(" "), line });
}

/** SNAP states the size in a comment. Its count of an undirected graph may be twice the lines. */
function warnOfSnapCount(file: TextFile, edges: readonly WrittenEdge[], notes: Notes): void {
  for (const row of headOf(file)) {
    const declared = Number(/^#\s*Nodes:\s*\d+\s+Edges:\s*(\d+)/i.exec(row.text)?.[1]);
    if (declared > edges.length && declared !== 2 * edges.length)
      notes.add(`the file has only ${showCount(edges.length)} edges; it may be truncated`, row);
  }
}
