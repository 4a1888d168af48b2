import { MOST_OFFERS_RELAXED } from "../../domain/core/optimum.js";
import {
  relisted,
  worstOrder,
  type PosedInstance,
  type WorstOrder,
} from "../../evaluate/worst-order.js";
import type { Instance } from "../../domain/families/instance.js";
import { InputError } from "../../input/errors.js";
import { showCount } from "../../input/limits.js";
import { definitionOf, isIid, modelsWhere, type Model } from "../../domain/models/all.js";
import { listedOrder, type ModelDefinition } from "../../domain/models/model.js";
import { withObjective } from "../../domain/objectives/all.js";
import { NotApplicable } from "../../domain/objectives/objective.js";
import { DEFAULTS } from "../../options/common.js";
import { isPastLp } from "../huge-input.js";
import type { LoadedAlgorithm } from "../load-algorithm.js";
import type { RatioOptions } from "./job.js";

/** The instance as a ratio is measured on it: with the objective's awards, and in the order that is asked for. */
export function poseProblem(
  name: string,
  instance: Instance,
  algorithm: LoadedAlgorithm,
  { model, objective, order, seed = DEFAULTS.seed }: RatioOptions,
): { problem: PosedInstance; worst?: WorstOrder } {
  if (order === "worst") requireListedOrder(model);
  if (algorithm.usesCertifier && !instance.sampler.isUserSupplied && isPastLp(instance)) {
    const limit = showCount(MOST_OFFERS_RELAXED);
    throw new InputError(
      `${name}: the template solves an LP at each arrival, and the weights are past an LP's limit of ${limit}`,
    );
  }
  try {
    algorithm.requireSetting(instance);
    const problem = withObjective(instance, model, objective);
    if (order !== "worst") return { problem };
    const worst = worstOrder(problem, (listed) => algorithm.on(listed), seed);
    return { problem: relisted(problem, worst.listing), worst };
  } catch (error) {
    throw error instanceof NotApplicable
      ? new NotApplicable(`${name}: ${error.message}`, { cause: error })
      : error;
  }
}

function requireListedOrder(model: Model): void {
  const followsList = ({ arrange, isIid: isMixed }: ModelDefinition): boolean =>
    arrange === listedOrder && !isMixed;
  if (followsList(definitionOf(model))) return;
  const reason = isIid(model) ? "its arrivals are all alike" : "it sets the order itself";
  throw new InputError(
    `--order worst does not go with the model ${model}, since ${reason}; it is for ${modelsWhere(followsList).join(", ")}`,
  );
}
