import { ifItFits, QUICK_BUDGET } from "../evaluate/exact.js";
import { widestProfile } from "../domain/core/expected-optimum.js";
import { exactRatio, measureRatio, type Measurement } from "../evaluate/ratio.js";
import { Simulation } from "../evaluate/simulation.js";
import { Tally } from "../evaluate/tally.js";
import { evaluationOf } from "../evaluate/experiment.js";
import type { Instance } from "../domain/families/instance.js";
import { finiteBound, type TemplateModel } from "../domain/algorithms/template/all.js";
import { secretaryBoundsByTau } from "../domain/algorithms/template/secretary-bounds.js";
import { oneOf, someOf } from "../math/chance.js";
import { checkDeadline } from "../run/deadline.js";
import { bestGuess, isAtLeast, scaled, type Interval } from "../math/interval.js";
import { range } from "../math/lists.js";
import { distributionsIn } from "../domain/models/all.js";
import { drawProfile, type Distribution } from "../domain/core/agents.js";
import { play } from "../domain/models/play.js";
import { TRIAL_EFFORT } from "../domain/core/optimum.js";
import type { Suspect, Witness } from "./evidence.js";
import { searchSize, type Context, type Law } from "./law.js";
import { Naming, showNumber } from "./naming.js";
import { excessOver, optimumPremise } from "./premises.js";
import { withCheckedSampler } from "./profiles.js";

/** A run costs about m solves, each of which grows with the profile. */
function runCost(agents: readonly Distribution[]): number {
  return agents.length * Math.max(1, widestProfile(agents) / 12);
}

/** Where runs are this cheap, a simulation goes on past its verdict to a ratio worth reading. */
const CHEAP_RUN = 400;
const SLOW_RUN = 8_000;
const AGENTS_OF_HUGE = 80;
/** For a sampler that only draws: the trials of a first look, and the margin of a pass. */
const DRAWN = { trials: 40, margin: 0.1 };

/** Runs on a huge instance are too slow to be many, so it is played with a random few of its agents. */
function playable(instance: Instance, { model, chance }: Context): Instance {
  if (runCost(distributionsIn(model!, instance.agents)) <= SLOW_RUN) return instance;
  const few = someOf(chance, range(instance.agents.length), AGENTS_OF_HUGE);
  return {
    ...instance,
    agents: few.map((agent) => instance.agents[agent]!),
    agentNames: few.map((agent) => instance.agentNames[agent]!),
  };
}

