import type { AlgorithmSetting } from "../../domain/algorithms/api.js";
import type { Loaded } from "../../formats/load.js";
import {
  whyImpossible,
  whyInstanceOutside,
  whySystemOutside,
  type Restrictions,
} from "../../search/restrictions.js";
import { InputError, quote } from "../../input/errors.js";
import type { JsonObject } from "../../input/field.js";
import { isIid } from "../../domain/models/all.js";
import { objectiveNamed } from "../../domain/objectives/all.js";
import type { HuntJob, HuntOptions } from "./job.js";
import type { HuntCase } from "./search.js";
import { open, type Input, type LoadedParts } from "../open.js";

/** What a hunt can be held to. An algorithm's declared setting applies besides. */
export interface HuntRestrictions {
  /** An instance whose system stays fixed, so that only the agents vary. It replaces `family`. */
  readonly system?: Input;
  /** Keeps the system of `from` fixed. */
  readonly keepSystem?: boolean;
  /** Each agent can value only one element. In `iid`, each outcome values at most one. */
  readonly singleMinded?: boolean;
  /** Single-minded, and no two agents want the same element. */
  readonly onePerElement?: boolean;
  /** The bundles are the edges of a bipartite graph. */
  readonly bipartite?: boolean;
  /** The bundles are the edges of a graph with no parallel edges. */
  readonly simpleGraph?: boolean;
  /** No two positive weights of an instance are equal. */
  readonly distinctWeights?: boolean;
  /** The most elements of a system. */
  readonly elements?: number;
}

/** The file whose system stays fixed, if any. */
export function openFixedSystem(
  options: HuntOptions,
  parts: LoadedParts,
  start: Loaded | undefined,
): Loaded | undefined {
  if (options.keepSystem && !start) throw new InputError("--keep-system needs --from");
  if (options.system === undefined) return options.keepSystem ? start : undefined;
  if (start)
    throw new InputError(
      "--system does not go with --from; --keep-system fixes that file's system",
    );
  return open(options.system, { ...options, k: undefined }, parts);
}

/** `options.system` must have been opened, so that threads need not read the file again. */
export function restrictionsOf(options: HuntOptions, setting: AlgorithmSetting = {}): Restrictions {
  return {
    ...setting,
    system: (options.system as JsonObject | undefined)?.system as JsonObject | undefined,
    singleMinded: options.singleMinded || setting.singleMinded,
    onePerElement: options.onePerElement || setting.onePerElement,
    bipartite: options.bipartite,
    simpleGraph: options.simpleGraph,
    distinctWeights: options.distinctWeights,
    mostElements: options.elements,
  };
}

/** Refuses a case that no instance can meet. */
export function requirePossible(job: HuntJob, cases: readonly HuntCase[], fixed?: Loaded): void {
  const { family, model, algorithm, objective, restrictions } = job;
  if (fixed && fixed.instance.family !== family.name)
    throw new InputError(`${fixed.name}: ${otherFamily(fixed, job)}`);
  if (restrictions.families && !restrictions.families.includes(family.name))
    throw new InputError(
      `${algorithm.name} is for the family ${restrictions.families.join(" or ")}, and the hunt is in ${family.name}`,
    );
  if ((restrictions.bipartite || restrictions.simpleGraph) && !job.hasBundles())
    throw new InputError(
      `--bipartite and --simple-graph are for bundles of items, which the family ${family.name} does not have`,
    );
  for (const { k, m } of cases) {
    if (objectiveNamed(objective).awards && isIid(model) && m > 1)
      throw new InputError(
        `the objective ${quote(objective!)} needs one optimal assignment, and in ${model} the agents are alike`,
      );
    const scope = job.searchOptions(k, m);
    const reason = whyImpossible(scope);
    if (reason) throw new InputError(`the restrictions cannot be met: ${reason}`);
    const ofSystem = fixed && whySystemOutside(scope, fixed.instance);
    if (ofSystem) throw new InputError(`${fixed.name}: ${ofSystem}`);
  }
}

/** Refuses an instance from which no case can start. */
export function requireStart(job: HuntJob, cases: readonly HuntCase[], start: Loaded): void {
  const { instance, name } = start;
  if (instance.family !== job.family.name)
    throw new InputError(`${name}: ${otherFamily(start, job)}`);
  const ofItsSize = cases.filter(({ m }) => m === instance.agents.length);
  const reasons = (ofItsSize.length > 0 ? ofItsSize : cases).map(({ k, m }) =>
    whyInstanceOutside(job.searchOptions(k, m), instance),
  );
  if (reasons.every(Boolean)) throw new InputError(`${name}: ${reasons.at(-1)!}`);
  job.posed(instance);
}

function otherFamily({ instance }: Loaded, { family }: HuntJob): string {
  return `it is of the family ${instance.family}, and the hunt is in ${family.name}`;
}
