import { sizeOf } from "../domain/algorithms/algorithm.js";
import { secretaryBoundsByTau } from "../domain/algorithms/template/secretary-bounds.js";
import { TRIAL_EFFORT } from "../domain/core/optimum.js";
import type { Instance } from "../domain/families/instance.js";
import { hasListedOrder } from "../domain/models/all.js";
import { objectiveNamed, withObjective, type Objective } from "../domain/objectives/all.js";
import { NotApplicable } from "../domain/objectives/objective.js";
import type { Evaluation } from "../evaluate/evaluation.js";
import { QUICK_BUDGET, estimateRunCount } from "../evaluate/exact.js";
import { exactRatio, measureRatio, type Measurement } from "../evaluate/ratio.js";
import { Simulation } from "../evaluate/simulation.js";
import { Tally } from "../evaluate/tally.js";
import type { InstanceWithAwards } from "../evaluate/worst-order.js";
import { bestGuess, isAtLeast, type Interval } from "../math/interval.js";
import { ifItFits, TooLarge } from "../run/too-large.js";
import { inWorstOrder } from "./adversary-order.js";
import type { CheckedAlgorithm } from "./algorithm-subject.js";
import type { Suspect, Witness } from "./evidence.js";
import type { Context } from "./law.js";
import { Naming, showNumber } from "./naming.js";
import { excessOver, optimumPremise } from "./premises.js";
import { MOST_RUNS, runCost } from "./run-cost.js";

/** A search has fewer, so that it keeps only failures that are plain enough to confirm. */
const TRIALS = { amongMany: 1_000, search: 500 };
/** Where runs cost no more than this, a simulation goes on past its verdict to a ratio worth reading. */
const CHEAP_RUN = 400;
/** For a sampler that only draws: the trials of a first look, and the margin of a pass. */
const DRAWN = { trials: 40, margin: 0.1 };

/** Holds an algorithm's ratio on one instance to the guarantee that it declares. */
export function checkGuarantee(
  algorithm: CheckedAlgorithm,
  instance: Instance,
  context: Context,
): void {
  const { evidence, role, search } = context;
  const { model } = algorithm;
  const { sampler, agents } = instance;
  const m = agents.length;
  const claim = algorithm.guarantee!(model, sizeOf(instance));
  const bound = claim.theorem;
  if (algorithm.usesCertifier && sampler.draw)
    return suspectRatio(algorithm, instance, bound, context);

  const withAwards = withClaimedObjective(instance, algorithm, claim.objective);
  const { problem, isWorst } = inWorstOrder(algorithm, withAwards, context);
  const audited = search ? undefined : algorithm.audited(problem);
  const result = ifItFits(() =>
    measure(algorithm, problem, audited ?? algorithm.on(problem), bound, context),
  );
  if (!result) return;
  if (result.infeasible)
    return evidence.refute(new Naming(problem).infeasibleRun(result.infeasible));
  const grounds = audited?.grounds(result);
  for (const premise of grounds?.premises ?? []) evidence.addPremise(premise);
  if (grounds?.witness) return evidence.refute(grounds.witness);
  const isExact = result.method === "exact";
  const excess = isExact && excessOver(result.opt, result.alg);
  if (excess) return evidence.refute({ summary: `in ${model}, ${excess}` });

  const isPositive = result.opt.high.sign > 0;
  const holds = !isPositive || holdsForEveryTau(instance, result) || isAtLeast(result.ratio, bound);
  // Among many instances some are tight, and no number of trials would clear their bound.
  if (holds === undefined && role !== "alone") return;
  const countsAwards = objectiveNamed(claim.objective).awards !== undefined;
  evidence.count("a positive optimum", isPositive, isExact || role !== "alone" ? 1 : result.trials);
  evidence.note("rival agents", isPositive && m > 1);
  if (countsAwards) evidence.note("one optimum", problem.awards !== undefined);
  if (hasListedOrder(model)) evidence.note("its worst order found", isWorst && m > 1);
  evidence.extendReach({ agents: m, trials: result.trials });
  evidence.addPremise(optimumPremise(result.opt, result.opt.estimate !== undefined));
  if (role === "alone") evidence.history = result.history;
  if (!isPositive) return;

  // A lone agent always meets a template's bound exactly, which would hide how near the other cases came.
  const isTelling = role === "alone" || m > 1 || !holds || !algorithm.usesCertifier;
  if (isTelling) evidence.measure(result.ratio, "at least", bound);
  if (holds === undefined) {
    evidence.whyUnsettled = `the interval straddles the bound after ${result.trials} trials; if the bound is tight here, no number of trials can clear it`;
  } else if (!holds) {
    const witness = belowBound(algorithm, problem, result, bound);
    const wanted = agents.flat().flatMap(({ weights }) => weights.elements);
    evidence.refute(search && !isExact ? { ...witness, method: "estimate" } : witness, wanted);
  } else if (countsAwards && !problem.awards) {
    evidence.remark = "there is no one optimum, so only the weight was held to the guarantee";
  } else if (isExact && isWorst) {
    evidence.scope = "the exact expectation";
  }
}

