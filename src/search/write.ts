import { isExclusive } from "../domain/algorithms/setting.js";
import type { FlatAgents } from "../domain/doubles/flat-agents.js";
import type { InstanceJson } from "../domain/families/instance.js";
import { range, total } from "../math/lists.js";
import { toJson, type NamedDistribution } from "./candidate.js";
import { type Restrictions } from "./restrictions.js";
import type { GroundSet } from "./ground-set.js";

/** Enough that the rounding moves a ratio by about 1e-9 at most. */
const DIGITS = 9;

/** The agents in the file form, with their weights in this unit. */
export function writeInstance(
  agents: FlatAgents,
  ground: GroundSet,
  restrictions: Restrictions,
  unit: number,
): InstanceJson {
  const outcomesOf = (group: number): number[] =>
    range(agents.outcomes[group]!).map((i) => group * agents.mostOutcomes + i);
  const bidsOf = (outcome: number): number[] =>
    range(agents.bids[outcome]!).map((i) => outcome * agents.mostBids + i);
  const groups = range(agents.groups);
  const wanted = groups.map((group) =>
    outcomesOf(group)
      .flatMap(bidsOf)
      .map((bid) => agents.element[bid]!),
  );
  const hasOwn = isExclusive(restrictions);
  const used = hasOwn ? wanted.map(([element]) => element!) : [...new Set(wanted.flat())];
  const { system, names } = ground.write(used);

  const seen = new Set<number>();
  const weightOf = (bid: number): number => {
    let weight = Number((agents.weight[bid]! / unit).toPrecision(DIGITS));
    while (restrictions.distinctWeights && seen.has(weight))
      weight = Number((weight * (1 + 10 ** (1 - DIGITS))).toPrecision(DIGITS));
    seen.add(weight);
    return weight;
  };
  const distributionOf = (group: number): NamedDistribution => {
    const nameOf = (bid: number): string =>
      names[hasOwn ? group : used.indexOf(agents.element[bid]!)]!;
    const all = outcomesOf(group);
    const idle = total(all.map((outcome) => (agents.bids[outcome] === 0 ? agents.p[outcome]! : 0)));
    const bidding = all
      .filter((outcome) => agents.bids[outcome]! > 0)
      .map((outcome) => ({
        probability: agents.p[outcome]!,
        weights: new Map(bidsOf(outcome).map((bid) => [nameOf(bid), weightOf(bid)])),
      }));
    return idle > 0 ? [...bidding, { probability: idle, weights: new Map() }] : bidding;
  };
  const listed = groups.flatMap((group) => {
    const distribution = distributionOf(group);
    return range(agents.count[group]!).map(() => distribution);
  });
  return toJson({ system, agents: listed }, names, DIGITS);
}
