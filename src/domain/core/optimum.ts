import { PluginError } from "../../run/user-code.js";
import { attempt, checkDeadline } from "../../run/deadline.js";
import { Fraction } from "../../math/fraction.js";
import type { Interval } from "../../math/interval.js";
import { once } from "../../math/lists.js";
import { branchAndBound } from "../../solvers/branch-and-bound.js";
import type { Offer } from "../../solvers/offers.js";
import { bestAssignment, stillFits } from "./best-assignment.js";
import { Bracket } from "./bracket.js";
import { withoutSpareCopies } from "./copies.js";
import { narrowByIntegerProgram } from "./integer-program.js";
import { offersOf, type Profile } from "./profile.js";
import type { OfflineProblem } from "./setting.js";

export interface OptimumValue extends Interval {
  /** Set where the high end comes from HiGHS, and no exact argument has confirmed it. */
  readonly restsOnDoubles?: boolean;
}

/** OPT(w), exact unless the search was cut short. `assignment` is worth the low end. */
export interface Optimum {
  readonly value: OptimumValue;
  readonly assignment: readonly Pick<Offer, "agent" | "element">[];
}

/** How hard to try. Counts, not seconds, so that one input gives one result. */
export interface Effort {
  /** Offers that the exact search may look at before the relaxation takes over. */
  readonly search: number;
  /** Nodes for the integer program, and the most offers that it is tried on. */
  readonly nodes: number;
  readonly offers: number;
}

export const FULL_EFFORT: Effort = { search: 3e6, nodes: Infinity, offers: Infinity };
export const TRIAL_EFFORT: Effort = { search: 4e5, nodes: 20, offers: 200 };
export const SEARCH_EFFORT: Effort = { search: 4e5, nodes: 0, offers: 0 };
export const LEAST_EFFORT: Effort = { search: 2e4, nodes: 0, offers: 0 };
/** The relaxation's bound and its rounding alone. */
export const NO_SEARCH: Effort = { search: 0, nodes: 0, offers: 0 };

/** The exact search stands no chance on more offers than this, where there is an alternative. */
const MOST_OFFERS_SEARCHED = 250;
/** HiGHS would need more than a gigabyte for the LP of many more offers than this. */
export const MOST_OFFERS_RELAXED = 250_000;
/** A bound from doubles exceeds the LP's value by less than one part in this many. */
const ROUGH_BOUND_PRECISION = 10n ** 7n;

/**
 * The offline optimum of problem (1). Where the deadline comes first, it gives a bracket. `onStart`
 * gets the way to read that bracket, for a caller that may have the engine stop the search.
 */
export function optimum(
  problem: OfflineProblem,
  profile: Profile,
  effort = FULL_EFFORT,
  onStart?: (soFar: () => Optimum) => void,
): Optimum {
  // The greedy algorithm passes over a copy in less time than it takes to find one.
  const isGreedy =
    problem.system.isMatroid && profile.every((bid) => bid.weights.elements.length <= 1);
  const bids = isGreedy ? profile : withoutSpareCopies(profile);
  const { offers, denominator } = offersOf(bids);
  const bracket = new Bracket(problem.system, offers);
  const exactBound = (): bigint =>
    floor(problem.relaxation!.value(bids).times(Fraction.of(denominator)));
  onStart?.(() => optimumIn(bracket, denominator));
  attempt(Infinity, () => narrow(bracket, problem, offers, effort, exactBound));
  if (!bracket.isClosed) attempt(Infinity, () => bracket.addCheapEnds());
  return optimumIn(bracket, denominator);
}

function optimumIn(bracket: Bracket, denominator: bigint): Optimum {
  return {
    value: {
      low: Fraction.of(bracket.worth, denominator),
      high: Fraction.of(bracket.bound, denominator),
      ...(bracket.bound < bracket.provenBound && { restsOnDoubles: true }),
    },
    assignment: bracket.best.toSorted((a, b) => a.agent - b.agent),
  };
}

/** Tries the methods from the cheapest up. Each leaves its work in the bracket. */
function narrow(
  bracket: Bracket,
  { system, relaxation }: OfflineProblem,
  offers: readonly Offer[],
  effort: Effort,
  exactBound: () => bigint,
): void {
  const isLarge = offers.length > MOST_OFFERS_SEARCHED;
  // A slow oracle would have no time left for the greedy algorithm afterwards.
  if (isLarge) bracket.addCheapEnds();
  if (bracket.isClosed) return;
  if (system.isMatroid || !relaxation)
    return bracket.settle(bestAssignment(system, offers, bracket.keep));
  if (!isLarge && effort.search > 0) {
    // An oracle call costs some twenty tests of a pair.
    const work = effort.search / (system.conflict ? 1 : 20);
    const { best, complete } = branchAndBound(offers, stillFits(system), work, bracket.keep);
    if (complete) return bracket.settle(best);
  }
  checkDeadline();
  const easy = system.bestIfEasy?.(offers, bracket.keep);
  if (easy) return bracket.settle(easy);
  if (offers.length > MOST_OFFERS_RELAXED) return;

  const { bound, ranked } = relaxation.guide(offers);
  bracket.limit(floor(bound));
  bracket.tryGreedily(ranked);
  if (bracket.isClosed || offers.length > effort.offers) return;
  const exactly = once(exactBound);
  const closeByLp = (): void => {
    const gap = bracket.provenBound - bracket.worth;
    if (gap > 0n && gap * ROUGH_BOUND_PRECISION <= bracket.worth) bracket.limit(exactly());
  };
  closeByLp();
  if (bracket.isClosed) return;
  narrowByIntegerProgram(bracket, system, offers, relaxation.polytope(offers), effort.nodes);
  closeByLp();
}

function floor({ numerator, denominator }: Fraction): bigint {
  return numerator / denominator;
}

/** The error for a value above the optimum. The user's oracle is to blame if there is one, else this tool. */
export function aboveOptimum({ hasUserOracle }: OfflineProblem, fault: string): Error {
  if (!hasUserOracle) return new Error(`The optimum is wrong: ${fault}`);
  return new PluginError(
    `${fault}: the plug-in's system is not downward closed, or has isMatroid: true and breaks the exchange axiom`,
  );
}
