import type { ExactValue } from "../domain/algorithms/algorithm.js";
import { weightOf, type Run } from "../domain/models/play.js";
import type { Award } from "../domain/objectives/objective.js";
import { Fraction } from "../math/fraction.js";
import { exactly, type Interval } from "../math/interval.js";

/** Sums what moves earn, each times its probability: their weight, or the chance of each award. */
export class Earnings {
  #weight = Fraction.ZERO;
  readonly #chances: Map<number, { readonly element: number; chance: Fraction }> | undefined;

  constructor(awards: readonly Award[] | undefined) {
    this.#chances =
      awards &&
      new Map(awards.map(({ agent, element }) => [agent, { element, chance: Fraction.ZERO }]));
  }

  add(steps: Run["steps"], p: Fraction): void {
    if (!this.#chances) {
      this.#weight = this.#weight.plus(p.times(weightOf({ steps })));
      return;
    }
    for (const { bid, element } of steps) {
      const award = this.#chances.get(bid.agent);
      if (award && award.element === element) award.chance = award.chance.plus(p);
    }
  }

  get value(): ExactValue {
    if (!this.#chances) return { alg: exactly(this.#weight) };
    return leastOf([...this.#chances.values()].map(({ chance }) => exactly(chance)));
  }
}

export function leastOf(chances: readonly Interval[]): ExactValue {
  const alg = chances.reduce((a, b) => ({ low: a.low.min(b.low), high: a.high.min(b.high) }));
  return { alg, chances };
}
