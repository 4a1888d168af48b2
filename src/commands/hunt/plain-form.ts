// Shrinking and rounding leave an instance with traces of the search. These remove them.
import type { InstanceJson } from "../../domain/families/instance.js";
import { isObject, type JsonObject } from "../../input/field.js";
import { parseNumber, writeNumber } from "../../input/numbers.js";
import { Fraction } from "../../math/fraction.js";
import { groupBy } from "../../math/lists.js";

export function withEqualOutcomesJoined(json: InstanceJson): InstanceJson {
  const agents = json.agents?.map((agent) => {
    if (!agent.outcomes) return agent;
    const equal = groupBy(agent.outcomes, ({ weights }) => JSON.stringify(weights));
    const outcomes = [...equal.values()].map((group) => {
      const p = Fraction.sum(group.map((outcome) => parseNumber(String(outcome.p))));
      return group.length === 1 ? group[0]! : { ...group[0]!, p: writeNumber(p) };
    });
    return { ...agent, outcomes };
  });
  return { ...json, agents };
}

/** Names each bundle by its items, with a number where several have the same. */
export function withBundlesNamedByItems(json: InstanceJson): InstanceJson {
  const { edges } = json.system;
  if (!isObject(edges)) return json;
  const names = new Map<string, string>();
  const taken = new Set<string>();
  for (const [old, items] of Object.entries(edges)) {
    const stem = (items as readonly string[]).join("");
    let name = stem;
    for (let copy = 2; taken.has(name); copy++) name = `${stem}${copy}`;
    taken.add(name);
    names.set(old, name);
  }
  const renamed = <Value>(record: Readonly<Record<string, Value>>): Record<string, Value> =>
    Object.fromEntries(Object.entries(record).map(([old, value]) => [names.get(old)!, value]));
  const agents = json.agents?.map((agent) =>
    agent.outcomes
      ? {
          ...agent,
          outcomes: agent.outcomes.map((one) => ({ ...one, weights: renamed(one.weights) })),
        }
      : { ...agent, weights: renamed(agent.weights!) },
  );
  return { ...json, system: { ...json.system, edges: renamed(edges) as JsonObject }, agents };
}
