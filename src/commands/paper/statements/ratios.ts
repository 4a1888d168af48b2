import type { ExactValue } from "../../../domain/algorithms/algorithm.js";
import { templateOf } from "../../../domain/algorithms/template/algorithm.js";
import { theoremBound, type TemplateModel } from "../../../domain/algorithms/template/all.js";
import type { Instance } from "../../../domain/families/instance.js";
import type { Model } from "../../../domain/models/all.js";
import { evaluationOf } from "../../../evaluate/evaluation.js";
import { enumeratedValue, QUICK_BUDGET, estimateRunCount } from "../../../evaluate/exact.js";
import { experimentOf } from "../../../evaluate/experiment.js";
import { exactRatio } from "../../../evaluate/ratio.js";
import type { Evidence } from "../../../laws/evidence.js";
import type { Law } from "../../../laws/law.js";
import { Naming } from "../../../laws/naming.js";
import { scaleInterval, type Interval } from "../../../math/interval.js";
import { perObject } from "../../../math/lists.js";
import { ifItFits } from "../../../run/too-large.js";
import { expectAtLeast } from "../statement.js";

const ratiosOf = perObject<Instance, Map<TemplateModel, Interval | undefined>>(() => new Map());

/** The template's exact ratio, or undefined where that is too large or E[OPT] is 0. */
export function exactTemplateRatio(instance: Instance, model: TemplateModel): Interval | undefined {
  const known = ratiosOf(instance);
  if (!known.has(model)) {
    const result = ifItFits(() => exactRatio(evaluationOf(instance, model), QUICK_BUDGET));
    known.set(model, result && result.opt.low.sign > 0 ? result.ratio : undefined);
  }
  return known.get(model);
}

function expectTheorem(
  evidence: Evidence,
  instance: Instance,
  model: Model,
  ratio: Interval,
): void {
  const { k } = instance.certifier;
  const bound = scaleInterval(theoremBound(model, k), instance.sampler.gamma);
  expectAtLeast(evidence, ratio, bound, () => `E[ALG]/E[OPT] in ${model} for k = ${k}`);
}

/** The theorems as printed. `template.ratio` tests their stronger form for m agents. */
export const competitive: Law = {
  id: "competitive",
  about: "models",
  check(instance, { evidence, model }) {
    const ratio = exactTemplateRatio(instance, model!);
    if (ratio) expectTheorem(evidence, instance, model!, ratio);
  },
};

const MOST_RUNS = 300;

/** Algorithm 2 as written, where the model gives it no distribution and only one sample of each agent. */
export const competitiveOnOneSample: Law = {
  id: "competitive-on-one-sample",
  about: "models",
  check(instance, { evidence, chance }) {
    const model = "single-sample-prophet-secretary";
    const experiment = experimentOf(instance, model, templateOf(instance, model));
    if (estimateRunCount(experiment, chance) > MOST_RUNS) return;
    const exactValue = (): ExactValue => enumeratedValue(experiment, 4 * MOST_RUNS);
    const result = ifItFits(() => exactRatio({ experiment, exactValue }, QUICK_BUDGET));
    if (result?.infeasible)
      return evidence.refute(new Naming(instance).infeasibleRun(result.infeasible));
    if (result && result.opt.low.sign !== 0) expectTheorem(evidence, instance, model, result.ratio);
  },
};

export function isAuction({ family }: Instance): boolean {
  return family === "hypergraph";
}
