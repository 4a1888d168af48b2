import * as fc from "fast-check";
import { mostOffersToGenerate } from "../domain/core/optimum.js";
import { systemArbitraryOf, withType, type Family } from "../domain/families/family.js";
import {
  INSTANCE_VERSION,
  type AgentJson,
  type Builder,
  type Instance,
  type InstanceJson,
} from "../domain/families/instance.js";
import { agentsDraft } from "../domain/generators/agents.js";
import { manyAgents } from "../domain/generators/many-agents.js";
import { fromChance, type Arbitrary } from "../domain/generators/pieces.js";
import { isIid, type Model } from "../domain/models/all.js";
import { seededChance } from "../math/chance.js";
import type { Generation } from "./generation.js";
import { SMALL, type Rung } from "./ladder.js";
import { neighbourhoods } from "./scope.js";
import type { Task } from "./task.js";

type AgentsFor = (elements: readonly string[]) => InstanceJson["agents"];

export function systemsOf(family: Family, rung = SMALL): Arbitrary<InstanceJson> {
  return systemArbitraryOf(family, fc, rung.elements).map((system) => ({
    version: INSTANCE_VERSION,
    system,
  }));
}

/** Small agents suit `model`'s exact evaluation. */
export function agentsOn(rung: Rung, model?: Model): Arbitrary<AgentsFor> {
  if (rung === SMALL) return agentsDraft(fc, isIid(model));
  return fromChance(fc, (chance) => String(chance.below(2 ** 31))).map(
    (seed) => (elements) => manyAgents(seededChance(seed), elements, rung.agents),
  );
}

/** Instances of a family in their file form. */
export function instancesOf(
  family: Family,
  build: Builder,
  model?: Model,
  rung = SMALL,
): Arbitrary<InstanceJson> {
  return fc.tuple(systemsOf(family, rung), agentsOn(rung, model)).map(([json, agentsFor]) => {
    const built = build(json);
    let offersLeft = rung === SMALL ? Infinity : mostOffersToGenerate(built);
    const agents = agentsFor(built.system.elements)?.flatMap((agent): AgentJson[] => {
      const offers = Math.max(1, Object.keys(agent.weights ?? {}).length);
      const count = Math.min(Number(agent.count ?? 1), Math.max(0, Math.ceil(offersLeft / offers)));
      offersLeft -= count * offers;
      return count < 1 ? [] : [count < Number(agent.count) ? { ...agent, count } : agent];
    });
    return { ...json, agents };
  });
}

/** The instances of a family that one law is checked on. */
export function ordinaryInstances(
  { family, build }: { family: Family; build: Builder },
  { law, model }: Pick<Task, "law" | "model">,
): Generation["instances"] {
  return (rung) =>
    law.about === "system" ? systemsOf(family, rung) : instancesOf(family, build, model, rung);
}

/** Agents for a system that came without any. In a large one, a few bid where elements compete. */
export function withAgents(
  json: InstanceJson,
  { system }: Instance,
  { seed, model }: Task,
): Generation["instances"] {
  const corners = system.elements.length > 8 && [
    ...neighbourhoods(system, seededChance(seed, "corners"), 12),
  ];
  const pools = corners
    ? corners.map(({ nearby, circuit = [] }) =>
        nearby.slice(0, Math.min(8, circuit.length + 3)).map((e) => system.elements[e]!),
      )
    : [system.elements.slice(0, 8)];
  return (rung) =>
    fc
      .tuple(
        fc.constantFrom(...(rung === SMALL ? pools : [system.elements])),
        agentsOn(rung, model),
      )
      .map(([pool, agentsFor]) => ({ ...json, agents: agentsFor(pool) }));
}

export function* everySystem(family: Family, most: number): Generator<InstanceJson> {
  for (let size = 1; size <= most; size++) {
    for (const fields of family.every!(size))
      yield { version: INSTANCE_VERSION, system: withType(family, fields) };
  }
}
