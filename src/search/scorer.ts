import type { Capacity, FlatAgents } from "../domain/doubles/flat-agents.js";
import { OfflineValue, profilesOf } from "../domain/doubles/offline-value.js";
import { Reachable, type MeanInDoubles } from "../domain/doubles/reachable.js";
import type { StateTable } from "../domain/doubles/state-table.js";

/** The most steps of one evaluation. */
const MOST_COST = 400_000;
/** Whatever is found must be confirmed, and exact arithmetic solves each profile by itself. */
const MOST_SOLVING_COST = 5_000;

/** E[ALG]/E[OPT] in doubles, on one table. */
export class Scorer {
  readonly reachable: Reachable;
  /** The steps that an evaluation of the prepared shape takes. */
  cost = 0;
  /** E[OPT] of the last evaluation. */
  optimum = 0;
  readonly #offline: OfflineValue;

  constructor(
    table: StateTable,
    capacity: Capacity,
    private readonly online: MeanInDoubles,
  ) {
    this.reachable = new Reachable(table, capacity.groups);
    this.#offline = new OfflineValue(capacity);
  }

  /** Call it whenever more than the numbers changed. False where the shape is too large. */
  prepare(agents: FlatAgents): boolean {
    const { reachable } = this;
    reachable.explore(agents);
    this.cost = this.online.cost(agents, reachable) + this.#offline.cost(agents, reachable);
    return (
      this.cost <= MOST_COST && (reachable.rank <= 1 || solvingCost(agents) <= MOST_SOLVING_COST)
    );
  }

  /** NaN where the optimum is 0. */
  ratio(agents: FlatAgents): number {
    this.optimum = this.#offline.of(agents, this.reachable);
    return this.online.of(agents, this.reachable) / this.optimum;
  }
}

/** As `solvingCost` of the exact E[OPT] counts it. */
function solvingCost(agents: FlatAgents): number {
  let offers = 0;
  for (let group = 0; group < agents.groups; group++) {
    let widest = 1;
    for (let i = 0; i < agents.outcomes[group]!; i++)
      widest = Math.max(widest, agents.bids[group * agents.mostOutcomes + i]!);
    offers += widest * agents.count[group]!;
  }
  return profilesOf(agents) * (offers <= 12 ? 1 : (offers / 12) ** 1.5);
}
