import { existsSync } from "node:fs";
import type { AlgorithmDefinition } from "../domain/algorithms/algorithm.js";
import { withParameters, DEFAULT_ALGORITHM, requireModel } from "../domain/algorithms/all.js";
import type { Algorithm } from "../domain/algorithms/api.js";
import { definitionFor } from "../domain/algorithms/define.js";
import { whyOutside } from "../domain/algorithms/setting.js";
import { evaluationOf, type Evaluation } from "../evaluate/experiment.js";
import type { Instance } from "../domain/families/instance.js";
import { FieldError, PlacedError, InputError, quote } from "../input/errors.js";
import { auditedTemplate } from "../laws/audit.js";
import { withCheckedSampler } from "../laws/profiles.js";
import type { Model } from "../domain/models/all.js";
import { NotApplicable } from "../domain/objectives/objective.js";
import { byPlaying, type Evaluator } from "../plugins/evaluator.js";
import { builtInAlgorithm, NAMED_ALGORITHMS } from "../reference/published/all.js";

/** An algorithm in one model, ready to meet instances. */
export interface LoadedAlgorithm extends AlgorithmDefinition, Evaluator {
  /** Throws `NotApplicable` on an instance outside its setting. The other methods take that for granted. */
  requireSetting(instance: Instance): void;
}

/** `algorithm` is a built-in one's name, a file's path, or a function. */
interface AlgorithmOptions {
  readonly model: Model;
  readonly algorithm?: string | Algorithm;
  readonly param?: Readonly<Record<string, string | number>>;
}

/** A worker thread audits nothing, so it loads the user's file only once. */
export async function loadAlgorithm(
  { model, algorithm: given = DEFAULT_ALGORITHM, param }: AlgorithmOptions,
  purpose: "judging" | "working" = "judging",
): Promise<LoadedAlgorithm> {
  const definition = withParameters(await loadDefinition(given), param);
  const needsCopies = typeof given === "string" && definition.isUserSupplied && !definition.rule;
  if (!needsCopies || purpose === "working") return loaded(definition, model);
  const { freshCopies } = await import("../plugins/load.js");
  const copies = (await freshCopies(given)).map(
    (copy) => withParameters(definitionFor(copy), param).start,
  );
  return loaded(definition, model, copies);
}

export async function loadDefinition(given: string | Algorithm): Promise<AlgorithmDefinition> {
  const listed = builtInAlgorithm(given);
  if (listed) return listed;
  if (typeof given !== "string") {
    const definition = definitionFor(given);
    return {
      ...definition,
      name: (!definition.rule && definition.name) || "the algorithm",
      isUserSupplied: true,
    };
  }
  if (/^[\w-]+$/.test(given) && !existsSync(given)) {
    const names = NAMED_ALGORITHMS.map(({ name }) => name).join(", ");
    throw new InputError(`${quote(given)} is neither a file nor one of the algorithms ${names}`);
  }
  if (given.endsWith(".json"))
    return (await import("./guarantee/best/load-policy.js")).loadPolicy(given);
  const { loadDefault } = await import("../plugins/load.js");
  try {
    return { ...definitionFor(await loadDefault(given)), name: given, isUserSupplied: true };
  } catch (error) {
    throw error instanceof FieldError ? new PlacedError(`${given}: ${error.message}`) : error;
  }
}

function loaded(
  definition: AlgorithmDefinition,
  model: Model,
  copies: unknown[] = [],
): LoadedAlgorithm {
  requireModel(definition, model);
  const requireSetting = (instance: Instance): void => {
    const reason = definition.setting && whyOutside(definition.setting, instance, model);
    if (reason) throw new NotApplicable(`${definition.name} ${reason}`);
  };
  if (!definition.rule)
    return { ...definition, requireSetting, ...byPlaying(definition, model, copies) };
  const guarded = (instance: Instance): Instance =>
    instance.sampler.isUserSupplied ? withCheckedSampler(instance) : instance;
  const on = (instance: Instance): Evaluation => evaluationOf(guarded(instance), model, definition);
  return {
    ...definition,
    requireSetting,
    on,
    audited: (instance) =>
      definition.usesCertifier
        ? auditedTemplate(guarded(instance), model, definition)
        : { ...on(instance), grounds: () => ({ premises: [] }) },
  };
}
