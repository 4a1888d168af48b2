import { withRoomFor } from "../../math/typed-arrays.js";
import type { FlatAgents } from "./flat-agents.js";
import { bestMove, type MeanInDoubles, type Reachable } from "./reachable.js";

function meanMove(
  agents: FlatAgents,
  reachable: Reachable,
  group: number,
  state: number,
  values: Float64Array,
  at: number,
): number {
  let mean = 0;
  const first = group * agents.mostOutcomes;
  for (let outcome = first, end = first + agents.outcomes[group]!; outcome < end; outcome++)
    mean += agents.p[outcome]! * bestMove(agents, reachable, outcome, state, values, at);
  return mean;
}

function countMoves(agents: FlatAgents, group: number): number {
  let moves = 0;
  for (let i = 0; i < agents.outcomes[group]!; i++)
    moves += 1 + agents.bids[group * agents.mostOutcomes + i]!;
  return moves;
}

/** The best online value in the listed order, by backward induction. */
export class OnlineInListedOrder implements MeanInDoubles {
  #values = new Float64Array(0);

  cost(agents: FlatAgents, { before }: Reachable): number {
    let cost = 0;
    for (let group = 0; group < agents.groups; group++)
      cost += agents.count[group]! * before[group + 1]! * countMoves(agents, group);
    return cost;
  }

  of(agents: FlatAgents, reachable: Reachable): number {
    const { size, before } = reachable;
    this.#values = withRoomFor(2 * size, this.#values);
    // The two halves take turns as the values after an arrival and before it.
    const values = this.#values;
    for (let i = 0; i < 2 * size; i++) values[i] = 0;
    let after = 0;
    for (let group = agents.groups - 1; group >= 0; group--) {
      for (let earlier = agents.count[group]! - 1; earlier >= 0; earlier--) {
        const now = size - after;
        const states = before[earlier > 0 ? group + 1 : group]!;
        for (let state = 0; state < states; state++)
          values[now + state] = meanMove(agents, reachable, group, state, values, after);
        after = now;
      }
    }
    return values[after]!;
  }
}

/** The number of ways in which some of each group can still be waiting. */
export function countWaitingStates({ groups, count }: FlatAgents): number {
  let ways = 1;
  for (let group = 0; group < groups; group++) ways *= count[group]! + 1;
  return ways;
}

/** The best online value in a random order. Equal agents are interchangeable, so it counts those who wait. */
export class OnlineInRandomOrder implements MeanInDoubles {
  #values = new Float64Array(0);
  #waiting = new Int32Array(0);
  #open = new Int32Array(0);

  cost(agents: FlatAgents, { size }: Reachable): number {
    let moves = 0;
    for (let group = 0; group < agents.groups; group++) moves += countMoves(agents, group);
    return (countWaitingStates(agents) * size * moves) / 2;
  }

  of(agents: FlatAgents, reachable: Reachable): number {
    const { groups, count } = agents;
    const { size } = reachable;
    const codes = countWaitingStates(agents);
    if (this.#values.length < codes * size) this.#values = new Float64Array(codes * size);
    if (this.#waiting.length < groups) this.#waiting = new Int32Array(groups);
    const values = this.#values.fill(0, 0, codes * size);
    const waiting = this.#waiting.fill(0);
    const openStates = this.#listOpen(reachable);
    const open = this.#open;
    // A code's digits in mixed radix are the counts, so an arrival leads to a smaller code.
    for (let code = 1, left = 0; code < codes; code++) {
      let digit = 0;
      for (; waiting[digit] === count[digit]; digit++) {
        left -= waiting[digit]!;
        waiting[digit] = 0;
      }
      waiting[digit]!++;
      left++;
      for (let group = 0, stride = 1; group < groups; stride *= count[group++]! + 1) {
        if (waiting[group] === 0) continue;
        const chance = waiting[group]! / left;
        const after = (code - stride) * size;
        for (let i = 0; i < openStates; i++)
          values[code * size + open[i]!]! +=
            chance * meanMove(agents, reachable, group, open[i]!, values, after);
      }
    }
    return values[(codes - 1) * size]!;
  }

  #listOpen(reachable: Reachable): number {
    this.#open = withRoomFor(reachable.size, this.#open);
    let count = 0;
    for (let state = 0; state < reachable.size; state++)
      if (reachable.isOpen(state)) this.#open[count++] = state;
    return count;
  }
}
