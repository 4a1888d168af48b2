import { withRoomFor } from "../../../math/typed-arrays.js";
import type { FlatAgents } from "../flat-agents.js";
import { profilesOf } from "../offline-value.js";
import type { MeanInDoubles, Reachable } from "../reachable.js";
import { BlockedSets, END } from "./blocked-sets.js";
import { Proposals, type SamplerInDoubles } from "./proposals.js";

/** Exact arithmetic confirms what is found, and it solves each order of a profile by itself. */
const MOST_PROFILES = 1_500;
const FEW_OUTCOMES = 3;
/** With more agents, three outcomes cost too much, and a search with only two finds too little. */
const MOST_AGENTS = 12;

/** E[ALG] of Algorithm 1, for one group. Each step proposes a certificate, independently and alike. */
export class IidInDoubles implements MeanInDoubles {
  readonly #proposals = new Proposals();
  readonly #blocked = new BlockedSets();
  readonly #profile = { outcomes: new Int32Array(0), length: 0 };
  /** By certificate: the chance that one step proposes it, and the weight that it brings on average. */
  #chance = new Float64Array(0);
  #gain = new Float64Array(0);

  constructor(private readonly sampler: SamplerInDoubles) {}

  cost(agents: FlatAgents, reachable: Reachable): number {
    const m = agents.count[0]!;
    const outcomes = agents.outcomes[0]!;
    if (m > MOST_AGENTS) return Infinity;
    if (outcomes > FEW_OUTCOMES && outcomes ** m > MOST_PROFILES) return Infinity;
    const steps = 4 * m * reachable.size * reachable.elements;
    return profilesOf(agents) * this.sampler.cost(m, reachable) + steps;
  }

  of(agents: FlatAgents, reachable: Reachable): number {
    const m = agents.count[0]!;
    this.#proposals.clear();
    this.#profile.outcomes = withRoomFor(m, this.#profile.outcomes);
    this.#profile.length = m;
    if (!this.#propose(agents, reachable, 0, 0, 1 / m)) return NaN;
    this.#sumByCertificate();
    return this.#run(m);
  }

  /** For every multiset of outcomes from this one on, in the places that are not yet `filled`. */
  #propose(
    agents: FlatAgents,
    reachable: Reachable,
    outcome: number,
    filled: number,
    chance: number,
  ): boolean {
    const proposals = this.#proposals;
    const { outcomes, length } = this.#profile;
    if (filled === length) {
      const first = proposals.count;
      const isSolved = this.sampler.propose(agents, reachable, this.#profile, proposals);
      for (let i = first; i < proposals.count; i++) proposals.p[i]! *= chance;
      return isSolved;
    }
    if (outcome === agents.outcomes[0]) return true;
    let own = chance;
    for (let drawn = 0; filled + drawn <= length; drawn++) {
      if (!this.#propose(agents, reachable, outcome + 1, filled + drawn, own)) return false;
      outcomes[filled + drawn] = outcome;
      own *= (agents.p[outcome]! * (length - filled - drawn)) / (drawn + 1);
    }
    return true;
  }

  #sumByCertificate(): void {
    const { count, distinct, number, p, weight } = this.#proposals;
    this.#chance = withRoomFor(distinct, this.#chance).fill(0, 0, distinct);
    this.#gain = withRoomFor(distinct, this.#gain).fill(0, 0, distinct);
    for (let i = 0; i < count; i++) {
      this.#chance[number[i]!]! += p[i]!;
      this.#gain[number[i]!]! += p[i]! * weight[i]!;
    }
  }

  #run(m: number): number {
    const blocked = this.#blocked;
    blocked.reset(m, this.#proposals, this.sampler);
    blocked.add(0, 0, undefined, 1);
    let value = 0;
    for (let step = 0; step < m; step++) {
      for (let entry = blocked.first[step]!; entry !== END; entry = blocked.next[entry]!) {
        const here = blocked.chance[entry]!;
        let declined = here;
        for (let certificate = 0; certificate < this.#proposals.distinct; certificate++) {
          if (blocked.has(entry, certificate)) continue;
          const accepted = here * this.#chance[certificate]!;
          value += here * this.#gain[certificate]!;
          declined -= accepted;
          if (step + 1 < m) blocked.add(step + 1, entry, certificate, accepted);
        }
        if (step + 1 < m) blocked.add(step + 1, entry, undefined, declined);
      }
    }
    return value;
  }
}
