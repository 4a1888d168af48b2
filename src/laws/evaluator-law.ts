import type { ExactValue } from "../domain/algorithms/algorithm.js";
import { templateOf } from "../domain/algorithms/template/algorithm.js";
import type { TemplateModel } from "../domain/algorithms/template/all.js";
import { binomialMean, learningRate } from "../domain/algorithms/template/secretary-bounds.js";
import type { Distribution } from "../domain/core/agents.js";
import { perProfile } from "../domain/core/cache.js";
import type { Instance } from "../domain/families/instance.js";
import { evaluationOf } from "../evaluate/evaluation.js";
import { enumeratedValue, QUICK_BUDGET, estimateRunCount } from "../evaluate/exact.js";
import type { Experiment } from "../evaluate/experiment.js";
import { shuffled, type Chance } from "../math/chance.js";
import { Fraction } from "../math/fraction.js";
import { exactly } from "../math/interval.js";
import { ifItFits } from "../run/too-large.js";
import type { Evidence } from "./evidence.js";
import type { Law } from "./law.js";
import { Naming, showNumber } from "./naming.js";
import { withCheckedSampler } from "./profiles.js";

/** Five agents have 3,840 runs in Algorithm 3, and the least that Algorithm 1 can have is 3,125. */
const MOST = {
  alone: { agents: 5, runs: 4_000 },
  large: { agents: 5, runs: 4_000 },
  "among-many": { agents: 3, runs: 150 },
  glance: { agents: 2, runs: 20 },
};
/** Algorithm 3 reads k, so up to this many agents it is played with each of these too. */
const OTHER_KS = { agents: 2, ks: [1, 2, 3, 4] };
/** From this many agents on, the long fractions of an irrational p_k cost too much, so k is 2. */
const LEAST_AGENTS_RATIONAL = 5;
/** How far the rounded probabilities of a simulation may move E[ALG], as a share of it. */
const ROUNDING = 1e-6;

/** Each dynamic program, and the quick path of simulations, against every run of the template. */
export const evaluator: Law = {
  id: "template.evaluator",
  about: "models",
  applies: ({ sampler }) => !sampler.draw,
  establishes: "evaluator-agrees",
  shares: { small: 1 / 10, large: 1 / 200 },
  check(instance, { evidence, chance, model, role }) {
    compareOnFewAgents(instance, model!, MOST[role], chance, evidence);
  },
};

/** Compares on one of the instance's agents, then two, and so on, while the runs are few enough. */
export function compareOnFewAgents(
  instance: Instance,
  model: TemplateModel,
  most: { readonly agents: number; readonly runs: number },
  chance: Chance,
  evidence: Evidence,
): void {
  const { sampler } = withCheckedSampler(instance);
  // Both sides get one answer for each profile, so that a sampler's fault is not taken for theirs.
  const lotteries = perProfile((profile) => sampler.lotteries(profile));
  const bidders = instance.agents.filter((own) => own.some(({ weights }) => weights.top.sign > 0));
  const chosen = shuffled(chance, bidders).slice(0, most.agents);
  for (let m = 1; m <= chosen.length && !evidence.witness; m++) {
    const ownK = m < LEAST_AGENTS_RATIONAL ? instance.certifier.k : 2;
    const variants = (agents: readonly Distribution[], k = ownK): Instance => ({
      ...instance,
      certifier: { ...instance.certifier, k },
      sampler: { ...sampler, lotteries },
      agents,
      agentNames: agents.map((_, i) => `agent ${i + 1}`),
    });
    const agents = simplifications(chosen.slice(0, m)).find(
      (candidate) =>
        estimateRunCount(literalTemplate(variants(candidate), model), chance) <= most.runs,
    );
    if (!agents) return;
    for (const k of new Set([ownK, ...(m <= OTHER_KS.agents ? OTHER_KS.ks : [])]))
      if (!evidence.witness) compareEvaluators(variants(agents, k), model, most.runs, evidence);
  }
}

/** The agents, then each with one certain outcome, then copies of one of them. */
function simplifications(agents: readonly Distribution[]): (readonly Distribution[])[] {
  const certain = agents.map((own) => {
    const { weights } = own.find((outcome) => outcome.weights.top.sign > 0)!;
    return [{ p: Fraction.ONE, weights }];
  });
  return [agents, certain, agents.map(() => agents[0]!), agents.map(() => certain[0]!)];
}

function literalTemplate(instance: Instance, model: TemplateModel): Experiment {
  return { ...evaluationOf(instance, model).experiment, algorithm: templateOf(instance, model) };
}

/** Holds the fast ways to E[ALG] to all runs of the template, unless those are more than `mostRuns`. */
export function compareEvaluators(
  instance: Instance,
  model: TemplateModel,
  mostRuns: number,
  evidence: Evidence,
): void {
  const played = ifItFits(() => enumeratedValue(literalTemplate(instance, model), mostRuns));
  // A program trusts the certifier, so an infeasible run is a fault, but not one of the program.
  if (played?.infeasible)
    return evidence.refute(new Naming(instance).infeasibleRun(played.infeasible));
  const { experiment, exactValue } = evaluationOf(instance, model);
  const programmed = played && ifItFits(() => exactValue(QUICK_BUDGET));
  if (!played || !programmed) return;
  const truth = played.alg.low;
  const { k } = instance.certifier;
  const m = instance.agents.length;
  evidence.count("a positive value", truth.sign > 0);
  evidence.extendReach({ agents: m, trials: played.runs });
  const refute = (value: Fraction, how: string): void =>
    evidence.refute({
      summary: `for k = ${k} and ${m} of the agents, E[ALG] is ${showNumber(truth)} over all runs of the template and ${showNumber(value)} ${how}, a difference of ${truth.minus(value).toNumber().toPrecision(3)}`,
    });

  const wrong = wrongValue(programmed, truth, k);
  if (wrong) return refute(wrong, "by the dynamic program");
  if (played.runs > MOST["among-many"].runs) return;
  const quick = ifItFits(() => enumeratedValue(experiment, 2 * mostRuns))?.alg.low ?? truth;
  if (Math.abs(quick.minus(truth).toNumber()) > ROUNDING * truth.toNumber())
    refute(quick, "on the quick path that simulations take");
}

/** Algorithm 3 is played with a rational p next to p_k, so the program is read at that p too. */
function wrongValue({ alg, byTau }: ExactValue, truth: Fraction, k: number): Fraction | undefined {
  const atPlayedRate = byTau && binomialMean(byTau, exactly(learningRate(k).low)).low;
  if (atPlayedRate && !atPlayedRate.equals(truth)) return atPlayedRate;
  // An enclosure of the value at p_k holds the value at that p too.
  return truth.compare(alg.low) < 0 || truth.compare(alg.high) > 0 ? alg.low : undefined;
}
