import type { System } from "../../../domain/core/system.js";
import { Fraction } from "../../../math/fraction.js";
import { bitMask, range } from "../../../math/lists.js";
import type { Objective } from "../../../domain/objectives/all.js";
import { rankTable } from "../matroid.js";
import { Orbits, type Orbit } from "../orbits.js";
import { countsElements, factorial, targetsOf, type Ranking } from "../targets.js";

/** The arrivals so far in order of weight, and which of them the accepted ones span. */
interface State {
  readonly ranking: Ranking;
  /** A bit mask of places in `ranking`. */
  readonly spanned: number;
}

/** An arrival in a state. It leads to no state where nothing more can be accepted. */
interface StateStep {
  readonly from: number;
  /** The arrivals with the new one, and the new one's place among them. */
  readonly ranking: Ranking;
  readonly place: number;
  /** The number of that pair of a ranking and a place. */
  readonly arrival: number;
  readonly canAccept: boolean;
  readonly ifRejected?: number;
  readonly ifAccepted?: number;
}

/** Arrivals, each with the number of subsets that it stands for. */
export type Terms = ReadonlyMap<number, number>;

/** A target under a ranking of all the elements: its terms must sum to the guarantee times `rank`. */
interface Demand {
  readonly ranking: Ranking;
  readonly rank: number;
  readonly terms: Terms;
}

/** The places of a ranking whose elements the set `accepted` spans. */
export function spannedPlaces(ranks: Uint8Array, ranking: Ranking, accepted: number): number {
  let places = 0;
  for (const [place, element] of ranking.entries())
    if (ranks[accepted | (1 << element)] === ranks[accepted]) places |= 1 << place;
  return places;
}

/**
 * What an ordinal algorithm can know and do on a matroid without loops, with one ranking for each
 * orbit of the automorphisms. State 0 is the start, and a step comes after all that lead to its state.
 */
export class DecisionProcess {
  readonly states: State[] = [{ ranking: [], spanned: 0 }];
  readonly steps: StateStep[] = [];
  readonly demands: Demand[] = [];
  /** For each arrival, how many elements have come with it. */
  readonly sizes: number[] = [];
  readonly n: number;
  readonly #ranks: Uint8Array;
  readonly #orbits: Orbits;
  readonly #firstArrival = new Map<Orbit, number>();
  readonly #statesOf = new Map<Orbit, Map<number, number>>();

  constructor(system: System, objective?: Objective) {
    this.n = system.elements.length;
    this.#ranks = rankTable(system);
    this.#orbits = new Orbits(this.#ranks);
    this.#statesOf.set(this.#orbits.empty, new Map([[0, 0]]));
    let level = [this.#orbits.empty];
    for (let size = 1; size <= this.n; size++) {
      level = this.#orbits.after(level);
      for (const orbit of level) this.#addSteps(orbit, countsElements(objective));
    }
    for (const { ranking } of level) {
      const byElement = this.arrivalsUnder(ranking);
      for (const { elements, rank } of targetsOf(system, ranking, objective)) {
        const terms = new Map<number, number>();
        for (const [arrival, count] of elements.flatMap((element) => [...byElement[element]!]))
          terms.set(arrival, (terms.get(arrival) ?? 0) + count);
        this.demands.push({ ranking, rank, terms });
      }
    }
  }

  /** The chance that an arrival's elements come first, with that one last. */
  chanceOf(arrival: number): Fraction {
    const size = this.sizes[arrival]!;
    return Fraction.of(factorial(size - 1) * factorial(this.n - size), factorial(this.n));
  }

  /** For each element: the arrivals at which it can be accepted under this ranking. */
  arrivalsUnder(ranking: Ranking): Terms[] {
    const counts = range(this.n).map(() => new Map<number, number>());
    for (let places = 1; places < 2 ** this.n; places++) {
      const subset = ranking.filter((_, place) => places & (1 << place));
      const first = this.#firstArrival.get(this.#orbits.of(subset))!;
      for (const [place, element] of subset.entries())
        counts[element]!.set(first + place, (counts[element]!.get(first + place) ?? 0) + 1);
    }
    return counts;
  }

  #addSteps(orbit: Orbit, onlyGreedy: boolean): void {
    const { ranking } = orbit;
    const ranks = this.#ranks;
    const own = new Map<number, number>();
    this.#statesOf.set(orbit, own);
    this.#firstArrival.set(orbit, this.sizes.length);
    const stateWith = (accepted: number): number | undefined => {
      if (ranking.length === this.n || ranks[accepted] === ranks.at(-1)) return undefined;
      const spanned = spannedPlaces(ranks, ranking, accepted);
      if (!own.has(spanned)) own.set(spanned, this.states.push({ ranking, spanned }) - 1);
      return own.get(spanned);
    };
    for (const [place, element] of ranking.entries()) {
      const arrival = this.sizes.push(ranking.length) - 1;
      const earlier = ranking.toSpliced(place, 1);
      const adds = (set: number): boolean => ranks[set | (1 << element)]! > ranks[set]!;
      // What heavier elements span is in no greedy basis, so rejecting it and pretending to hold it is as good.
      const mayCount = !onlyGreedy || adds(bitMask(ranking.slice(0, place)));
      for (const [spanned, from] of this.#statesOf.get(this.#orbits.of(earlier))!) {
        const held = bitMask(earlier.filter((_, own) => spanned & (1 << own)));
        const canAccept = mayCount && adds(held);
        const ifRejected = stateWith(held);
        const ifAccepted = canAccept ? stateWith(held | (1 << element)) : undefined;
        this.steps.push({ from, ranking, place, arrival, canAccept, ifRejected, ifAccepted });
      }
    }
  }
}
