import type { InstanceJson } from "../domain/families/instance.js";
import { varyOffers, type NamedOffer } from "../domain/generators/vary-bids.js";
import type { Chance } from "../math/chance.js";
import { groupBy } from "../math/lists.js";
import type { Case } from "./task.js";

/**
 * Changes the bids of a case step by step, and keeps each change that leaves the measured k or γ no
 * further from its claim. `measure` gives undefined to end the climb.
 */
export function climb(
  start: Case,
  steps: number,
  chance: Chance,
  measure: (json: InstanceJson) => Case | undefined,
): void {
  const { elements } = start.instance.system;
  let offers = offersIn(start);
  let slack = Infinity;
  for (let step = 0; step < steps; step++) {
    let next = offers;
    for (let moves = step === 0 ? 0 : 1 + chance.below(2); moves > 0; moves--)
      next = varyOffers(next, elements, chance);
    const seen = measure({ ...start.json, agents: agentsOf(next) });
    if (!seen) return;
    if (seen.evidence.leastSlack <= slack) [offers, slack] = [next, seen.evidence.leastSlack];
  }
}

/** The weights of each agent's first outcome. */
function offersIn({ instance }: Case): NamedOffer[] {
  return instance.agents.flatMap(([outcome], agent) =>
    [...outcome!.weights.byElement].map(([element, weight]) => ({
      agent,
      element: instance.system.elements[element]!,
      weight: Number(weight.toNumber().toPrecision(12)),
    })),
  );
}

function agentsOf(offers: readonly NamedOffer[]): InstanceJson["agents"] {
  const inOrder = offers.toSorted((a, b) => a.agent - b.agent);
  return [...groupBy(inOrder, ({ agent }) => agent).values()].map((own) => ({
    weights: Object.fromEntries(own.map(({ element, weight }) => [element, weight])),
  }));
}
