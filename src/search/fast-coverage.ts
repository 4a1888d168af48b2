import type { FlatAgents } from "../domain/doubles/flat-agents.js";
import type { Reachable } from "../domain/doubles/reachable.js";
import { TRIVIAL_RATIO, type Coverage, type Milestone } from "./coverage.js";

/** Counts what a fast walk evaluates, in place. */
export class FastCoverage implements Coverage {
  evaluations = 0;
  trivial = 0;
  readonly reach = { elements: 0, rank: 0, outcomes: 0, randomAgents: 0 };
  readonly skipped = { tooLarge: 0, noPositiveOptimum: 0, notApplicable: 0 };
  readonly history: Milestone[] = [];
  #lowest = Infinity;

  addRatio(ratio: number): void {
    this.evaluations++;
    if (ratio >= TRIVIAL_RATIO) this.trivial++;
    if (ratio >= this.#lowest * (1 - 1e-5)) return;
    this.#lowest = ratio;
    this.history.push({ evaluations: this.evaluations, ratio });
  }

  addShape(agents: FlatAgents, { elements, rank }: Reachable): void {
    const { reach } = this;
    let randomAgents = 0;
    for (let group = 0; group < agents.groups; group++) {
      let bidding = 0;
      for (let i = 0; i < agents.outcomes[group]!; i++)
        if (agents.bids[group * agents.mostOutcomes + i]! > 0) bidding++;
      // The outcomes without a bid are all one.
      const outcomes = Math.min(agents.outcomes[group]!, bidding + 1);
      if (outcomes > 1) randomAgents += agents.count[group]!;
      reach.outcomes = Math.max(reach.outcomes, outcomes);
    }
    reach.randomAgents = Math.max(reach.randomAgents, randomAgents);
    reach.elements = Math.max(reach.elements, elements);
    reach.rank = Math.max(reach.rank, rank);
  }

  get plain(): Coverage {
    const { evaluations, trivial, reach, skipped } = this;
    return { evaluations, trivial, reach: { ...reach }, skipped: { ...skipped } };
  }
}
