import type { Certificate, Certifier } from "../../core/certifier.js";
import { range } from "../../../math/lists.js";
import { withRoomFor } from "../../../math/typed-arrays.js";
import type { FlatAgents } from "../flat-agents.js";
import { bestMove, type Reachable } from "../reachable.js";
import { NO_FIT } from "../state-table.js";
import { ABSENT, type FlatProfile, type Proposals, type SamplerInDoubles } from "./proposals.js";

/** A set's mask and an element make one small integer. */
export const MOST_ELEMENTS_MASKED = 25;

/** Algorithm 5 by induction over a table of independent sets. The certifier is asked once for each pair. */
export class OptimumInDoubles implements SamplerInDoubles {
  readonly #certificates: Certificate[] = [];
  readonly #numbers = new Map<number, number>();
  readonly #arcs: (boolean | undefined)[][] = [];
  /** Row a holds, for each state, the optimum of the agents from a on. */
  #values = new Float64Array(0);
  #won = new Int32Array(0);

  constructor(private readonly certifier: Certifier) {}

  k(): number {
    return this.certifier.k;
  }

  cost(m: number, { size }: Reachable): number {
    return m * (10 + 2 * size);
  }

  propose(agents: FlatAgents, reachable: Reachable, profile: FlatProfile, into: Proposals): true {
    const { length, outcomes } = profile;
    this.#fillValues(agents, reachable, profile);
    let set = 0;
    for (let agent = 0, state = 0; agent < length; agent++) {
      const bid = this.#bestBid(agents, reachable, outcomes[agent]!, agent, state);
      this.#won[agent] = bid;
      if (bid < 0) continue;
      set |= 1 << agents.element[bid]!;
      state = reachable.next[reachable.rowOf[agents.element[bid]!]! + state]!;
    }
    for (let agent = 0; agent < length; agent++) {
      const bid = this.#won[agent]!;
      if (bid >= 0)
        into.add(agent, this.#numberOf(set, agents.element[bid]!), 1, agents.weight[bid]!);
    }
    return true;
  }

  #fillValues(agents: FlatAgents, reachable: Reachable, { length, outcomes }: FlatProfile): void {
    const { size } = reachable;
    this.#values = withRoomFor((length + 1) * size, this.#values);
    this.#won = withRoomFor(length, this.#won);
    const values = this.#values;
    for (let state = 0; state < size; state++) values[length * size + state] = 0;
    // The first agent's row is never read.
    for (let agent = length - 1; agent > 0; agent--) {
      const outcome = outcomes[agent]!;
      const after = (agent + 1) * size;
      for (let state = 0; state < size; state++) {
        values[agent * size + state] =
          outcome === ABSENT
            ? values[after + state]!
            : bestMove(agents, reachable, outcome, state, values, after);
      }
    }
  }

  /** The bid that the optimum gives this agent, or −1 for none. */
  #bestBid(
    agents: FlatAgents,
    { next, rowOf, size }: Reachable,
    outcome: number,
    agent: number,
    state: number,
  ): number {
    if (outcome === ABSENT) return -1;
    const after = (agent + 1) * size;
    let most = this.#values[after + state]!;
    let best = -1;
    const first = outcome * agents.mostBids;
    for (let bid = first; bid < first + agents.bids[outcome]!; bid++) {
      const reached = next[rowOf[agents.element[bid]!]! + state]!;
      const value = reached === NO_FIT ? 0 : agents.weight[bid]! + this.#values[after + reached]!;
      if (value <= most) continue;
      most = value;
      best = bid;
    }
    return best;
  }

  #numberOf(mask: number, element: number): number {
    const key = (mask << 5) | element;
    const known = this.#numbers.get(key);
    if (known !== undefined) return known;
    const set = range(MOST_ELEMENTS_MASKED).filter((member) => (mask >> member) & 1);
    const number = this.#certificates.length;
    this.#certificates.push({ set, element });
    this.#arcs.push([]);
    this.#numbers.set(key, number);
    return number;
  }

  blocks(earlier: number, later: number): boolean {
    const certificates = this.#certificates;
    return (this.#arcs[earlier]![later] ??= this.certifier.blocks(
      certificates[earlier]!,
      certificates[later]!,
    ));
  }
}
