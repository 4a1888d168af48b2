import type { InstanceJson } from "../../../domain/families/instance.js";
import { compareEvaluators } from "../../../laws/evaluator-law.js";
import type { Law } from "../../../laws/law.js";
import { templateIn, type TemplateModel } from "../../../domain/algorithms/template/all.js";
import { bundleAndItems, crowdedInstance, sharedOddCycle } from "./crowded.js";
import type { Statement } from "../statement.js";

const KS = [1, 2, 3];

/** Algorithm 1 draws m − 1 samples at each step, so its runs multiply far faster than the others'. */
const BUILT_AGENTS: Record<TemplateModel, readonly number[]> = {
  iid: [2, 3],
  "prophet-secretary": [3, 5],
  secretary: [3, 5],
};
const MOST_RUNS = { built: 20_000, generated: 48 };
const MOST_GENERATED_AGENTS = 3;

/** Skips an instance on which the template has more than `mostRuns` runs. */
function agreement(mostRuns: number): Law {
  return {
    id: "evaluator-agrees",
    about: "models",
    check(instance, { evidence, model }) {
      const before = evidence.exercised.get("a positive value");
      compareEvaluators(instance, model!, mostRuns, evidence);
      const isPositive = (evidence.exercised.get("a positive value") ?? 0) > (before ?? 0);
      for (const k of KS) evidence.note(`k = ${k}`, isPositive && k === instance.certifier.k);
    },
  };
}

function builtInstances(model: TemplateModel): InstanceJson[] {
  const crowded = BUILT_AGENTS[model].flatMap((m) =>
    KS.map((k) => crowdedInstance(bundleAndItems(k), k, model, m)),
  );
  return [...crowded, sharedOddCycle()];
}

/** A check of this tool, not of the paper: the ratios come from a program, not from the template. */
export function evaluatorAgrees(model: TemplateModel): Statement {
  const mostAgents = Math.max(...BUILT_AGENTS[model]);
  return {
    id: `evaluator-${model}`,
    says: `The dynamic program gives the same E[ALG] as all runs of ${templateIn(model).title}`,
    scope: `built auctions for k = ${KS.join(", ")} with up to ${mostAgents} agents, and the generated instances with few runs`,
    check(findings, fixtures) {
      const built = builtInstances(model).map((json) => fixtures.caseOf(json));
      findings.apply([agreement(MOST_RUNS.built)], built, model);
      if (findings.witness) return;
      if (findings.instances.size < built.length)
        findings.whyUnsettled = "a built instance has too many runs to enumerate";
      const small = fixtures.cases(model, ({ agents }) => agents.length <= MOST_GENERATED_AGENTS);
      findings.apply([agreement(MOST_RUNS.generated)], small, model);
    },
  };
}
