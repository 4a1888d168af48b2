import { numberAsSeen } from "../domain/families/family.js";
import { quote } from "../input/errors.js";
import { pluralize, LIMITS, showCount } from "../input/limits.js";
import { Fraction } from "../math/fraction.js";
import { pastLimit, type Line } from "./lines.js";
import { joinNames } from "./names.js";
import type { Notes } from "./notes.js";
import { readNumbers, type DecimalPoint } from "./number-column.js";
import { emptyRecord, singleMindedInstance, type ParsedFile } from "./parsed.js";
import type { FileOptions } from "./reading.js";
import { failAt, type TextFile } from "./text.js";

interface NamedEdge {
  readonly ends: readonly [string, string];
  readonly weight: Fraction;
  readonly line: number;
}

/** An edge whose weight is still text, since the whole column decides how that is read. */
export interface WrittenEdge extends Omit<NamedEdge, "weight"> {
  readonly weight?: string;
}

/** A graph as its file lists it. */
export interface GraphFile {
  readonly format: string;
  readonly edges: readonly NamedEdge[];
  /** Where the weights were found. Absent where every edge has 1. */
  readonly weightsFrom?: string;
  /** Whether the file itself says that first and second ends are numbered apart. */
  readonly isTwoSided?: boolean;
  /** Whether the weights are counts, so that those of a repeated edge add up. */
  readonly addsRepeats?: boolean;
}

export const NO_EDGES = "the graph has no edges to choose from";
const REPEATED = "a repeated edge counts once, with its highest weight";
const NO_WEIGHTS = "add --weights none to give every edge 1";

/** Whether `--weights` names a column. */
export function isColumnChoice(weights: FileOptions["weights"]): boolean {
  return weights !== undefined && weights !== "none";
}

/** For a format that fixes where its weights are. */
export function refuseColumnChoice(file: TextFile, what: string, { weights }: FileOptions): void {
  if (isColumnChoice(weights))
    failAt(file, 1, `--weights: ${what} has no columns to choose from, so it takes only none`);
}

export function weighEdges(
  file: TextFile,
  edges: readonly WrittenEdge[],
  decimalPoint: DecimalPoint,
  { weights }: FileOptions,
  notes: Notes,
): NamedEdge[] {
  if (weights === "none" || edges.every(({ weight }) => weight === undefined))
    return edges.map(({ ends, line }) => ({ ends, line, weight: Fraction.ONE }));
  const cells = edges.map(({ weight, line }) => ({
    text: weight || failAt(file, line, "this edge has no weight, but others have one"),
    line,
  }));
  const isLabel = ({ text }: Line): boolean => !/\d/.test(text) || /^\d{4}-\d\d-\d\d/.test(text);
  if (cells.every(isLabel))
    failAt(file, cells[0]!.line, `${quote(cells[0]!.text)} is not a number; ${NO_WEIGHTS}`);
  const values = readNumbers(file, cells, decimalPoint, notes);
  if (weights === undefined && looksLikeTimes(values))
    notes.add(
      `the weights look like times; ${NO_WEIGHTS}, or name their column to keep them`,
      cells[0]!,
    );
  return edges.map(({ ends, line }, i) => ({ ends, line, weight: values[i]! }));
}

/** Unix times from 1980 to 2040, in seconds or a finer unit, or dates as 20240131. A few may be 0 for unknown. */
function looksLikeTimes(values: readonly Fraction[]): boolean {
  const isTime = (value: number): boolean =>
    [1, 1e3, 1e6, 1e9].some((unit) => value >= 3.2e8 * unit && value <= 2.2e9 * unit) ||
    /^(?:19|20)\d\d(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01])$/.test(`${value}`);
  const sample = values.slice(0, 1000);
  return sample.filter((value) => isTime(value.toNumber())).length >= 0.9 * sample.length;
}

/** Each edge is an element `u-v`, and an agent who wants only that. */
export function graphInstance(
  file: TextFile,
  graph: GraphFile,
  { as, sides }: FileOptions,
  notes: Notes,
): ParsedFile {
  const isTwoSided = sides === undefined ? graph.isTwoSided : sides === 2;
  const listed = isTwoSided ? graph.edges.map(withSides) : graph.edges;
  const usable = as === "matching" ? withoutLoops(listed, sides === undefined, notes) : listed;
  const { kept, vertexCount } = distinctEdges(file, usable, graph.addsRepeats ?? false, notes);
  if (kept.length === 0) failAt(file, listed[0]?.line ?? 1, NO_EDGES);

  const edges = emptyRecord<readonly string[]>();
  const agents = kept.map(({ ends, weight }) => {
    const name = joinNames(ends, "-");
    edges[name] = ends;
    return { name, element: name, weight };
  });
  const system = { type: as === "graphic" ? "graphic" : "hypergraph", edges };
  const vertices = `${showCount(vertexCount)} ${vertexCount === 1 ? "vertex" : "vertices"}`;
  const size = `${pluralize(kept.length, "edge")} on ${vertices}${isTwoSided ? " in two sides" : ""}`;
  const weighing = graph.weightsFrom ? `weights from ${graph.weightsFrom}` : "each of weight 1";
  return {
    instances: [singleMindedInstance(system, agents)],
    summary: `${graph.format}, ${size}, ${weighing}`,
  };
}

function withSides({ ends, weight, line }: NamedEdge): NamedEdge {
  return { ends: [`L${ends[0]}`, `R${ends[1]}`], weight, line };
}

function withoutLoops(
  edges: readonly NamedEdge[],
  mayHaveSides: boolean,
  notes: Notes,
): NamedEdge[] {
  const hint = mayHaveSides ? "; if its ends are of two sides, add --sides 2" : "";
  return edges.filter(({ ends, line }) => {
    if (ends[0] !== ends[1]) return true;
    const text = joinNames(ends, "-");
    notes.add(`a loop was skipped, since no matching holds one${hint}`, { text, line });
    return false;
  });
}

/** Merges repeated edges. No forest or matching holds an edge twice, so the optimum stays. */
function distinctEdges(
  file: TextFile,
  edges: readonly NamedEdge[],
  addsRepeats: boolean,
  notes: Notes,
): { kept: NamedEdge[]; vertexCount: number } {
  const numbers = new Map<string, number>();
  const kept: NamedEdge[] = [];
  const places = new Map<number, number>();
  for (const edge of edges) {
    const { ends, weight, line } = edge;
    if (weight.sign < 0) {
      const name = quote(joinNames(ends, "-"));
      failAt(file, line, `the weight of the edge ${name} is negative; ${NO_WEIGHTS}`);
    }
    const key = pairKey(numberAsSeen(numbers, ends[0]), numberAsSeen(numbers, ends[1]));
    const place = places.get(key) ?? kept.length;
    const earlier = kept[place];
    if (!earlier) {
      places.set(key, place);
      kept.push(edge);
    } else if (addsRepeats) {
      kept[place] = { ...earlier, weight: earlier.weight.plus(weight) };
    } else {
      notes.add(REPEATED, { text: joinNames(ends, "-"), line });
      kept[place] = { ...earlier, weight: earlier.weight.max(weight) };
    }
    if (kept.length > LIMITS.agents)
      pastLimit(file, line, "the edges, which are the agents,", LIMITS.agents);
  }
  return { kept, vertexCount: numbers.size };
}

/** The place of an unordered pair in a triangular table. */
function pairKey(a: number, b: number): number {
  const high = Math.max(a, b);
  return (high * (high + 1)) / 2 + Math.min(a, b);
}
