import { total } from "../math/lists.js";
import type { TableRow } from "./delimited.js";
import { networkxAdvice, refuseFormat, type OtherFormat } from "./other-formats.js";
import type { TextFile } from "./text.js";

const AS_EDGES = "if it is an edge list after all, add --format edge-list";
const NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;

type Rows = readonly TableRow[];

/** Tables that would pass for an edge list, and give a wrong graph. */
const LOOKALIKES: readonly (OtherFormat & { fits(rows: Rows): boolean })[] = [
  {
    name: "a METIS graph",
    fits: isMetis,
    advice: `line i after the header lists the neighbours of vertex i, so write "i j" for each neighbour j`,
  },
  {
    name: "an hMETIS hypergraph",
    fits: isHmetis,
    advice: `write each net as a row of a bid sheet, as "net 1,2 5 7,1" under the header bidder,bundle,price`,
  },
  {
    name: "an adjacency matrix",
    fits: isAdjacencyMatrix,
    advice: `save it as Matrix Market, or ${networkxAdvice("nx.from_numpy_array(A)")}`,
  },
  {
    name: "a matrix of zeros and ones",
    fits: isBinaryMatrix,
    advice: `save it as Matrix Market, in Python with scipy.io.mmwrite("matrix.mtx", A)`,
  },
  {
    name: "an adjacency list",
    fits: isAdjacencyList,
    advice: `write "u v" for each neighbour v of u, or ${networkxAdvice("nx.read_adjlist(FILE)")}`,
  },
];

export function refuseLookalikes(file: TextFile, rows: Rows): void {
  const other = rows.length > 1 && LOOKALIKES.find((format) => format.fits(rows));
  if (other)
    refuseFormat(file, rows[0]!.line, { ...other, advice: `${other.advice}; ${AS_EDGES}` });
}

function wholeNumbers({ cells }: TableRow): number[] | undefined {
  return cells.every((cell) => /^\d+$/.test(cell)) ? cells.map(Number) : undefined;
}

function wholeRows(rows: Rows): number[][] | undefined {
  const lists = rows.map(wholeNumbers);
  return lists.includes(undefined) ? undefined : (lists as number[][]);
}

/** `VERTICES EDGES [FLAGS [WEIGHTS]]`, then each vertex's neighbours, so that every edge comes twice. */
function isMetis(rows: Rows): boolean {
  const header = wholeNumbers(rows[0]!) ?? [];
  const [vertices = 0, edges = 0, flags = 0, vertexWeights = 1] = header;
  if (header.length > 4 || !/^[01]{1,3}$/.test(`${flags}`) || rows.length - 1 > vertices)
    return false;
  const step = flags % 10 === 1 ? 2 : 1;
  const skipped = (flags >= 100 ? 1 : 0) + (flags % 100 >= 10 ? vertexWeights : 0);
  const body = rows.slice(1);
  if (total(body.map(({ cells }) => cells.length - skipped)) !== 2 * edges * step) return false;
  const lists = wholeRows(body)?.map((list) =>
    list.slice(skipped).filter((_, i) => i % step === 0),
  );
  if (!lists) return false;
  // An isolated vertex has an empty line, so the others are numbered by the vertices that occur.
  const linked = lists.filter(({ length }) => length > 0).map((list) => new Set(list));
  const names = [...new Set(lists.flat())].sort((a, b) => a - b);
  const lines = rows.at(-1)!.line - rows[0]!.line;
  if (names.length !== linked.length || names.at(-1)! > lines) return false;
  const neighbours = new Map(names.map((name, i) => [name, linked[i]!]));
  const isMutual = (u: number, v: number): boolean => u !== v && neighbours.get(v)!.has(u);
  return names.every((u) => u >= 1 && [...neighbours.get(u)!].every((v) => isMutual(u, v)));
}

/** `NETS VERTICES [FLAGS]`, then each net's vertices after any weight, then any weights of vertices. */
function isHmetis(rows: Rows): boolean {
  const header = wholeNumbers(rows[0]!) ?? [];
  const [count = 0, vertices = 0, flags = 0] = header;
  if (header.length > 3 || ![0, 1, 10, 11].includes(flags)) return false;
  if (rows.length !== 1 + count + (flags >= 10 ? vertices : 0)) return false;
  const nets = wholeRows(rows.slice(1, count + 1))?.map((net) => net.slice(flags % 10));
  const isNet = (net: number[]): boolean =>
    new Set(net).size === net.length && net.every((vertex) => vertex >= 1 && vertex <= vertices);
  if (!nets?.every(isNet)) return false;
  if (nets.some(({ length }) => length !== 2)) return nets.some(({ length }) => length > 1);
  // Plain pairs are a graph under a line of counts, and are read as that.
  return flags >= 10 || (flags === 1 && count > 2 && new Set(nets.flat()).size === vertices);
}

function isAdjacencyMatrix(rows: Rows): boolean {
  if (rows.at(-1)!.cells.length < rows.length - 1) return false;
  const [first, ...rest] = rows as [TableRow, ...TableRow[]];
  const labels = first.cells.slice(-rest.length);
  const isLabelled =
    rest.length > 1 &&
    first.cells.length <= rest.length + 1 &&
    rest.every(({ cells }, i) => cells.length === rest.length + 1 && cells[0] === labels[i]);
  if (isLabelled && (first.cells.length === rest.length || !NUMBER.test(first.cells[0]!)))
    return rest.every(({ cells }) => cells.slice(1).every((cell) => NUMBER.test(cell)));
  // A line above it may give its size, or name its columns.
  return isSquare(rows) || (!isEdgeLike(first) && isSquare(rest));
}

function isEdgeLike({ cells }: TableRow): boolean {
  return cells.length > 2 && NUMBER.test(cells[0]!);
}

function isSquare(rows: Rows): boolean {
  const size = rows.length;
  const isFull = ({ cells }: TableRow): boolean =>
    cells.length === size && cells.every((cell) => NUMBER.test(cell));
  if (size < 3 || !rows.every(isFull)) return false;
  const entries = rows.map(({ cells }) => cells.map(Number));
  const isHollow = entries.every((row, i) => row[i] === 0);
  const isSymmetric = entries.every((row, i) => row.every((entry, j) => entry === entries[j]![i]));
  // Three weighted edges are a square too, and four with their times.
  return isHollow || (isSymmetric && size > 3) || size > 5;
}

function isBinaryMatrix(rows: Rows): boolean {
  const width = rows[0]!.cells.length;
  const isBinary = ({ cells }: TableRow): boolean =>
    cells.length === width && cells.every((cell) => NUMBER.test(cell) && [0, 1].includes(+cell));
  return width > 2 && rows.length + width > 5 && rows.every(isBinary);
}

/** Each vertex starts one row, either with a colon or in rows of many lengths. */
function isAdjacencyList(rows: Rows): boolean {
  if (rows.every(({ cells }) => cells[0]!.endsWith(":"))) return true;
  if (rows.every(({ cells }) => cells.length === rows[0]!.cells.length)) return false;
  const lengths = new Set(rows.slice(1).map(({ cells }) => cells.length));
  if (lengths.size < 2 || (lengths.size < 3 && !lengths.has(1))) return false;
  const owners = new Set(rows.map(({ cells }) => cells[0]!));
  return (
    owners.size === rows.length && rows.every(({ cells }) => cells.every((v) => owners.has(v)))
  );
}
