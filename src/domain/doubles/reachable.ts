import { withRoomFor } from "../../math/typed-arrays.js";
import type { FlatAgents } from "./flat-agents.js";
import { NO_FIT, type StateTable } from "./state-table.js";

/**
 * The states that some agents can reach, numbered from 0 in the order in which the groups reach
 * them. They are few even where the table is large. It depends on the bids' elements, and not on
 * the numbers.
 */
export class Reachable {
  size = 0;
  /** The size of the largest set that was met. */
  rank = 0;
  /** `before[g]` states can be reached by the groups before g. */
  readonly before: Int32Array;
  /** The elements that are bid on. */
  elements = 0;
  /** At `rowOf[element] + state`: the state after taking it, or `NO_FIT`. */
  next = new Int32Array(256);
  readonly rowOf: Int32Array;
  readonly #wanted: Int32Array;
  readonly #states: Int32Array;
  readonly #depth: Int32Array;
  readonly #numberOf: Int32Array;

  constructor(
    private readonly table: StateTable,
    mostGroups: number,
  ) {
    this.before = new Int32Array(mostGroups + 1);
    this.rowOf = new Int32Array(table.elements).fill(NO_FIT);
    this.#wanted = new Int32Array(table.elements);
    this.#states = new Int32Array(table.states);
    this.#depth = new Int32Array(table.states);
    this.#numberOf = new Int32Array(table.states).fill(NO_FIT);
  }

  explore(agents: FlatAgents): void {
    for (let i = 0; i < this.size; i++) this.#numberOf[this.#states[i]!] = NO_FIT;
    for (let i = 0; i < this.elements; i++) this.rowOf[this.#wanted[i]!] = NO_FIT;
    this.#states[0] = this.table.start;
    this.#numberOf[this.table.start] = 0;
    this.size = 1;
    this.rank = 0;
    this.elements = 0;
    for (let group = 0; group < agents.groups; group++) {
      this.before[group] = this.size;
      // Each further agent of the group goes on from the states that the last one added.
      for (let left = agents.count[group]!, first = 0; left > 0 && first < this.size; left--) {
        const end = this.size;
        this.#extend(agents, group, first, end);
        first = end;
      }
    }
    this.before[agents.groups] = this.size;
    this.#writeRows();
  }

  /** Whether some element that is bid on still fits. */
  isOpen(state: number): boolean {
    for (let row = 0; row < this.elements; row++)
      if (this.next[row * this.size + state] !== NO_FIT) return true;
    return false;
  }

  #extend(agents: FlatAgents, group: number, first: number, end: number): void {
    const { next, elements } = this.table;
    const firstOutcome = group * agents.mostOutcomes;
    for (let outcome = firstOutcome; outcome < firstOutcome + agents.outcomes[group]!; outcome++) {
      const firstBid = outcome * agents.mostBids;
      for (let bid = firstBid; bid < firstBid + agents.bids[outcome]!; bid++) {
        const element = agents.element[bid]!;
        if (this.rowOf[element] === NO_FIT) {
          this.rowOf[element] = 0;
          this.#wanted[this.elements++] = element;
        }
        for (let i = first; i < end; i++) {
          const state = next[this.#states[i]! * elements + element]!;
          if (state !== NO_FIT) this.#visit(state, this.#depth[i]! + 1);
        }
      }
    }
  }

  #visit(state: number, depth: number): void {
    if (depth > this.rank) this.rank = depth;
    if (this.#numberOf[state] !== NO_FIT) return;
    this.#numberOf[state] = this.size;
    this.#depth[this.size] = depth;
    this.#states[this.size++] = state;
  }

  /** A step out of the reachable states is one that no run makes, so it can count as no fit. */
  #writeRows(): void {
    const { size, table } = this;
    this.next = withRoomFor(size * this.elements, this.next);
    for (let row = 0; row < this.elements; row++) {
      const element = this.#wanted[row]!;
      this.rowOf[element] = row * size;
      for (let i = 0; i < size; i++) {
        const state = table.next[this.#states[i]! * table.elements + element]!;
        this.next[row * size + i] = state === NO_FIT ? NO_FIT : this.#numberOf[state]!;
      }
    }
  }
}

/** The most that an agent with this outcome and those after it get. `values[at + s]` is theirs in state s. */
export function bestMove(
  agents: FlatAgents,
  { next, rowOf }: Reachable,
  outcome: number,
  state: number,
  values: Float64Array,
  at: number,
): number {
  let best = values[at + state]!;
  const first = outcome * agents.mostBids;
  for (let bid = first, end = first + agents.bids[outcome]!; bid < end; bid++) {
    const after = next[rowOf[agents.element[bid]!]! + state]!;
    if (after === NO_FIT) continue;
    const value = agents.weight[bid]! + values[at + after]!;
    if (value > best) best = value;
  }
  return best;
}

/** An expected weight in doubles. It allocates only when it meets a larger instance than before. */
export interface MeanInDoubles {
  /** About how many steps `of` takes. It may be Infinity. */
  cost(agents: FlatAgents, reachable: Reachable): number;
  of(agents: FlatAgents, reachable: Reachable): number;
}
