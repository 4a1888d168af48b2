import type { Chance } from "../math/chance.js";

/** Marsaglia's xorshift128. A step of the search takes less time than a few draws from `Chance`. */
export class Xorshift {
  readonly #state: Int32Array;

  constructor(chance: Chance) {
    this.#state = Int32Array.from({ length: 4 }, () => 1 + chance.below(2 ** 31 - 1));
  }

  /** Uniform, and strictly between 0 and 1. */
  unit(): number {
    const state = this.#state;
    const mixed = state[0]! ^ (state[0]! << 11);
    const last = state[3]!;
    state[0] = state[1]!;
    state[1] = state[2]!;
    state[2] = last;
    state[3] = last ^ (last >>> 19) ^ mixed ^ (mixed >>> 8);
    return ((state[3] >>> 0) + 0.5) / 2 ** 32;
  }

  below(n: number): number {
    return Math.floor(this.unit() * n);
  }

  flip(p = 0.5): boolean {
    return this.unit() < p;
  }

  /** A factor whose logarithm is at most `step` either way. */
  factor(step: number): number {
    return Math.exp(step * (this.unit() - this.unit()));
  }

  /** Uniform on a log scale. */
  between(least: number, most: number): number {
    return least * Math.exp(this.unit() * Math.log(most / least));
  }
}
