import { INSTANCE_VERSION } from "../families/instance.js";
import { quote } from "../input/errors.js";
import { LIMITS, showCount } from "../input/limits.js";
import { writeNumber } from "../input/numbers.js";
import type { InstanceJson } from "../laws/shrink.js";
import type { Fraction } from "../math/fraction.js";
import { range } from "../math/lists.js";
import type { Edge } from "./graph.js";
import { headOf, linesOf, pastLimit, wordsOf, wrongCount, type Line } from "./lines.js";
import type { Notes } from "./notes.js";
import { readNumbers } from "./number-column.js";
import { failAt, type Source } from "./text.js";

const BANNER = /^\s*%+\s*matrix ?market(?=[\s;]+(?:matrix|vector)|\s*$)|^.{0,20}%%matrixmarket/i;
const SYMMETRIES = ["general", "symmetric", "skew-symmetric", "hermitian"];

interface Shape {
  readonly isArray: boolean;
  readonly isPattern: boolean;
  /** What an entry is multiplied by across the diagonal: 0 where it says nothing of that side. */
  readonly mirror: number;
  readonly rows: number;
  readonly columns: number;
  readonly count: number;
  /** The line that gives the size. */
  readonly line: number;
}

interface Cell extends Line {
  readonly row: number;
  readonly column: number;
}

export interface Matrix extends Shape {
  /** The nonzeros as they are stored: one triangle, where the matrix has a symmetry. */
  readonly entries: readonly { row: number; column: number; value: Fraction; line: number }[];
}

export function matrixBanner(source: Source): Line | undefined {
  return headOf(source).find(({ text }) => BANNER.test(text));
}

export function readMatrix(source: Source, banner: Line, notes: Notes): Matrix {
  let shape: Shape | undefined;
  let places: Iterator<[number, number]> | undefined;
  const cells: Cell[] = [];
  for (const row of linesOf(source)) {
    const { text, line } = row;
    if (/^\s*%/.test(text)) continue;
    if (line < banner.line) {
      notes.title(row);
    } else if (!shape) {
      shape = readShape(source, banner, row);
      places = arrayPlaces(shape);
    } else if (cells.length === shape.count) {
      failAt(
        source,
        line,
        `the header declares ${showCount(shape.count)} entries, and this is one more`,
      );
    } else {
      cells.push(readCell(source, row, shape, places!));
    }
  }
  if (!shape) return failAt(source, banner.line, "the line with the matrix's size is missing");
  if (cells.length < shape.count)
    wrongCount(source, shape.line, shape.count, cells.length, "entries");
  const values = readNumbers(source, cells, "specified", notes);
  return { ...shape, entries: nonzeros(source, shape, cells, values, notes) };
}

function readShape(source: Source, banner: Line, { text, line }: Line): Shape {
  const words = wordsOf(banner.text.replace(BANNER, "").toLowerCase());
  const [, layout, field, symmetry] = [
    ["matrix"],
    ["coordinate", "array"],
    ["real", "double", "integer", ...(words[1] === "array" ? [] : ["pattern"])],
    SYMMETRIES,
  ].map((choices, i) => {
    if (choices.includes(words[i]!)) return words[i]!;
    const found = words[i] ? quote(words[i]) : "nothing";
    return failAt(source, banner.line, `expected ${choices.join(" or ")}, found ${found}`);
  });
  const isArray = layout === "array";
  const sizes = wordsOf(text);
  if (sizes.length !== (isArray ? 2 : 3) || !sizes.every((word) => /^\d+$/.test(word)))
    failAt(
      source,
      line,
      `expected "ROWS COLUMNS${isArray ? "" : " ENTRIES"}", found ${quote(text)}`,
    );
  const [rows, columns, stated] = sizes.map(Number) as [number, number, number?];
  if (rows > LIMITS.elements) pastLimit(source, line, "the rows", LIMITS.elements);
  if (columns > LIMITS.elements) pastLimit(source, line, "the columns", LIMITS.elements);
  const mirror = symmetry === "general" ? 0 : symmetry === "skew-symmetric" ? -1 : 1;
  if (mirror !== 0 && rows !== columns) failAt(source, line, `a ${symmetry} matrix must be square`);
  const count = stated ?? (mirror === 0 ? rows * columns : (rows * (rows + mirror)) / 2);
  if (count > LIMITS.matrixEntries) pastLimit(source, line, "the entries", LIMITS.matrixEntries);
  return { isArray, isPattern: field === "pattern", mirror, rows, columns, count, line };
}

