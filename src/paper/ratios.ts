import { ifItFits, SOME_ROOM } from "../evaluate/exact.js";
import { exactRatio } from "../evaluate/ratio.js";
import type { Instance } from "../families/instance.js";
import type { Law } from "../laws/law.js";
import { templateTrial } from "../laws/template-laws.js";
import { finiteBound, TEMPLATE_MODELS, theoremBound, type TemplateModel } from "../math/bounds.js";
import { scaled, type Interval } from "../math/interval.js";
import { perObject } from "../math/lists.js";
import { TABLE_KS } from "./crowded.js";
import type { Lab } from "./lab.js";
import { expectAtLeast } from "./statement.js";

const ratiosOf = perObject<Instance, Map<TemplateModel, Interval | undefined>>(() => new Map());

/** The template's exact ratio, or undefined where that is too large or E[OPT] is 0. */
export function templateRatio(instance: Instance, model: TemplateModel): Interval | undefined {
  const known = ratiosOf(instance);
  if (!known.has(model)) {
    const result = ifItFits(() => exactRatio(templateTrial(instance, model), SOME_ROOM));
    known.set(model, result && result.opt.low.sign > 0 ? result.ratio : undefined);
  }
  return known.get(model);
}

/** The theorems as printed. `template.ratio` tests their stronger form for m agents. */
export const competitive: Law = {
  id: "competitive",
  about: "models",
  check(instance, { evidence, model }) {
    const ratio = templateRatio(instance, model!);
    if (!ratio) return;
    const { k } = instance.certifier;
    const bound = scaled(theoremBound(model!, k), instance.sampler.gamma);
    expectAtLeast(evidence, ratio, bound, () => `E[ALG]/E[OPT] in ${model} for k = ${k}`);
  },
};

export function isAuction({ family }: Instance): boolean {
  return family === "hypergraph";
}

/** A lower bound of Table 1, beside the auction that came nearest to it. */
export interface TableEntry {
  readonly model: TemplateModel;
  readonly k: number;
  readonly bound: Interval;
  readonly lowest: Interval;
  /** That auction's m, and the bound for that m. */
  readonly agents: number;
  readonly finiteBound: Interval;
  readonly instances: number;
}

export function tableEntries(lab: Lab): TableEntry[] {
  return TEMPLATE_MODELS.flatMap((model) =>
    TABLE_KS.flatMap((k) => {
      const seen = lab
        .cases(model, (instance) => isAuction(instance) && instance.certifier.k === k)
        .flatMap(({ instance }) => {
          const lowest = templateRatio(instance, model);
          return lowest ? [{ lowest, agents: instance.agents.length }] : [];
        })
        .sort((a, b) => a.lowest.low.compare(b.lowest.low));
      return seen.slice(0, 1).map(({ lowest, agents }) => ({
        model,
        k,
        bound: theoremBound(model, k),
        lowest,
        agents,
        finiteBound: finiteBound(model, k, agents),
        instances: seen.length,
      }));
    }),
  );
}
