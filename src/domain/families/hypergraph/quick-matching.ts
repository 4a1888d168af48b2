import type { Profile, Weights } from "../../core/profile.js";
import type { Lottery } from "../../core/sampler.js";
import { Fraction } from "../../../math/fraction.js";
import { EdgeBounds } from "../../../solvers/edge-bounds.js";
import { losesToCopy } from "./auction-program.js";
import type { Hypergraph } from "./system.js";

/** On fewer bids, a cold solve is as quick. */
const FEWEST_BIDS = 64;
/** This many bids are compared to see whether a profile is near the last one. */
const PROBES = 8;

/** Algorithm 4 for one arrival, where all agents are single-minded and all bundles are pairs. */
export class QuickMatching {
  readonly #ends: Int32Array;
  readonly #bounds: EdgeBounds;
  /** By element: its best bid, or 0 between calls. */
  readonly #heaviest: Float64Array;
  readonly #wanted: Int32Array;
  #probed: readonly Weights[] = [];

  /** Undefined where some bundle is no pair. */
  static of(system: Hypergraph): QuickMatching | undefined {
    return system.bundles.every(({ length }) => length === 2)
      ? new QuickMatching(system)
      : undefined;
  }

  private constructor({ items, bundles }: Hypergraph) {
    this.#ends = Int32Array.from(bundles.flat());
    this.#bounds = new EdgeBounds(items.length, bundles.length + 1);
    this.#heaviest = new Float64Array(bundles.length);
    this.#wanted = new Int32Array(bundles.length);
  }

  /** Undefined where the profile must be solved, or is so near the last that a warm solve is quicker. */
  lottery(profile: Profile, agent: number): Lottery | undefined {
    if (profile.length < FEWEST_BIDS || this.#isNearLast(profile)) return undefined;
    const own = profile.findLast((bid) => bid.agent === agent);
    if (own?.weights.elements.length !== 1) return undefined;
    const element = own.weights.elements[0]!;
    if (losesToCopy(profile, own, element)) return [];
    const value = this.#listEdges(profile, own.weights)
      ? this.#bounds.valueOfFirstEdge()
      : undefined;
    if (value === undefined) return undefined;
    return value === 0 ? [] : [{ certificate: { set: [element], element }, p: Fraction.ONE }];
  }

  #isNearLast(profile: Profile): boolean {
    const last = this.#probed;
    this.#probed = profile.slice(0, PROBES).map(({ weights }) => weights);
    return 2 * this.#probed.filter((weights, i) => weights === last[i]).length >= PROBES;
  }

  /** The own bid, and the best of the others on each pair. False where one is not single-minded. */
  #listEdges(profile: Profile, own: Weights): boolean {
    const heaviest = this.#heaviest;
    const wanted = this.#wanted;
    let count = 0;
    let areSingleMinded = true;
    for (let i = 0; i < profile.length; i++) {
      const { weights } = profile[i]!;
      areSingleMinded &&= weights.elements.length <= 1;
      if (weights === own || weights.elements.length === 0) continue;
      const element = weights.elements[0]!;
      const weight = Math.max(weights.top.toNumber(), Number.MIN_VALUE);
      if (heaviest[element] === 0) wanted[count++] = element;
      heaviest[element] = Math.max(heaviest[element]!, weight);
    }
    this.#bounds.clear();
    this.#add(own.elements[0]!, own.top.toNumber());
    for (let i = 0; i < count; i++) {
      this.#add(wanted[i]!, heaviest[wanted[i]!]!);
      heaviest[wanted[i]!] = 0;
    }
    return areSingleMinded;
  }

  #add(element: number, weight: number): void {
    this.#bounds.add(this.#ends[2 * element]!, this.#ends[2 * element + 1]!, weight);
  }
}
