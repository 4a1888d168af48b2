import { largest } from "../math/lists.js";
import type { TableRow } from "./delimited.js";
import { isWhole } from "./edge-rows.js";

/** Whether a first line gives the graph's size, or `perhaps` where it could as well be an edge. */
type Certainty = "yes" | "perhaps" | "no";

/** What the rows below a first line say of the graph's size. */
interface BodySummary {
  readonly rows: readonly TableRow[];
  /** The highest vertex, or the number of vertices where they have names. */
  readonly top: number;
  /** Whether n is exactly the number of vertices. */
  readonly isVertexCount: (n: number) => boolean;
  /** Whether the first line cannot be an edge like these, by its width or by their names. */
  readonly isUnlikeEdges: boolean;
}

/**
 * Knows `EDGES`, `VERTICES`, `VERTICES EDGES`, `EDGES VERTICES`, Matrix Market's `ROWS COLUMNS ENTRIES`
 * and KONECT's `EDGES ROWS COLUMNS`.
 */
export function detectSizeLine(first: TableRow, rest: readonly TableRow[]): Certainty {
  if (rest.length === 0 || first.cells.length > 3 || !first.cells.every(isWhole)) return "no";
  const numbers = first.cells.map(Number);
  // Most first lines have no number that could count the edges, and need no look at the vertices.
  if (numbers.length > 1 && numbers.every((n) => 2 * n < rest.length)) return "no";
  const body = summarise(first, rest);
  const [a, b, c] = numbers as [number, number?, number?];
  if (b === undefined) return a === rest.length || a >= body.top ? "yes" : "no";
  // In a short list, "2 3 3" is more likely the edge 2–3 of weight 3 than two edges on three vertices.
  const isShort = !body.isUnlikeEdges && rest.length < 5;
  const answers =
    c === undefined
      ? [detectSizePair(a, b, true, body), detectSizePair(b, a, false, body)]
      : [detectSizeTriple([a, b], c, body), isShort ? "no" : detectSizeTriple([b, c], a, body)];
  if (answers.includes("yes")) return "yes";
  return answers.includes("perhaps") ? "perhaps" : "no";
}

function summarise(first: TableRow, rows: readonly TableRow[]): BodySummary {
  const names = new Set<string>();
  for (const { cells } of rows) names.add(cells[0]!).add(cells[1] ?? cells[0]!);
  const numbered = [...names].filter(isWhole).map(Number);
  const top = numbered.length === names.size ? largest(numbered, 0) : names.size;
  const span = top + (numbered.includes(0) ? 1 : 0);
  return {
    rows,
    top,
    // A few rows have any small number of vertices by chance.
    isVertexCount: (n) => n === span || (n === names.size && rows.length > 4),
    isUnlikeEdges: first.cells.length !== rows[0]!.cells.length || numbered.length === 0,
  };
}

function detectSizePair(
  vertices: number,
  edges: number,
  areVerticesFirst: boolean,
  body: BodySummary,
): Certainty {
  const { rows, top, isVertexCount, isUnlikeEdges } = body;
  // As an edge, the line would bring a vertex that is far from all the others.
  const isFar = edges > top + 1;
  if (edges !== rows.length) {
    if (!isVertexCount(vertices) || !isFar || rows.length < 3) return "no";
    // Each edge may be listed in both directions, or the file may be cut short.
    const isDoubled = rows.length === 2 * edges || edges === 2 * rows.length;
    return isDoubled && rows.length > 4 ? "yes" : "perhaps";
  }
  if (vertices < top && !isVertexCount(vertices)) return "no";
  if (isUnlikeEdges || isFar) return "yes";
  if (rows.length < (areVerticesFirst ? 2 : 3)) return "no";
  if (vertices === edges) return "yes";
  if (!areVerticesFirst) return "perhaps";
  if (edges > top) return isVertexCount(vertices) ? "yes" : "perhaps";
  // Here it is a possible edge from high to low, so the direction of the others decides.
  const falling = rows.filter(({ cells }) => Number(cells[0]) > Number(cells[1])).length;
  if (falling === rows.length) return "perhaps";
  return isVertexCount(vertices) || (falling === 0 && rows.length > 2) ? "yes" : "perhaps";
}

function detectSizeTriple(
  sides: readonly [number, number],
  edges: number,
  body: BodySummary,
): Certainty {
  const { rows, top, isVertexCount, isUnlikeEdges } = body;
  const isSquare = sides[0] === sides[1];
  if (edges !== rows.length)
    return isSquare && isVertexCount(sides[0]) && edges > top ? "perhaps" : "no";
  if (Math.max(...sides) < top && !(isSquare && isVertexCount(sides[0]))) return "no";
  // As an edge, a square's size would be a loop.
  if (isUnlikeEdges || (isSquare && rows.length > 1)) return "yes";
  const isWithin = ({ cells }: TableRow): boolean =>
    Number(cells[0]) <= sides[0] && Number(cells[1]) <= sides[1];
  return rows.length > 2 && rows.every(isWithin) ? "perhaps" : "no";
}
