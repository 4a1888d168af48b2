import { showCount } from "../input/limits.js";

/** The most of each that an evaluated candidate had. They need not come from one candidate. */
export interface SearchReach {
  readonly elements: number;
  readonly rank: number;
  /** Of one agent. */
  readonly outcomes: number;
  /** The agents with more than one outcome. */
  readonly randomAgents: number;
}

/** The candidates that got no ratio, by reason. */
export interface Skipped {
  readonly tooLarge: number;
  readonly noPositiveOptimum: number;
  /** The objective or the algorithm is not defined on them. An earlier release did not count these. */
  readonly notApplicable?: number;
}

/** What a search looked at. It is plain data, since it passes between threads. */
export interface Coverage {
  /** The candidates that got a ratio. */
  readonly evaluations: number;
  /** Those of them on which the algorithm lost next to nothing. */
  readonly trivial: number;
  readonly reach: SearchReach;
  readonly skipped: Skipped;
}

/** The lowest ratio after so many evaluations. */
export interface Milestone {
  readonly evaluations: number;
  readonly ratio: number;
}

export const NO_COVERAGE: Coverage = {
  evaluations: 0,
  trivial: 0,
  reach: { elements: 0, rank: 0, outcomes: 0, randomAgents: 0 },
  skipped: { tooLarge: 0, noPositiveOptimum: 0, notApplicable: 0 },
};

/** Not 1 itself: one very rare outcome takes a ratio off 1, and makes the instance no harder. */
const TRIVIAL_RATIO = 0.99;
const LEAST_EVALUATIONS = 200;
/** Few skips are allowed, since the candidates that are too large tend to be the hard ones. */
const EVALUATIONS_PER_SKIP = 10;

/** Counts what one walk evaluates, in place. */
export class CoverageCounter {
  readonly skipped = { tooLarge: 0, noPositiveOptimum: 0, notApplicable: 0 };
  readonly history: Milestone[] = [];
  readonly #reach = { ...NO_COVERAGE.reach };
  #evaluations = 0;
  #trivial = 0;
  #lowest = Infinity;

  /** An estimate from a few trials may be low by luck, so it is no milestone. */
  addRatio(ratio: number, isMilestone = true): void {
    this.#evaluations++;
    if (ratio >= TRIVIAL_RATIO) this.#trivial++;
    if (!isMilestone || ratio >= this.#lowest * (1 - 1e-5)) return;
    this.#lowest = ratio;
    this.history.push({ evaluations: this.#evaluations, ratio });
  }

  addSystem(elements: number, rank: number): void {
    this.#reach.elements = Math.max(this.#reach.elements, elements);
    this.#reach.rank = Math.max(this.#reach.rank, rank);
  }

  addAgents(outcomes: number, randomAgents: number): void {
    this.#reach.outcomes = Math.max(this.#reach.outcomes, outcomes);
    this.#reach.randomAgents = Math.max(this.#reach.randomAgents, randomAgents);
  }

  get total(): Coverage {
    const [reach, skipped] = [{ ...this.#reach }, { ...this.skipped }];
    return { evaluations: this.#evaluations, trivial: this.#trivial, reach, skipped };
  }
}

export function combineCoverage(a: Coverage, b: Coverage): Coverage {
  return {
    evaluations: a.evaluations + b.evaluations,
    trivial: a.trivial + b.trivial,
    reach: {
      elements: Math.max(a.reach.elements, b.reach.elements),
      rank: Math.max(a.reach.rank, b.reach.rank),
      outcomes: Math.max(a.reach.outcomes, b.reach.outcomes),
      randomAgents: Math.max(a.reach.randomAgents, b.reach.randomAgents),
    },
    skipped: {
      tooLarge: a.skipped.tooLarge + b.skipped.tooLarge,
      noPositiveOptimum: a.skipped.noPositiveOptimum + b.skipped.noPositiveOptimum,
      notApplicable: (a.skipped.notApplicable ?? 0) + (b.skipped.notApplicable ?? 0),
    },
  };
}

/** Why finding nothing says nothing, or undefined where the search saw enough. */
export function coverageShortfall(
  { evaluations, trivial, skipped: { tooLarge } }: Coverage,
  agents: number,
): string | undefined {
  // One agent can always be served best. Two who want one element make every algorithm lose.
  const uncounted = agents > 1 ? trivial : 0;
  const counted = evaluations - uncounted;
  const evaluated =
    uncounted > 0
      ? `${showCount(counted)} of the ${showCount(evaluations)} evaluated had a ratio below ${TRIVIAL_RATIO}`
      : `${showCount(counted)} could be evaluated`;
  if (tooLarge > 0 && counted <= EVALUATIONS_PER_SKIP * tooLarge)
    return `too many candidates were too large: ${showCount(tooLarge)} were skipped, and ${evaluated}`;
  if (counted < LEAST_EVALUATIONS)
    return `too few instances tested the algorithm: ${evaluated}, and a pass needs ${LEAST_EVALUATIONS}`;
  return undefined;
}