/** An array runs down each column, from the diagonal where the matrix has a symmetry. */
function* arrayPlaces({ rows, columns, mirror }: Shape): Generator<[number, number]> {
  for (let column = 1; column <= columns; column++) {
    const first = mirror === 0 ? 1 : mirror === 1 ? column : column + 1;
    for (let row = first; row <= rows; row++) yield [row, column];
  }
}

function readCell(
  source: Source,
  { text, line }: Line,
  shape: Shape,
  places: Iterator<[number, number]>,
): Cell {
  const words = wordsOf(text);
  const form = shape.isArray ? ["VALUE"] : ["ROW", "COLUMN", ...(shape.isPattern ? [] : ["VALUE"])];
  if (words.length !== form.length)
    failAt(source, line, `expected "${form.join(" ")}", found ${quote(text)}`);
  const index = (word: string, what: string, most: number): number =>
    /^\d+$/.test(word) && Number(word) >= 1 && Number(word) <= most
      ? Number(word)
      : failAt(source, line, `expected a ${what} from 1 to ${most}, found ${quote(word)}`);
  const [row, column] = shape.isArray
    ? (places.next().value as [number, number])
    : [index(words[0]!, "row", shape.rows), index(words[1]!, "column", shape.columns)];
  return { row, column, line, text: shape.isPattern ? "1" : words.at(-1)! };
}

function nonzeros(
  source: Source,
  { mirror, isPattern, columns }: Shape,
  cells: readonly Cell[],
  values: readonly Fraction[],
  notes: Notes,
): Matrix["entries"] {
  const seen = new Map<number, number>();
  return cells.flatMap(({ row, column, line }, i) => {
    const value = values[i]!;
    if (mirror < 0 && row === column && value.sign !== 0)
      failAt(source, line, "a skew-symmetric matrix has only zeros on its diagonal");
    const key = mirror !== 0 && row < column ? column * columns + row : row * columns + column;
    const earlier = seen.get(key);
    if (earlier === undefined) {
      seen.set(key, i);
      return value.sign === 0 ? [] : [{ row, column, value, line }];
    }
    const [text, first] = [`(${row}, ${column})`, cells[earlier]!];
    const agrees =
      first.row !== row && values[earlier]!.equals(mirror < 0 ? value.negated() : value);
    // Some programs add repeated entries and others keep the last, so neither is assumed.
    if (!isPattern && !agrees)
      failAt(
        source,
        line,
        `line ${first.line} already gives the entry ${text}; keep one, or add them`,
      );
    notes.add("a repeated entry counts once", { text, line });
    return [];
  });
}

/** Each column is an element, and an agent of weight 1 who wants only that. */
export function sparseInstance(source: Source, matrix: Matrix): InstanceJson {
  if (matrix.columns === 0) failAt(source, matrix.line, "the matrix has no columns");
  if (matrix.columns > LIMITS.agents)
    pastLimit(source, matrix.line, "the columns, which are the agents,", LIMITS.agents);
  const names = range(matrix.columns).map((i) => String(i + 1));
  const columns = names.map((): [string, number | string][] => []);
  for (const { row, column, value } of matrix.entries) {
    columns[column - 1]!.push([`r${row}`, writeNumber(value)]);
    if (matrix.mirror !== 0 && row !== column)
      columns[row - 1]!.push([
        `r${column}`,
        writeNumber(matrix.mirror < 0 ? value.negated() : value),
      ]);
  }
  return {
    version: INSTANCE_VERSION,
    system: {
      type: "sparse",
      columns: Object.fromEntries(
        names.map((name, i) => [`c${name}`, Object.fromEntries(columns[i]!)]),
      ),
    },
    agents: names.map((name) => ({ name: `column ${name}`, weights: { [`c${name}`]: 1 } })),
  };
}

/** A square matrix as the adjacency matrix of a graph. */
export function matrixEdges(
  source: Source,
  { rows, columns, mirror, entries, line }: Matrix,
): Edge[] {
  if (rows !== columns)
    failAt(
      source,
      line,
      `a ${rows} × ${columns} matrix is not square, so it is no graph; use --as sparse`,
    );
  if (mirror < 0)
    source.warn(
      "the matrix is skew-symmetric, so each edge has the positive one of its two entries",
    );
  return entries.map(({ row, column, value, line }) => ({
    ends: [String(row), String(column)],
    weight: mirror < 0 && value.sign < 0 ? value.negated() : value,
    line,
  }));
}
