import { greedy, type ElementSet, type System } from "../../domain/core/system.js";
import { Fraction } from "../../math/fraction.js";
import { exactly, scaleInterval, type Interval } from "../../math/interval.js";
import { objectiveNamed, type Objective } from "../../domain/objectives/all.js";

/** The elements, from the heaviest down. */
export type Ranking = readonly number[];

/** Under one ranking, a guarantee of c needs these elements' chances to sum to c times `rank`. */
export interface Target {
  readonly elements: ElementSet;
  readonly rank: number;
}

/** A ranking, with each element's chance under it and the target that fares worst. */
export interface ScoredRanking {
  readonly value: Interval;
  readonly ranking: Ranking;
  readonly target: Target;
  /** In the elements' order. */
  readonly chances: readonly Interval[];
}

/** Whether the objective is the least chance of an element, and not the weight. */
export function countsElements(objective: Objective | undefined): boolean {
  return objectiveNamed(objective).awards !== undefined;
}

/**
 * One target for each element of the greedy basis: that element, or for the weight the prefix that
 * ends with it. A longer prefix of the same rank only adds chances.
 */
export function targetsOf(system: System, ranking: Ranking, objective?: Objective): Target[] {
  const isPerElement = countsElements(objective);
  return greedy(system, ranking).map((element, place) =>
    isPerElement
      ? { elements: [element], rank: 1 }
      : { elements: ranking.slice(0, ranking.indexOf(element) + 1), rank: place + 1 },
  );
}

/** The least of several values, each known to lie in an interval. */
export function lowerOf<Own extends { readonly value: Interval }>(a: Own, b: Own): Own {
  const value = { low: a.value.low.min(b.value.low), high: a.value.high.min(b.value.high) };
  return { ...(b.value.high.compare(a.value.high) < 0 ? b : a), value };
}

/** Finds the target that fares worst. A matroid of loops has none, and gets the value 1. */
export function scoreRanking(
  system: System,
  ranking: Ranking,
  chances: readonly Interval[],
  objective?: Objective,
): ScoredRanking {
  const all = targetsOf(system, ranking, objective).map((target) => {
    const sum = (end: "low" | "high"): Fraction =>
      Fraction.sum(target.elements.map((element) => chances[element]![end]));
    const value = scaleInterval(
      { low: sum("low"), high: sum("high") },
      Fraction.of(1, target.rank),
    );
    return { value, target };
  });
  const nothing = { value: exactly(Fraction.ONE), target: { elements: [], rank: 0 } };
  return { ...(all.length > 0 ? all.reduce(lowerOf) : nothing), ranking, chances };
}

export function factorial(n: number): bigint {
  return n <= 1 ? 1n : BigInt(n) * factorial(n - 1);
}