/** Conditions (I) and (II), held to the oracle on runs of the template itself. */
export const feasible: Law = {
  id: "template.feasible",
  about: "models",
  shares: { small: 1, large: 1 / 25 },
  check(instance, context) {
    const { evidence, chance, role } = context;
    const played = withCheckedSampler(playable(instance, context));
    const { model, distributions, algorithm } = evaluationOf(played, context.model!).experiment;
    const affordable = Math.max(3, Math.min(500, Math.floor(25_000 / runCost(distributions))));
    const runs =
      role === "large" ? Math.ceil(30 / distributions.length) : searchSize(context, affordable);
    let anyServed = false;
    // A template may rightly serve nobody in most runs, so it is given more until it does.
    for (let i = 0; i < runs || (!anyServed && role === "alone" && i < 100 * runs); i++) {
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
      evidence.meet({ agents: distributions.length, rank: served, trials: 1 });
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
  restsOn: [
    "downward-closed",
    "matroid",
    "certifier-sound",
    "sampler-order-invariant",
    "evaluator-agrees",
  ],
  // Only small instances come near the bounds, and only their ratios are exact.
  shares: { small: 1, large: 0 },
  check(given, context) {
    const { evidence, seed, alpha, role, search, shared } = context;
    const [instance, model] = [withCheckedSampler(given), context.model!];
    const m = instance.agents.length;
    const bound = scaled(finiteBound(model, instance.certifier.k, m), instance.sampler.gamma);
    if (instance.sampler.draw) return drawnRatio(instance, bound, context);
    const trial = evaluationOf(instance, model);
    // Among many instances some are tight, and no number of trials would clear their bound.
    const result =
      search || role !== "alone"
        ? ifItFits(() => exactRatio(trial, QUICK_BUDGET))
        : measureRatio({
            ...trial,
            method: "auto",
            seed,
            alpha,
            effort: TRIAL_EFFORT,
            bound,
            width: runCost(trial.experiment.distributions) <= CHEAP_RUN ? 0.15 : 1,
            finestWidth: 0.002,
            shared,
          });
    if (!result) return;
    if (result.infeasible)
      return evidence.refute(new Naming(instance).infeasibleRun(result.infeasible));
    const isExact = result.method === "exact";
    const excess = isExact && excessOver(result.opt, result.alg);
    if (excess) return evidence.refute({ summary: `in ${model}, ${excess}` });
    if (role === "alone") evidence.history = result.history;
    evidence.count("a positive optimum", result.opt.high.sign > 0, isExact ? 1 : result.trials);
    evidence.meet({ agents: m, trials: result.trials });
    evidence.restOn(optimumPremise(result.opt, result.opt.estimate !== undefined));
    if (result.opt.high.sign === 0) return;

    const holds = holdsForEveryTau(instance, result) || isAtLeast(result.ratio, bound);
    // A lone agent always meets its bound exactly, which would hide how near the other cases came.
    if (role === "alone" || m > 1 || !holds) evidence.measure(result.ratio, "at least", bound);
    if (holds === undefined) evidence.doubt = whyUnsettled(result, model);
    else if (!holds) evidence.refute(belowBound(instance, model, result, bound));
    else if (isExact) evidence.scope = "the exact expectation";
  },
};

function whyUnsettled({ ratio: found, cutShort, trials }: Measurement, model: string): string {
  if (found.high.minus(found.low).toNumber() < 0.03)
    return "the interval straddles the bound narrowly; if the bound is tight here, no number of trials can clear it";
  return cutShort
    ? `${trials} trials fitted in the time, too few to clear the bound; raise --time, or run ratio --model ${model} alone`
    : "the interval straddles the bound";
}

function belowBound(
  { certifier, agents }: Instance,
  model: TemplateModel,
  { method, ratio: found }: Pick<Measurement, "method" | "ratio">,
  bound: Interval,
): Witness {
  const value = method === "exact" ? bestGuess(found) : found.high;
  const gap = bestGuess(bound).minus(value).toNumber().toPrecision(2);
  const shown = `${method === "exact" ? "" : "at most "}${showNumber(value)}`;
  return {
    summary: `E[ALG]/E[OPT] is ${shown} in ${model}, ${gap} below the bound ${showNumber(bestGuess(bound))} for k = ${certifier.k} and m = ${agents.length}`,
    method,
  };
}

/** With a sampler that only draws, every ratio is simulated, and a tight bound needs a margin. */
function drawnRatio(instance: Instance, bound: Interval, { evidence, model, seed }: Context): void {
  const { experiment } = evaluationOf(instance, model!);
  const series: Suspect["series"] = (ownSeed, alpha) => {
    const [simulation, tally] = [new Simulation(experiment, ownSeed), new Tally()];
    return (trials) => {
      const infeasible = simulation.run(tally, tally.trials, trials);
      checkDeadline();
      if (infeasible) return new Naming(instance).infeasibleRun(infeasible);
      return tally.estimate(simulation.frame(), alpha).ratio;
    };
  };
  const isWanted = instance.agents.some((outcomes) =>
    outcomes.some(({ weights }) =>
      weights.elements.some((e) => instance.system.isIndependent([e])),
    ),
  );
  evidence.count("a positive optimum", isWanted);
  if (!isWanted) return;
  const first = series(`${seed}/pilot`, 0.5)(DRAWN.trials);
  if ("summary" in first) return evidence.refute(first);
  evidence.meet({ agents: instance.agents.length, trials: DRAWN.trials });
  evidence.suspect({
    slack: bestGuess(first).over(bestGuess(bound)).toNumber(),
    isEnumerated: false,
    agents: instance.agents.length,
    bound: "at least",
    claimed: bound,
    margin: DRAWN.margin,
    series,
    witness: (found) => belowBound(instance, model!, { method: "simulate", ratio: found }, bound),
  });
}
