import type { ElementSet, System } from "../../domain/core/system.js";
import type { Chance } from "../../math/chance.js";
import type { Fraction } from "../../math/fraction.js";
import type { Sat } from "../../solvers/sat.js";
import { completeEncoding } from "./complete.js";
import { labelledEncoding, countClauses, stepsOf, type Labelling } from "./labelled.js";
import type { Arcs, Encoding, Problem } from "./problem.js";
import type { LeastK } from "./result.js";

/** Cheapest first. */
const LABELLINGS: readonly Labelling[] = [
  { labels: 1, bothEnds: false },
  { labels: 2, bothEnds: true },
  { labels: 2, bothEnds: false },
  { labels: 3, bothEnds: false },
];
/** Larger formulas would take more memory than they could repay. */
const MOST = { clauses: 1_500_000, nodes: 600 };
const EFFORT = { first: 10_000, most: 1e9 };

/** What is known. The search updates it in place, so that it can be read if the search is cut short. */
export interface Bounds {
  lower: number;
  /** Why nothing below `lower` is possible. */
  lowerBy: LeastK["lowerBoundBy"];
  /** What counting gave, rounded down, where that is above 1. */
  counted?: number;
  upper: number;
  /** The certifier with k = `upper`, where the solver found it. */
  found?: { readonly arcs: Arcs; readonly name: string };
}

/** A circuit of three or more elements rules out k = 1. docs/least-k.md has the proof. */
export function firstBounds(circuits: readonly ElementSet[], upper: number): Bounds {
  return circuits.some(({ length }) => length >= 3)
    ? { lower: 2, lowerBy: "circuit", upper }
    : { lower: 1, lowerBy: "definition", upper };
}

export function raiseByCounting(bounds: Bounds, bound: Fraction): void {
  const { numerator, denominator } = bound;
  const counted = Number((numerator * 10_000n) / denominator) / 10_000;
  if (counted > (bounds.counted ?? 1)) bounds.counted = counted;
  const roundedUp = Number((numerator + denominator - 1n) / denominator);
  if (roundedUp <= bounds.lower) return;
  bounds.lower = roundedUp;
  bounds.lowerBy = "counting";
}

/** The certifier with the least k so far. */
export type BestCertifier = Pick<LeastK, "certifier" | "k" | "proved" | "table">;

export type Summary = Omit<LeastK, "seconds">;

export function summaryOf(
  { elements }: System,
  rank: number,
  { lower, lowerBy, counted }: Bounds,
  { certifier, k, proved }: BestCertifier,
): Summary {
  if (k < lower) throw new Error(`k = ${k} lies below its lower bound ${lower}`);
  return {
    k,
    least: proved && k === lower,
    lowerBound: lower,
    lowerBoundBy: lowerBy,
    counted,
    certifier,
    proved,
    elements: elements.length,
    rank,
  };
}

interface Attempt {
  readonly name: string;
  readonly k: number;
  readonly encode: (sat: Sat) => Encoding;
  encoding?: Encoding;
}

/** Takes turns among the encodings and the open values of k, with twice the effort each round. Tells whether any was left open. */
export function closeBounds(
  problem: Problem,
  bounds: Bounds,
  newSat: () => Sat,
  chance: Chance,
  mostConflicts: number,
): boolean {
  const attempts = new Set<Attempt>();
  const plan = (name: string, encode: (sat: Sat, k: number) => Encoding): void => {
    for (let k = bounds.lower; k < bounds.upper; k++)
      attempts.add({ name, k, encode: (sat) => encode(sat, k) });
  };
  const steps = stepsOf(problem);
  for (const labelling of LABELLINGS) {
    if (countClauses(problem, steps, labelling) > MOST.clauses) continue;
    plan(labelling.labels === 1 ? "by-element" : `${labelling.labels}-labels`, (sat, k) =>
      labelledEncoding(sat, problem, steps, labelling, k),
    );
  }
  if (problem.nodes.length <= MOST.nodes)
    plan("complete", (sat, k) => completeEncoding(sat, problem, k, chance));

  const isOpen = ({ k }: Attempt): boolean => bounds.lower <= k && k < bounds.upper;
  for (let effort = EFFORT.first; attempts.size > 0; effort = Math.min(2 * effort, EFFORT.most)) {
    if (effort > mostConflicts) return [...attempts].some(isOpen);
    for (const attempt of attempts) {
      const { name, k, encode } = attempt;
      if (!isOpen(attempt)) {
        attempts.delete(attempt);
        continue;
      }
      attempt.encoding ??= encode(newSat());
      const answer = attempt.encoding.advance(effort);
      if (answer === undefined) continue;
      attempts.delete(attempt);
      if (typeof answer === "function") {
        bounds.upper = k;
        bounds.found = { arcs: answer, name };
      } else if (answer === "unsatisfiable" && name === "complete") {
        bounds.lower = k + 1;
        bounds.lowerBy = "sat";
      }
    }
  }
  return false;
}
