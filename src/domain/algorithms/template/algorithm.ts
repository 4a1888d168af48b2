import { InputError } from "../../../input/errors.js";
import { Fraction } from "../../../math/fraction.js";
import { exactly, scaleInterval } from "../../../math/interval.js";
import { TooLarge } from "../../../run/too-large.js";
import { perProfile } from "../../core/cache.js";
import { distributionsIn, type Model } from "../../models/all.js";
import type { OnlineAlgorithm } from "../../models/play.js";
import type { AlgorithmDefinition, Budget, ExactValue, OnlineProblem } from "../algorithm.js";
import { finiteBound, MODELS_WITH_A_TEMPLATE, templateIn, theoremBound } from "./all.js";
import { exactDraw, quickDraw } from "./draw.js";
import { learningRate } from "./secretary-bounds.js";
import { secretaryTemplate } from "./secretary.js";
import type { TemplateSetting } from "./template.js";

/** A model's template on a setting. By default it draws from the sampler's exact distribution. */
export function templateOf(
  { certifier, sampler, templates, p }: TemplateSetting,
  model: Model,
  draw = exactDraw(sampler),
): OnlineAlgorithm {
  const rule = templates?.[model] ?? templateIn(model).rule;
  return rule(certifier, draw, p);
}

/** Algorithms 1 to 3 as one algorithm. With a `p` for Algorithm 3, no theorem is about it. */
export function templateAlgorithm(p?: Fraction): AlgorithmDefinition {
  const guarantee: AlgorithmDefinition["guarantee"] = (model, { k, m, gamma }) => ({
    theorem: scaleInterval(theoremBound(model, k), gamma),
    finite: scaleInterval(finiteBound(model, k, m), gamma),
  });
  const valueOf = (
    setting: TemplateSetting & OnlineProblem,
    model: Model,
    budget: Budget,
  ): ExactValue =>
    templateIn(model).exactValue({ ...setting, p }, distributionsIn(model, setting.agents), budget);
  return {
    name: "template",
    models: p ? [secretaryTemplate.name] : MODELS_WITH_A_TEMPLATE,
    whyNotIn: (model) =>
      p
        ? `only the template of ${secretaryTemplate.name} has the parameter p`
        : `the model ${model} has no template; name an --algorithm, or your own file`,
    usesCertifier: true,
    watchRate: (k) => (p ? exactly(p) : learningRate(k)),
    guarantee: p ? undefined : guarantee,
    parameters: ["p"],
    withParameters(values) {
      if (values.p!.sign >= 0 && values.p!.compare(Fraction.ONE) <= 0)
        return templateAlgorithm(values.p);
      throw new InputError("the template's p is a probability, from 0 to 1");
    },
    rule(problem, model, isLive) {
      const known = isLive ? undefined : distributionsIn(model, problem.agents);
      return templateOf({ ...problem, p }, model, quickDraw(problem, known));
    },
    exactValue: valueOf,
    inDoubles(model, sampler) {
      if (!sampler) throw new TooLarge();
      const rates: number[] = [];
      const rateFor = (k: number): number => (rates[k] ??= (p ?? learningRate(k).low).toNumber());
      return templateIn(model).inDoubles(sampler, rateFor);
    },
    exactChances(problem, model, budget) {
      const lotteries = perProfile((profile) => problem.sampler.lotteries(profile));
      const sampler = { ...problem.sampler, lotteries };
      return problem.awards!.map(
        (award) => valueOf({ ...problem, sampler, award }, model, budget).alg,
      );
    },
  };
}
