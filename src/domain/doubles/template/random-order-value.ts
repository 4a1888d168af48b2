import { withRoomFor } from "../../../math/typed-arrays.js";
import type { FlatAgents } from "../flat-agents.js";
import type { MeanInDoubles, Reachable } from "../reachable.js";
import { BlockedSets, END } from "./blocked-sets.js";
import { ABSENT, Proposals, type SamplerInDoubles } from "./proposals.js";

const MOST_AGENTS = 12;
/** Exact arithmetic must confirm what a search finds, and cannot on more stages than this. */
const MOST_STAGES = 4_096;

/**
 * E[ALG] of Algorithm 2, or with a `learningRate` of Algorithm 3, forward over its stages. A stage is
 * the profile that the sampler sees, as a code with a digit for each agent, and who has arrived. An
 * arrival replaces its digit: a sample in Algorithm 2, and in Algorithm 3 a 0 that means absent.
 */
export class RandomOrderInDoubles implements MeanInDoubles {
  readonly #proposals = new Proposals();
  readonly #blocked = new BlockedSets();
  readonly #profile = { outcomes: new Int32Array(MOST_AGENTS), length: 0 };
  /** How many values of a digit mean absent: 1 in Algorithm 3, and 0 in Algorithm 2. */
  readonly #absentDigits: number;
  /** By agent. The last stride is the number of codes. */
  readonly #group = new Int32Array(MOST_AGENTS);
  readonly #stride = new Int32Array(MOST_AGENTS + 1);
  /** By code: its first proposal, its chance at the start, and who is in it. */
  #first = new Int32Array(0);
  #start = new Float64Array(0);
  #present = new Int32Array(0);

  constructor(
    private readonly sampler: SamplerInDoubles,
    private readonly learningRate?: (k: number) => number,
  ) {
    this.#absentDigits = learningRate ? 1 : 0;
  }

  cost(agents: FlatAgents, reachable: Reachable): number {
    if (!this.#listAgents(agents)) return Infinity;
    const m = this.#profile.length;
    const codes = this.#stride[m]!;
    const stages = this.#absentDigits ? codes : codes * 2 ** m;
    // Algorithm 2 is left to the exact search unless two outcomes for each agent would fit.
    if (stages > MOST_STAGES || (!this.#absentDigits && 4 ** m > MOST_STAGES)) return Infinity;
    return codes * this.sampler.cost(m, reachable) + 4 * stages * m * reachable.rank;
  }

  #listAgents({ groups, count, outcomes }: FlatAgents): boolean {
    let m = 0;
    this.#stride[0] = 1;
    for (let group = 0; group < groups; group++) {
      if (m + count[group]! > MOST_AGENTS) return false;
      for (let i = 0; i < count[group]!; i++, m++) {
        this.#group[m] = group;
        this.#stride[m + 1] = this.#stride[m]! * (outcomes[group]! + this.#absentDigits);
        if (this.#stride[m + 1]! > MOST_STAGES) return false;
      }
    }
    this.#profile.length = m;
    return true;
  }

  of(agents: FlatAgents, reachable: Reachable): number {
    if (!this.#listAgents(agents) || !this.#propose(agents, reachable)) return NaN;
    const m = this.#profile.length;
    const codes = this.#stride[m]!;
    // In Algorithm 3 the code itself says who has arrived.
    const subsets = this.#absentDigits ? 1 : 2 ** m;
    this.#blocked.reset(subsets * codes, this.#proposals, this.sampler);
    for (let code = 0; code < codes; code++)
      this.#blocked.add(code, 0, undefined, this.#start[code]!);
    let value = 0;
    for (let subset = 0; subset < subsets; subset++)
      for (let code = 0; code < codes; code++) value += this.#advance(agents, subset, code);
    return value;
  }

  #digit(code: number, agent: number): number {
    return ((code % this.#stride[agent + 1]!) / this.#stride[agent]!) | 0;
  }

  #propose(agents: FlatAgents, reachable: Reachable): boolean {
    const { outcomes, length } = this.#profile;
    const codes = this.#stride[length]!;
    const presentChance = this.learningRate?.(this.sampler.k(agents)) ?? 1;
    this.#first = withRoomFor(codes, this.#first);
    this.#start = withRoomFor(codes, this.#start);
    this.#present = withRoomFor(codes, this.#present);
    this.#proposals.clear();
    this.#first[0] = 0;
    for (let code = 0; code < codes; code++) {
      let chance = 1;
      let present = 0;
      for (let agent = 0; agent < length; agent++) {
        const i = this.#digit(code, agent) - this.#absentDigits;
        outcomes[agent] = i < 0 ? ABSENT : this.#group[agent]! * agents.mostOutcomes + i;
        chance *= i < 0 ? 1 - presentChance : presentChance * agents.p[outcomes[agent]!]!;
        if (i >= 0) present |= 1 << agent;
      }
      if (!this.sampler.propose(agents, reachable, this.#profile, this.#proposals)) return false;
      this.#first[code + 1] = this.#proposals.count;
      this.#start[code] = chance;
      this.#present[code] = present;
    }
    return true;
  }

  /** Moves a stage's chances on by one arrival, and gives the weight that this brings. */
  #advance(agents: FlatAgents, subset: number, code: number): number {
    const m = this.#profile.length;
    const codes = this.#stride[m]!;
    const arrived = this.#absentDigits ? this.#present[code]! : subset;
    let waiting = 0;
    for (let agent = 0; agent < m; agent++) waiting += 1 - ((arrived >> agent) & 1);
    let value = 0;
    for (let agent = 0; agent < m; agent++) {
      if ((arrived >> agent) & 1) continue;
      const group = this.#group[agent]!;
      const stride = this.#stride[agent]!;
      const cleared = code - this.#digit(code, agent) * stride;
      const later = this.#absentDigits ? 0 : (subset | (1 << agent)) * codes;
      for (let i = 0; i < agents.outcomes[group]!; i++) {
        const seen = cleared + (i + this.#absentDigits) * stride;
        const chance = agents.p[group * agents.mostOutcomes + i]! / waiting;
        const target = waiting > 1 ? later + seen : undefined;
        value += this.#arrive(subset * codes + code, target, seen, agent, chance);
      }
    }
    return value;
  }

  /** `target` is undefined for the last arrival. */
  #arrive(
    stage: number,
    target: number | undefined,
    code: number,
    agent: number,
    chance: number,
  ): number {
    const blocked = this.#blocked;
    const proposals = this.#proposals;
    let value = 0;
    for (let entry = blocked.first[stage]!; entry !== END; entry = blocked.next[entry]!) {
      const here = chance * blocked.chance[entry]!;
      let declined = 1;
      for (let i = this.#first[code]!; i < this.#first[code + 1]!; i++) {
        if (proposals.agent[i] !== agent || blocked.has(entry, proposals.number[i]!)) continue;
        const p = proposals.p[i]!;
        value += here * p * proposals.weight[i]!;
        declined -= p;
        if (target !== undefined) blocked.add(target, entry, proposals.number[i], here * p);
      }
      if (target !== undefined && declined > 1e-12)
        blocked.add(target, entry, undefined, here * declined);
    }
    return value;
  }
}