/** Where there is no one optimum to take chances of, the guarantee still holds for the weight. */
function withClaimedObjective(
  instance: Instance,
  { model }: CheckedAlgorithm,
  objective: Objective | undefined,
): InstanceWithAwards {
  try {
    return withObjective(instance, model, objective);
  } catch (error) {
    if (error instanceof NotApplicable) return instance;
    throw error;
  }
}

/** Exactly where that is cheap, and otherwise by trials. */
function measure(
  algorithm: CheckedAlgorithm,
  problem: InstanceWithAwards,
  evaluation: Evaluation,
  bound: Interval,
  context: Context,
): Measurement {
  const { evidence, role, search, seed, alpha, chance, shared } = context;
  const isAlone = role === "alone" && !search;
  const isWorthTrying =
    isAlone ||
    algorithm.exactValue ||
    estimateRunCount(evaluation.experiment, chance) <= MOST_RUNS[role];
  const exact = isWorthTrying && ifItFits(() => exactRatio(evaluation, QUICK_BUDGET));
  if (exact) return exact;
  // A dynamic program fits all small instances, and trials on the others would cost many solves.
  if (!isAlone && algorithm.exactValue) throw new TooLarge();
  return measureRatio({
    ...evaluation,
    method: "simulate",
    trials: isAlone ? undefined : TRIALS[search ? "search" : "amongMany"],
    // What a search picks is confirmed on samples that the search has not seen.
    seed: isAlone ? seed : `${seed}/${search ?? role}`,
    alpha,
    effort: TRIAL_EFFORT,
    bound,
    width: runCost(algorithm, problem) <= CHEAP_RUN ? 0.15 : 1,
    finestWidth: 0.002,
    shared,
    onReading: ({ history }) => (evidence.history = history),
  });
}

/** The secretary template's bound holds for each τ, which proves it where p_k is irrational and it is tight. */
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

function belowBound(
  { model, usesCertifier }: CheckedAlgorithm,
  problem: InstanceWithAwards,
  { method, ratio, chances }: Pick<Measurement, "method" | "ratio" | "chances">,
  bound: Interval,
): Witness {
  const naming = new Naming(problem);
  const value = method === "exact" ? bestGuess(ratio) : ratio.high;
  const found = `${method === "exact" ? "" : "at most "}${showNumber(value)}`;
  const order = hasListedOrder(model) ? problem.agentNames : undefined;
  const inOrder = order ? ` with the order ${order.map((_, i) => naming.agent(i)).join(", ")}` : "";
  const claimed = showNumber(bestGuess(bound));
  const gap = bestGuess(bound).minus(value).toNumber().toPrecision(2);
  const below = usesCertifier
    ? `${gap} below the bound ${claimed} for k = ${problem.certifier.k} and m = ${problem.agents.length}`
    : `below the guarantee ${claimed}`;
  const summary = `${measuredName(problem, chances)} is ${found} in ${model}${inOrder}, ${below}`;
  return { summary, method, order };
}

function measuredName(problem: InstanceWithAwards, chances: Measurement["chances"]): string {
  if (!problem.awards) return "E[ALG]/E[OPT]";
  if (!chances) return "the least chance";
  const least = chances.reduce((a, b) => (b.high.compare(a.high) < 0 ? b : a));
  const { agent, element } = problem.awards[chances.indexOf(least)]!;
  const naming = new Naming(problem);
  return `the chance that ${naming.agent(agent)} gets ${naming.element(element)}, as in the optimum,`;
}

/** With a sampler that only draws, every ratio is simulated, and a tight bound needs a margin. */
function suspectRatio(
  algorithm: CheckedAlgorithm,
  instance: Instance,
  bound: Interval,
  { evidence, seed }: Context,
): void {
  const { experiment } = algorithm.on(instance);
  const series: Suspect["series"] = (ownSeed, alpha) => {
    const simulation = new Simulation(experiment, ownSeed);
    const tally = new Tally();
    return (trials) => {
      const infeasible = simulation.run(tally, tally.trials, trials);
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
  const m = instance.agents.length;
  evidence.extendReach({ agents: m, trials: DRAWN.trials });
  evidence.suspect({
    slack: bestGuess(first).over(bestGuess(bound)).toNumber(),
    isEnumerated: false,
    agents: m,
    cost: m * m,
    bound: "at least",
    claimed: bound,
    margin: DRAWN.margin,
    series,
    witness: (ratio) => belowBound(algorithm, instance, { method: "simulate", ratio }, bound),
  });
}
