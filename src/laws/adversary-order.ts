import type { Instance } from "../domain/families/instance.js";
import { hasListedOrder } from "../domain/models/all.js";
import { estimateRunCount } from "../evaluate/exact.js";
import {
  reorderAgents,
  worstOrder,
  type InstanceWithAwards,
  type WorstOrder,
} from "../evaluate/worst-order.js";
import { showCount } from "../input/limits.js";
import { ifItFits } from "../run/too-large.js";
import type { CheckedAlgorithm } from "./algorithm-subject.js";
import type { Context } from "./law.js";
import { MOST_RUNS } from "./run-cost.js";
import type { Premise } from "./verdict.js";

export function orderPremise({ listings, isExhaustive }: WorstOrder): Premise {
  const id = "order-worst";
  const tried = showCount(listings);
  if (isExhaustive)
    return { id, verdict: "proved", note: `all ${tried} distinct orders were evaluated exactly` };
  const note = `this is the worst of ${tried} orders that a search tried, so the ratio is an upper bound`;
  return { id, verdict: "supported", note };
}

/** Whether every run can be played in every order that the adversary has. */
export function canTryEveryOrder(
  algorithm: CheckedAlgorithm,
  instance: Instance,
  { chance, role }: Context,
): boolean {
  if (!hasListedOrder(algorithm.model)) return true;
  const orders = instance.agents.reduce((count, _, i) => count * (i + 1), 1);
  const runs =
    ifItFits(() => estimateRunCount(algorithm.on(instance).experiment, chance)) ?? Infinity;
  return orders * runs <= MOST_RUNS[role];
}

/** The agents in the order that is worst for the algorithm. `isWorst` is false where an order was left untried. */
export function inWorstOrder(
  algorithm: CheckedAlgorithm,
  problem: InstanceWithAwards,
  context: Context,
): { problem: InstanceWithAwards; isWorst: boolean } {
  const { evidence, role, search, seed } = context;
  if (!hasListedOrder(algorithm.model)) return { problem, isWorst: true };
  const isWorthSearch = role === "alone" && !search;
  const worst =
    (isWorthSearch || canTryEveryOrder(algorithm, problem, context)) &&
    ifItFits(() => worstOrder(problem, (listed) => algorithm.on(listed), seed));
  if (!worst) {
    const note = "instances with too many orders to try were taken as listed";
    evidence.addPremise({ id: "order-worst", verdict: "supported", note });
    return { problem, isWorst: false };
  }
  evidence.addPremise(orderPremise(worst));
  return { problem: reorderAgents(problem, worst.listing), isWorst: worst.isExhaustive };
}
