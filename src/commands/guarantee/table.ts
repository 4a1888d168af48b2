import type { System } from "../../domain/core/system.js";
import { Fraction } from "../../math/fraction.js";
import { exactly } from "../../math/interval.js";
import { range } from "../../math/lists.js";
import type { Objective } from "../../domain/objectives/all.js";
import { rankTable } from "./matroid.js";
import { countsElements, scoreRanking, type ScoredRanking, type Ranking } from "./targets.js";

/** Eight elements have 109,601 ranked subsets, and nine have nine times as many. */
export const MOST_ELEMENTS_TABULATED = 8;

/** Every subset of n elements in every ranking, numbered from the smallest up. */
export class RankedSubsets {
  readonly rankings: Ranking[] = [[]];
  readonly #longer: Int32Array[] = [];

  constructor(readonly n: number) {
    for (const ranking of this.rankings) {
      const longer = new Int32Array(n);
      for (let element = 0; element < n; element++)
        if (!ranking.includes(element))
          longer[element] = this.rankings.push([...ranking, element]) - 1;
      this.#longer.push(longer);
    }
  }

  /** The same subset with a new lightest element. */
  followedBy(subset: number, element: number): number {
    return this.#longer[subset]![element]!;
  }

  without(subset: number, element: number): number {
    let rest = 0;
    for (const other of this.rankings[subset]!)
      if (other !== element) rest = this.#longer[rest]![other]!;
    return rest;
  }
}

/**
 * All that matters of an algorithm that only compares weights. For each ranked subset and each place
 * in it: the chance that its elements come first, with that one last, and that it is accepted.
 * Every ranking of the whole that agrees with the subset shares that number.
 */
export interface OrdinalTable {
  readonly subsets: RankedSubsets;
  readonly numerators: readonly (readonly bigint[])[];
  readonly denominator: bigint;
}

/** Goes through all n! rankings. Those with a common start share the sums over its subsets. */
export function worstInTable(
  { subsets, numerators, denominator }: OrdinalTable,
  system: System,
  objective?: Objective,
): ScoredRanking {
  const { n, rankings } = subsets;
  const ranks = rankTable(system);
  const isPerElement = countsElements(objective);
  // The ranked subsets of the current start, by the bit mask of their places in it.
  const within = new Int32Array(2 ** n);
  let worst: { sum: bigint; rank: bigint; ranking: Ranking; chances: bigint[] } | undefined;

  const score = (ranking: Ranking, chances: bigint[]): void => {
    let mask = 0;
    let sum = 0n;
    for (const element of ranking) {
      sum = isPerElement ? chances[element]! : sum + chances[element]!;
      const before = ranks[mask]!;
      mask |= 1 << element;
      if (ranks[mask] === before) continue;
      const rank = isPerElement ? 1n : BigInt(before + 1);
      if (!worst || sum * worst.rank < worst.sum * rank) worst = { sum, rank, ranking, chances };
    }
  };
  const extend = (start: Ranking, before: bigint[]): void => {
    if (start.length === n) return score(start, before);
    const count = 2 ** start.length;
    for (let element = 0; element < n; element++) {
      if (start.includes(element)) continue;
      const chances = [...before];
      for (let i = 0; i < count; i++) {
        const subset = (within[count + i] = subsets.followedBy(within[i]!, element));
        const members = rankings[subset]!;
        const own = numerators[subset]!;
        for (let place = 0; place < own.length; place++)
          if (own[place] !== 0n) chances[members[place]!]! += own[place]!;
      }
      extend([...start, element], chances);
    }
  };
  const zeros = range(n).map(() => 0n);
  extend([], zeros);
  const { ranking, chances } = worst ?? { ranking: range(n), chances: zeros };
  const exact = chances.map((numerator) => exactly(Fraction.of(numerator, denominator)));
  return scoreRanking(system, ranking, exact, objective);
}
