import type { AlgorithmDefinition } from "../domain/algorithms/algorithm.js";
import { whyOutside } from "../domain/algorithms/setting.js";
import type { Evaluation } from "../evaluate/experiment.js";
import type { Instance } from "../domain/families/instance.js";
import { definitionOf, type Model } from "../domain/models/all.js";
import { listedOrder } from "../domain/models/model.js";
import type { AuditedEvaluation } from "./audit.js";

/** An algorithm in one model, as its laws see it. */
export interface CheckedAlgorithm extends AlgorithmDefinition {
  readonly model: Model;
  /** For a search, which checks no premise. */
  on(instance: Instance): Evaluation;
  audited(instance: Instance): AuditedEvaluation;
}

/** The reason as a whole sentence, or undefined where the instance is one that the algorithm is for. */
export function whyNotFor(algorithm: CheckedAlgorithm, instance: Instance): string | undefined {
  const { name, setting = {}, model } = algorithm;
  // A system that is still to get its agents is judged alone.
  const asked = instance.agents.length > 0 ? setting : { ...setting, everyElementWanted: false };
  const reason = whyOutside(asked, instance, model);
  return reason && `${name} ${reason}`;
}

/** Whether the order of arrival is the adversary's to choose. */
export function hasListedOrder(model: Model): boolean {
  const { arrange, isIid } = definitionOf(model);
  return arrange === listedOrder && !isIid;
}
