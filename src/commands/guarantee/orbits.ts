import { range } from "../../math/lists.js";
import type { Ranking } from "./targets.js";

/** A ranked subset that stands for all its images under the matroid's automorphisms. */
export interface Orbit {
  readonly ranking: Ranking;
  /** Set once it is known that only the identity fixes it. */
  readonly isRigid: boolean;
  /** For each new lightest element: the orbit, and an automorphism that leads to its ranking. */
  extensions?: ({ readonly orbit: Orbit; readonly by?: readonly number[] } | undefined)[];
}

/** The orbits of a small matroid's ranked subsets. They are found on demand, and no group is listed. */
export class Orbits {
  readonly empty: Orbit = { ranking: [], isRigid: false };
  readonly n: number;

  constructor(private readonly ranks: Uint8Array) {
    this.n = Math.log2(ranks.length);
  }

  of(ranking: Ranking): Orbit {
    let orbit = this.empty;
    let images = ranking;
    for (let place = 0; place < ranking.length; place++) {
      const { orbit: next, by } = this.#extensionsOf(orbit)[images[place]!]!;
      if (by) images = images.map((element) => by[element]!);
      orbit = next;
    }
    return orbit;
  }

  /** The orbits with one more element than these. */
  after(level: readonly Orbit[]): Orbit[] {
    return level.flatMap((orbit) =>
      this.#extensionsOf(orbit).flatMap((step) => (step && !step.by ? [step.orbit] : [])),
    );
  }

  /** One ranking of all the elements from each orbit. */
  wholeRankings(): Ranking[] {
    const last = range(this.n).reduce((level) => this.after(level), [this.empty]);
    return last.map(({ ranking }) => ranking);
  }

  /** The number of automorphisms, by the orbit-stabiliser theorem. */
  symmetries(): number {
    let count = 1;
    for (let orbit = this.empty; orbit.ranking.length < this.n;) {
      const steps = this.#extensionsOf(orbit);
      orbit = steps.find((step) => step)!.orbit;
      count *= steps.filter((step) => step?.orbit === orbit).length;
    }
    return count;
  }

  #extensionsOf(orbit: Orbit): NonNullable<Orbit["extensions"]> {
    if (orbit.extensions) return orbit.extensions;
    const { ranking } = orbit;
    const representatives: number[] = [];
    const moves = range(this.n).map((element) => {
      if (ranking.includes(element)) return undefined;
      for (const first of orbit.isRigid ? [] : representatives) {
        const by = automorphism(this.ranks, [...ranking, element], [...ranking, first]);
        if (by) return { first, by };
      }
      representatives.push(element);
      return { first: element };
    });
    const isRigid = ranking.length + representatives.length === this.n;
    const own = new Map(
      representatives.map((first) => [first, { ranking: [...ranking, first], isRigid }]),
    );
    return (orbit.extensions = moves.map(
      (move) => move && { orbit: own.get(move.first)!, by: move.by },
    ));
  }
}

/** A permutation that keeps the rank of every subset and takes `from` to `to`, by backtracking. */
function automorphism(ranks: Uint8Array, from: Ranking, to: Ranking): number[] | undefined {
  const n = Math.log2(ranks.length);
  const elements = range(n);
  const order = [...new Set([...from, ...elements])];
  // The subsets of the elements that are mapped so far, and their images, as bit masks.
  const sources = new Int32Array(ranks.length);
  const images = new Int32Array(ranks.length);
  const map = range(n);
  const extend = (depth: number): boolean => {
    if (depth === n) return true;
    const count = 2 ** depth;
    return (depth < to.length ? [to[depth]!] : elements).some((image) => {
      if (images[count - 1]! & (1 << image)) return false;
      for (let i = 0; i < count; i++) {
        sources[count + i] = sources[i]! | (1 << order[depth]!);
        images[count + i] = images[i]! | (1 << image);
        if (ranks[sources[count + i]!] !== ranks[images[count + i]!]) return false;
      }
      map[order[depth]!] = image;
      return extend(depth + 1);
    });
  };
  return extend(0) ? map : undefined;
}
