import {
  enumeratedValue,
  exactTemplateValue,
  ifItFits,
  SOME_ROOM,
  type ExactValue,
  type Room,
} from "../evaluate/exact.js";
import { widestProfile } from "../evaluate/expected-optimum.js";
import { templateOf, type Experiment, type TemplateSetting } from "../evaluate/experiment.js";
import {
  exactRatio,
  measureRatio,
  type Measurement,
  type RatioRequest,
} from "../evaluate/ratio.js";
import type { Instance } from "../families/instance.js";
import { finiteBound, secretaryBoundsByTau, type TemplateModel } from "../math/bounds.js";
import { oneOf, shuffled } from "../math/chance.js";
import { bestGuess, isAtLeast, scaled } from "../math/interval.js";
import { range } from "../math/lists.js";
import { distributionsIn, drawProfile, type Distribution } from "../online/agents.js";
import { play } from "../online/arrivals.js";
import { TRIAL_EFFORT } from "../samplers/optimum.js";
import { searchSize, type Law } from "./law.js";
import { Naming, showNumber } from "./naming.js";

/** Up to this size the literal template is played too, so that the dynamic program cannot hide its faults. */
const CROSS_CHECKED = { agents: 3, runs: 48 };
/** A run costs about as much as this many states of a dynamic program. */
const STATES_PER_RUN = 15;

/** A model's template on an instance, with its exact evaluator. */
export function templateTrial(
  instance: Instance & TemplateSetting,
  model: TemplateModel,
): Pick<RatioRequest, "experiment" | "exactValue"> {
  const distributions = distributionsIn(model, instance.agents);
  const experiment: Experiment = {
    market: instance,
    model,
    distributions,
    algorithm: templateOf(instance, model, distributions),
  };
  const played = (mostRuns: number): ExactValue =>
    enumeratedValue({ ...experiment, algorithm: templateOf(instance, model) }, mostRuns);
  const exactValue = (room: Room): ExactValue => {
    const programmed = (): ExactValue => exactTemplateValue(instance, model, distributions, room);
    if (instance.templates?.[model]) {
      const own = played(room.states / STATES_PER_RUN);
      return model === "secretary" ? reconciled(own, ifItFits(programmed)) : own;
    }
    const value = programmed();
    const own =
      distributions.length <= CROSS_CHECKED.agents && ifItFits(() => played(CROSS_CHECKED.runs));
    return own ? reconciled(own, value) : value;
  };
  return { experiment, exactValue };
}

/**
 * The runs decide. But they use a rational p in place of p_k, which leaves a tight bound unsettled.
 * Where they give just what Algorithm 3 does at that p, its values for each τ settle it.
 */
function reconciled(played: ExactValue, programmed: ExactValue | undefined): ExactValue {
  return programmed && !played.infeasible && bestGuess(programmed.alg).equals(played.alg.low)
    ? programmed
    : played;
}

/** A run costs about m solves, each of which grows with the profile. */
function runCost(agents: readonly Distribution[]): number {
  return agents.length * Math.max(1, widestProfile(agents) / 12);
}

/** Where runs are this cheap, a simulation goes on past its verdict to a ratio worth reading. */
const CHEAP_RUN = 400;
const SLOW_RUN = 8_000;
const AGENTS_OF_HUGE = 80;
/** The trials on each generated instance, for a sampler that only draws. */
const GLIMPSE_TRIALS = 400;

