import { withRoomFor } from "../../math/typed-arrays.js";
import { multisetCount } from "../core/equal-agents.js";
import type { Capacity, FlatAgents } from "./flat-agents.js";
import { bestMove, type MeanInDoubles, type Reachable } from "./reachable.js";

/** The profiles, counting once those that only swap the outcomes of equal agents. */
export function profilesOf({ groups, count, outcomes }: FlatAgents): number {
  let profiles = 1;
  for (let group = 0; group < groups; group++)
    profiles *= multisetCount(outcomes[group]!, count[group]!);
  return profiles;
}

/**
 * E[OPT]. It draws the groups from the last to the first, and keeps for each state the optimum of
 * those drawn so far. Earlier groups reach fewer states, so the work shrinks as the profiles multiply.
 */
export class OfflineValue implements MeanInDoubles {
  /** A stack of vectors, each with an entry for every reachable state. */
  #values = new Float64Array(0);
  #agents!: FlatAgents;
  #reachable!: Reachable;
  readonly #oneItem: OneItemValue;

  constructor(private readonly capacity: Capacity) {
    this.#oneItem = new OneItemValue(capacity);
  }

  cost(agents: FlatAgents, { rank, before }: Reachable): number {
    let cost = 0;
    for (let group = agents.groups - 1, profiles = 1; group >= 0; group--) {
      const count = agents.count[group]!;
      profiles *= multisetCount(agents.outcomes[group]!, count);
      if (rank <= 1) cost += 30 * agents.outcomes[group]!;
      else cost += profiles * (count > 1 ? 20 + 6 * before[group + 1]! : 3 + 2 * before[group]!);
    }
    return cost;
  }

  of(agents: FlatAgents, reachable: Reachable): number {
    if (reachable.rank <= 1) return this.#oneItem.of(agents, reachable);
    const { groups, outcomes } = this.capacity;
    this.#values = withRoomFor(reachable.size * (2 * groups * outcomes + 1), this.#values);
    for (let state = 0; state < reachable.size; state++) this.#values[state] = 0;
    this.#agents = agents;
    this.#reachable = reachable;
    return this.#mean(agents.groups - 1, 0, reachable.size);
  }

  /** Over the groups up to this one. The later ones' vector is at `at`, and the stack is free from `top`. */
  #mean(group: number, at: number, top: number): number {
    if (group < 0) return this.#values[at]!;
    const agents = this.#agents;
    if (agents.count[group]! > 1)
      return this.#sumOverCounts(group, 0, agents.count[group]!, 0, at, top);
    const states = this.#reachable.before[group]!;
    const first = group * agents.mostOutcomes;
    let mean = 0;
    for (let outcome = first; outcome < first + agents.outcomes[group]!; outcome++) {
      const isIdle = agents.bids[outcome] === 0;
      if (!isIdle) this.#addAgent(outcome, states, at, top);
      mean += agents.p[outcome]! * this.#mean(group - 1, isIdle ? at : top, top + states);
    }
    return mean;
  }

  /** Sums over how many of the `left` agents have the i-th outcome. Chances are logarithms, which cannot overflow. */
  #sumOverCounts(
    group: number,
    i: number,
    left: number,
    logChance: number,
    at: number,
    top: number,
  ): number {
    if (left === 0) return Math.exp(logChance) * this.#mean(group - 1, at, top);
    const outcome = group * this.#agents.mostOutcomes + i;
    const states = this.#reachable.before[group + 1]!;
    const p = this.#agents.p[outcome]!;
    const isLast = i === this.#agents.outcomes[group]! - 1;
    let canGain = this.#agents.bids[outcome]! > 0;
    let mean = 0;
    let vector = at;
    let log = logChance;
    for (let drawn = 0; drawn < left; drawn++) {
      if (isLast && !canGain) break;
      if (!isLast) {
        mean += this.#sumOverCounts(group, i + 1, left - drawn, log, vector, top + 2 * states);
        log += Math.log((p * (left - drawn)) / (drawn + 1));
      }
      if (!canGain) continue;
      const target = vector === top ? top + states : top;
      canGain = this.#addAgent(outcome, states, vector, target);
      vector = target;
    }
    if (isLast) log += left * Math.log(p);
    return mean + this.#sumOverCounts(group, i + 1, 0, log, vector, top + 2 * states);
  }

  /** Adds one agent to the vector at `from`, and tells whether that gained anything. */
  #addAgent(outcome: number, states: number, from: number, to: number): boolean {
    const values = this.#values;
    let gains = false;
    for (let state = 0; state < states; state++) {
      const best = bestMove(this.#agents, this.#reachable, outcome, state, values, from);
      if (best > values[from + state]!) gains = true;
      values[to + state] = best;
    }
    return gains;
  }
}

/** Where only one agent can be served, E[OPT] is the integral of the chance that someone is above a level. */
class OneItemValue {
  /** The outcomes that are worth something, in descending order of their worth. */
  readonly #sorted: Int32Array;
  readonly #worth: Float64Array;
  /** By group: the chance that one of its agents is above the level. */
  readonly #above: Float64Array;
  #zeros = new Float64Array(0);

  constructor({ groups, outcomes }: Capacity) {
    this.#sorted = new Int32Array(groups * outcomes);
    this.#worth = new Float64Array(groups * outcomes);
    this.#above = new Float64Array(groups);
  }

  of(agents: FlatAgents, reachable: Reachable): number {
    const levels = this.#sort(agents, reachable);
    const above = this.#above.fill(0);
    let logNobody = 0;
    let mean = 0;
    for (let i = 0; i < levels; i++) {
      const outcome = this.#sorted[i]!;
      const group = Math.floor(outcome / agents.mostOutcomes);
      const share = agents.p[outcome]! / (1 - above[group]!);
      above[group]! += agents.p[outcome]!;
      if (share >= 1 || above[group]! >= 1) return mean + this.#worth[i]!;
      logNobody += agents.count[group]! * Math.log1p(-share);
      const lower = i + 1 < levels ? this.#worth[i + 1]! : 0;
      mean -= (this.#worth[i]! - lower) * Math.expm1(logNobody);
    }
    return mean;
  }

  #sort(agents: FlatAgents, reachable: Reachable): number {
    this.#zeros = withRoomFor(reachable.size, this.#zeros);
    let levels = 0;
    for (let group = 0; group < agents.groups; group++) {
      const first = group * agents.mostOutcomes;
      for (let outcome = first; outcome < first + agents.outcomes[group]!; outcome++) {
        const worth = bestMove(agents, reachable, outcome, 0, this.#zeros, 0);
        if (worth === 0) continue;
        let place = levels++;
        for (; place > 0 && this.#worth[place - 1]! < worth; place--) {
          this.#worth[place] = this.#worth[place - 1]!;
          this.#sorted[place] = this.#sorted[place - 1]!;
        }
        this.#worth[place] = worth;
        this.#sorted[place] = outcome;
      }
    }
    return levels;
  }
}
