import type { AlgorithmSetting } from "../domain/algorithms/api.js";
import { whyNoGraph } from "../domain/algorithms/graph-setting.js";
import { isExclusive, isSingleMinded, whyOutside } from "../domain/algorithms/setting.js";
import type { System } from "../domain/core/system.js";
import type { Instance } from "../domain/families/instance.js";
import type { JsonObject } from "../input/field.js";
import { pluralize } from "../input/limits.js";
import { range } from "../math/lists.js";
import { isIid, type Model } from "../domain/models/all.js";

/** What the user holds a hunt to, joined with the setting that the algorithm declares. */
export interface Restrictions extends AlgorithmSetting {
  /** The one system, where only the agents vary. */
  readonly system?: JsonObject;
  readonly mostElements?: number;
}

/** The instances that one case of a hunt may visit. */
export interface Scope {
  readonly model: Model;
  /** The largest k of a system, and the number of agents. */
  readonly k: number;
  readonly m: number;
  readonly restrictions: Restrictions;
  readonly admits?: (instance: Instance) => boolean;
}

/** The elements that are no loops. */
export function usableElements(system: System): number[] {
  return range(system.elements.length).filter((element) => system.isIndependent([element]));
}

/** Unless the user sets the cap, it leaves room for an element an agent, and for a given system. */
export function mostElementsIn({ k, m, restrictions }: Scope, given = 0): number {
  const needed = isExclusive(restrictions) ? m : 0;
  return restrictions.mostElements ?? Math.max(8, k + 4, needed, given);
}

/** Why no instance at all can meet the restrictions, where that shows without a system. */
export function whyImpossible({ model, k, m, restrictions }: Scope): string | undefined {
  const { mostElements = Infinity, minAgents = 1, bipartite, simpleGraph } = restrictions;
  if (m < minAgents) return `the algorithm is for at least ${minAgents} agents`;
  if ((bipartite || simpleGraph) && k < 2) return "a graph's edges have k = 2, and --k is 1";
  if (!isExclusive(restrictions)) return undefined;
  if (isIid(model) && m > 1)
    return `in ${model} all agents are alike, so they cannot each have an element of their own`;
  return m > mostElements
    ? `${pluralize(m, "agent")} need an element each, and --elements allows ${mostElements}`
    : undefined;
}

/** Why a system is outside the scope, whatever its agents. */
export function whySystemOutside(scope: Scope, instance: Instance): string | undefined {
  const { model, k, m, restrictions } = scope;
  const { families, matroid, oneItem, maxK, mostElements = Infinity } = restrictions;
  const { system, certifier } = instance;
  if (certifier.k > k) return `it has k = ${certifier.k}, which --k rules out`;
  if (system.elements.length === 0) return "it has no element";
  if (system.elements.length > mostElements)
    return `it has ${pluralize(system.elements.length, "element")}, which --elements rules out`;
  const declared = whyOutside({ families, matroid, oneItem, maxK }, instance, model);
  if (declared) return `the algorithm ${declared}`;
  if (isExclusive(restrictions)) {
    const usable = usableElements(system).length;
    const has = `it has ${pluralize(usable, "element")} to assign`;
    if (usable < m) return `${has}, and ${pluralize(m, "agent")} need one each`;
    if (usable > m && restrictions.everyElementWanted)
      return `${has}, and the algorithm needs an agent for each, but m is ${m}`;
  }
  return whyNoGraph(restrictions, system);
}

/** Why an instance is outside the scope. */
export function whyInstanceOutside(scope: Scope, instance: Instance): string | undefined {
  const { model, m, restrictions } = scope;
  if (instance.agents.length !== m)
    return `it has ${pluralize(instance.agents.length, "agent")}, which --agents rules out`;
  const ofSystem = whySystemOutside(scope, instance);
  if (ofSystem) return ofSystem;
  const ofAgents = whyOutside(restrictions, instance, model);
  if (ofAgents) return `the hunt ${ofAgents}`;
  return scope.admits?.(instance) === false
    ? "the algorithm's setting.where refuses it"
    : undefined;
}

/** The restrictions in words, for a result: its verdict says nothing of instances outside them. */
export function restrictionNames(restrictions: Restrictions): string[] {
  const { mostElements } = restrictions;
  return [
    restrictions.system && "a fixed system",
    restrictions.matroid && "matroids",
    restrictions.oneItem && "one item",
    isSingleMinded(restrictions) && "single-minded agents",
    isExclusive(restrictions) && "one agent an element",
    restrictions.everyElementWanted && "every element wanted",
    restrictions.bipartite && "bipartite graphs",
    restrictions.simpleGraph && "simple graphs",
    restrictions.distinctWeights && "distinct weights",
    mostElements !== undefined && `up to ${pluralize(mostElements, "element")}`,
  ].filter((name) => typeof name === "string");
}
