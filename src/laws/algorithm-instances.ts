import * as fc from "fast-check";
import type { AlgorithmSetting } from "../domain/algorithms/api.js";
import type { System } from "../domain/core/system.js";
import type { Family } from "../domain/families/family.js";
import type { Builder, Instance, InstanceJson } from "../domain/families/instance.js";
import type { Arbitrary } from "../domain/generators/pieces.js";
import { isIid } from "../domain/models/all.js";
import type { JsonObject } from "../input/field.js";
import { between, oneOf, seededChance, shuffled, someOf, type Chance } from "../math/chance.js";
import { range } from "../math/lists.js";
import { whyNotFor, type CheckedAlgorithm } from "./algorithm-subject.js";
import type { Generation } from "./generated.js";
import { agentsOn, systemsOf, withAgents } from "./instances.js";
import { SMALL, type Rung } from "./ladder.js";
import type { Task } from "./task.js";

type GeneratedAgents = NonNullable<InstanceJson["agents"]>;

/** Instances inside an algorithm's setting, from families that each have some systems in it. */
export function instancesInSetting(
  algorithm: CheckedAlgorithm,
  families: readonly Family[],
  build: Builder,
): Generation["instances"] {
  const fits = (json: InstanceJson): boolean => whyNotFor(algorithm, build(json)) === undefined;
  const systemsAt = (rung: Rung): Arbitrary<InstanceJson> =>
    fc.oneof(...families.map((family) => systemsOf(family, rung)));
  const small = systemsAt(SMALL).filter(fits);
  // Large systems may never fit, as where the rank must be 1. Then many agents meet a small one.
  const large = (rung: Rung): Arbitrary<InstanceJson> =>
    fc.tuple(systemsAt(rung), small).map(([wanted, spare]) => (fits(wanted) ? wanted : spare));
  return (rung) =>
    fc
      .tuple(
        rung === SMALL ? small : large(rung),
        fc.oneof(agentsOn(rung, algorithm.model), ranked(rung)),
      )
      .map(([json, agentsFor]) => {
        const { system } = build(json);
        return { ...json, agents: conformed(agentsFor(usable(system)) ?? [], system, algorithm) };
      });
}

/** The same for one system that came without agents. */
export function agentsInSetting(
  algorithm: CheckedAlgorithm,
  json: InstanceJson,
  instance: Instance,
  task: Task,
): Generation["instances"] {
  const { system } = instance;
  const ordinary = withAgents(json, instance, task);
  return (rung) =>
    fc
      .oneof(
        ordinary(rung).map(({ agents }) => agents),
        ranked(rung).map((agentsFor) => agentsFor(usable(system))),
      )
      .map((agents = []) => ({ ...json, agents: conformed(agents, system, algorithm) }));
}

/** The names of the elements that are no loops. */
function usable(system: System): string[] {
  return system.elements.filter((_, element) => system.isIndependent([element]));
}

const SCALES: readonly ((place: number) => number | string)[] = [
  (place) => place + 1,
  (place) => 1_000 + place,
  (place) => `1e${3 * place}`,
];

/** Single-minded agents of distinct weights, so that the optimum is unique and a ranking decides. */
function ranked(rung: Rung): Arbitrary<(elements: readonly string[]) => GeneratedAgents> {
  const draw = (chance: Chance, elements: readonly string[]): GeneratedAgents => {
    const count = rung === SMALL ? between(chance, 2, rung.agents) : rung.agents;
    const [wanted, scale] = [someOf(chance, elements, count), oneOf(chance, SCALES)];
    if (wanted.length === 0) return [];
    return shuffled(chance, range(count)).map((place, i) => ({
      weights: { [wanted[i % wanted.length]!]: scale(place) },
    }));
  };
  return fc
    .noShrink(fc.nat())
    .map((seed) => (elements) => draw(seededChance("ranked", seed), elements));
}

/** The agents, changed as little as it takes to be those that the setting is for. */
function conformed(
  agents: GeneratedAgents,
  system: System,
  algorithm: CheckedAlgorithm,
): GeneratedAgents {
  const setting: AlgorithmSetting = algorithm.setting ?? {};
  const { singleMinded, onePerElement, everyElementWanted } = setting;
  const firstWanted = ({ weights, outcomes = [] }: GeneratedAgents[number]): string | undefined =>
    [weights ?? {}, ...outcomes.map((outcome) => outcome.weights)].flatMap(Object.keys)[0];
  if (!onePerElement && !everyElementWanted)
    return singleMinded ? agents.map((agent) => wanting(agent, firstWanted(agent))) : agents;

  const free = new Set(usable(system));
  const singles = agents.flatMap(({ count = 1, ...agent }) =>
    range(Number(count)).map(() => agent),
  );
  // In iid any two arrivals may want the same element.
  const most = isIid(algorithm.model) ? 1 : everyElementWanted ? Infinity : singles.length;
  return range(singles.length > 0 ? Math.min(free.size, most) : 0).map((place) => {
    const agent = singles[place % singles.length]!;
    const own = firstWanted(agent);
    const [element] = own !== undefined && free.has(own) ? [own] : free;
    free.delete(element!);
    return wanting(agent, element, everyElementWanted ? 1 : undefined);
  });
}

/** The agent with each outcome's first weight moved to one element, or `least` where that is nothing. */
function wanting(
  agent: GeneratedAgents[number],
  element: string | undefined,
  least?: number,
): GeneratedAgents[number] {
  const moved = (weights: JsonObject): JsonObject => {
    const weight = Object.values(weights)[0] || least;
    return element === undefined || weight === undefined ? {} : { [element]: weight };
  };
  return agent.weights
    ? { ...agent, weights: moved(agent.weights) }
    : {
        ...agent,
        outcomes: agent.outcomes!.map(({ p, weights }) => ({ p, weights: moved(weights) })),
      };
}