/** Conditions (I) and (II), held to the oracle on runs of the template itself. */
export const feasible: Law = {
  id: "template.feasible",
  about: "models",
  check(instance, context) {
    const { evidence, chance } = context;
    // Runs on a huge instance are too slow to be many, so it is played with a random few of its agents.
    const isHuge = runCost(distributionsIn(context.model!, instance.agents)) > SLOW_RUN;
    const few = shuffled(chance, range(isHuge ? instance.agents.length : 0)).slice(
      0,
      AGENTS_OF_HUGE,
    );
    const played = isHuge
      ? {
          ...instance,
          agents: few.map((a) => instance.agents[a]!),
          agentNames: few.map((a) => instance.agentNames[a]!),
        }
      : instance;
    const { model, distributions, algorithm } = templateTrial(played, context.model!).experiment;

    const runs = searchSize(
      context,
      Math.max(3, Math.min(500, Math.floor(25_000 / runCost(distributions)))),
    );
    let anyServed = false;
    // A template may rightly serve nobody in most runs, so it is given more until it does.
    for (let i = 0; i < runs || (!anyServed && context.role === "alone" && i < 100 * runs); i++) {
      const profile =
        i % 2 === 0
          ? drawProfile(distributions, chance)
          : distributions.map((outcomes, agent) => ({
              agent,
              weights: oneOf(chance, outcomes).weights,
            }));
      const run = play(instance.system, algorithm, { model, distributions, profile }, chance);
      const served = run.steps.filter(({ element }) => element !== undefined).length;
      anyServed ||= served > 0;
      evidence.count("an agent served", served > 0);
      evidence.note("an agent turned away", served > 0 && served < run.steps.length);
      if (run.broken) return evidence.refute(new Naming(played).infeasibleRun(run));
    }
  },
};

/** The secretary bound holds for each τ, which proves it where p_k is irrational and it is tight. */
function holdsForEveryTau(
  { certifier, sampler, agents }: Instance,
  { byTau, opt }: Measurement,
): boolean {
  if (!byTau) return false;
  const bounds = secretaryBoundsByTau(certifier.k, agents.length);
  return byTau.every(
    (alg, tau) => alg.compare(bounds[tau]!.times(sampler.gamma).times(opt.high)) >= 0,
  );
}

/** Theorems 2 to 4, in their form for m agents. */
export const ratio: Law = {
  id: "template.ratio",
  about: "models",
  measures: "ratio",
  check(instance, { evidence, seed, alpha, role, ...context }) {
    const model = context.model!;
    const { k } = instance.certifier;
    const bound = scaled(finiteBound(model, k, instance.agents.length), instance.sampler.gamma);
    const trial = templateTrial(instance, model);
    const isGlimpse = role === "among-many" && instance.sampler.draw !== undefined;
    const result =
      role === "shrinking"
        ? ifItFits(() => exactRatio(trial, SOME_ROOM))
        : measureRatio({
            ...trial,
            method: "auto",
            seed,
            alpha,
            effort: TRIAL_EFFORT,
            bound,
            // Among many instances, some are tight, and no number of trials would clear their bound.
            trials: isGlimpse ? GLIMPSE_TRIALS : undefined,
            width: runCost(trial.experiment.distributions) <= CHEAP_RUN ? 0.15 : 1,
            finestWidth: 0.002,
          });
    if (!result) return;
    if (result.infeasible)
      return evidence.refute(new Naming(instance).infeasibleRun(result.infeasible));
    const isExact = result.method === "exact";
    if (role === "alone") evidence.history = result.history;
    evidence.count("a positive optimum", result.opt.high.sign > 0, isExact ? 1 : result.trials);
    if (result.opt.high.sign === 0) return;

    const holds = holdsForEveryTau(instance, result) || isAtLeast(result.ratio, bound);
    // A lone agent always meets its bound exactly, which would hide how near the other cases came.
    if (role !== "among-many" || instance.agents.length > 1 || !holds)
      evidence.measure(result.ratio, "at least", bound);
    if (holds === undefined) {
      if (!isGlimpse || result.cutShort)
        evidence.doubt =
          result.ratio.high.minus(result.ratio.low).toNumber() < 0.03
            ? "the interval straddles the bound narrowly; if the bound is tight here, no number of trials can clear it"
            : result.cutShort
              ? `${result.trials} trials fitted in the time, too few to clear the bound; raise --time, or run ratio --model ${model} alone`
              : "the interval straddles the bound";
    } else if (holds) {
      if (isExact) evidence.scope = "the exact expectation";
    } else {
      const found = isExact
        ? showNumber(bestGuess(result.ratio))
        : `at most ${showNumber(result.ratio.high)}`;
      evidence.refute({
        summary: `E[ALG]/E[OPT] is ${found} in ${model}, below the bound ${showNumber(bestGuess(bound))} for k = ${k} and m = ${instance.agents.length}`,
        method: result.method,
      });
    }
  },
};
