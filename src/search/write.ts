import { isDeepStrictEqual } from "node:util";
import { isExclusive } from "../domain/algorithms/setting.js";
import { FlatAgents } from "../domain/doubles/flat-agents.js";
import {
  INSTANCE_VERSION,
  type AgentJson,
  type InstanceJson,
} from "../domain/families/instance.js";
import { parseNumber, writeNumber } from "../input/numbers.js";
import { Fraction } from "../math/fraction.js";
import { perObject, range, total } from "../math/lists.js";
import type { GroundSet } from "./ground-set.js";
import type { Restrictions } from "./restrictions.js";
/** An agent's outcomes in doubles. What their chances leave of 1 is an outcome with no bid. */
export type RoughAgent = readonly {
  readonly p: number;
  readonly bids: readonly (readonly [element: string, weight: number])[];
}[];

/** The agents in the file form, with their numbers rounded to so many digits. Equal neighbours get a count. */
export function writeAgents(
  agents: readonly RoughAgent[],
  digits: number,
  areDistinct = false,
): AgentJson[] {
  const rounded = (value: number): number => Number(value.toPrecision(digits));
  const seen = new Set<number>();
  const weightOf = (given: number): number => {
    let weight = rounded(given);
    while (areDistinct && seen.has(weight)) weight = rounded(weight * (1 + 10 ** (1 - digits)));
    seen.add(weight);
    return weight;
  };
  const agentOf = perObject((given: RoughAgent): AgentJson => {
    const idle = 1 - total(given.map(({ p }) => p));
    const outcomes = idle > 1e-12 ? [...given, { p: idle, bids: [] }] : given;
    const weights = outcomes.map(({ bids }) =>
      Object.fromEntries(bids.map(([element, weight]) => [element, weightOf(weight)])),
    );
    if (outcomes.length === 1) return { weights: weights[0]! };
    // The likeliest outcome takes what the rounding leaves.
    const likeliest = outcomes.reduce((best, { p }, i) => (p > outcomes[best]!.p ? i : best), 0);
    const others = outcomes.map(({ p }, i) =>
      parseNumber(String(i === likeliest ? 0 : rounded(p))),
    );
    const chances = others.with(likeliest, Fraction.ONE.minus(Fraction.sum(others)));
    return { outcomes: chances.map((p, i) => ({ p: writeNumber(p), weights: weights[i]! })) };
  });
  const written = agents.map(agentOf);
  const firsts = [...written.keys()].filter((i) => !isDeepStrictEqual(written[i], written[i - 1]));
  return firsts.map((first, i) => {
    const count = (firsts[i + 1] ?? written.length) - first;
    return { ...(count > 1 && { count }), ...written[first] };
  });
}

/** Enough that the rounding moves a ratio by about 1e-9 at most. */
const DIGITS = 9;

/** An annealer's agents in the file form, with their weights in this unit. */
export function writeInstance(
  agents: FlatAgents,
  ground: GroundSet,
  restrictions: Restrictions,
  unit: number,
): InstanceJson {
  const biddingOf = (group: number): number[] =>
    range(agents.outcomes[group]!)
      .map((i) => group * agents.mostOutcomes + i)
      .filter((outcome) => agents.bids[outcome]! > 0);
  const bidsOf = (outcome: number): number[] =>
    range(agents.bids[outcome]!).map((i) => outcome * agents.mostBids + i);
  const groups = range(agents.groups);
  const wanted = groups.map((group) =>
    biddingOf(group)
      .flatMap(bidsOf)
      .map((bid) => agents.element[bid]!),
  );
  const hasOwn = isExclusive(restrictions);
  const used = hasOwn ? wanted.map(([element]) => element!) : [...new Set(wanted.flat())];
  const { system, names } = ground.write(used);
  const listed = groups.flatMap((group) => {
    const nameOf = (bid: number): string =>
      names[hasOwn ? group : used.indexOf(agents.element[bid]!)]!;
    const agent: RoughAgent = biddingOf(group).map((outcome) => ({
      p: agents.p[outcome]!,
      bids: bidsOf(outcome).map((bid) => [nameOf(bid), agents.weight[bid]! / unit]),
    }));
    return range(agents.count[group]!).map(() => agent);
  });
  return {
    version: INSTANCE_VERSION,
    system,
    agents: writeAgents(listed, DIGITS, restrictions.distinctWeights),
  };
}
