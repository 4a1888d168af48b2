import { drawProfile } from "../domain/core/agents.js";
import { TRIAL_EFFORT } from "../domain/core/optimum.js";
import { ifItFits, QUICK_BUDGET, runsOf } from "../evaluate/exact.js";
import type { Evaluation } from "../evaluate/experiment.js";
import { canMerge } from "../evaluate/merged-runs.js";
import { exactRatio, measureRatio, type Measurement } from "../evaluate/ratio.js";
import { relisted, worstOrder, type PosedInstance } from "../evaluate/worst-order.js";
import type { Instance } from "../domain/families/instance.js";
import { oneOf, shuffled } from "../math/chance.js";
import { bestGuess, isAtLeast, type Interval } from "../math/interval.js";
import { range } from "../math/lists.js";
import { play } from "../domain/models/play.js";
import { objectiveNamed, withObjective, type Objective } from "../domain/objectives/all.js";
import { NotApplicable } from "../domain/objectives/objective.js";
import { attempt, secondsLeft } from "../run/deadline.js";
import { hasListedOrder, whyNotFor, type CheckedAlgorithm } from "./algorithm-subject.js";
import type { Witness } from "./evidence.js";
import { searchSize, type Context, type Law } from "./law.js";
import { Naming, showNumber } from "./naming.js";
import { orderPremise } from "./order-premise.js";
import { optimumPremise } from "./premises.js";

export const ALGORITHM_LAWS = ["algorithm.feasible", "algorithm.guarantee"] as const;

/** The runs that an instance is worth, for an exact value or over all its orders. */
const MOST_RUNS = { alone: 150_000, "among-many": 20_000, large: 2_000 };
const MOST_AGENTS_MERGED = 16;
/** A search has fewer, so that it keeps only failures that are plain enough to confirm. */
const TRIALS = { amongMany: 1_000, search: 500 };

/** Feasibility, and the guarantee where the algorithm declares one. */
export function algorithmLaws(algorithm: CheckedAlgorithm): Law[] {
  const common = {
    about: "models",
    applies: (instance: Instance) => whyNotFor(algorithm, instance) === undefined,
    restsOn: ["downward-closed"],
  } as const;
  const feasible: Law = {
    ...common,
    id: ALGORITHM_LAWS[0],
    shares: { small: 1, large: 1 / 8 },
    check: (instance, context) => checkFeasible(algorithm, instance, context),
  };
  const guarantee: Law = {
    ...common,
    id: ALGORITHM_LAWS[1],
    measures: "ratio",
    shares: { small: 1 / 2, large: 1 / 25 },
    check: (instance, context) => checkGuarantee(algorithm, instance, context),
  };
  return algorithm.guarantee ? [feasible, guarantee] : [feasible];
}

function checkFeasible(algorithm: CheckedAlgorithm, instance: Instance, context: Context): void {
  const { evidence, chance, role, search } = context;
  const m = instance.agents.length;
  const orders = hasListedOrder(algorithm.model) ? (role === "alone" ? 10 : 2) : 1;
  const runs = searchSize(context, Math.max(3, Math.min(500, Math.floor(25_000 / m)))) / orders;
  for (const order of range(orders)) {
    const listed = order === 0 ? instance : relisted(instance, shuffled(chance, range(m)));
    const { model, distributions, algorithm: rule } = algorithm.on(listed).experiment;
    for (let i = 0; i < runs; i++) {
      // Every other run takes the outcomes as equally likely, so that rare ones are met.
      const profile =
        i % 2 === 0
          ? drawProfile(distributions, chance)
          : distributions.map((own, agent) => ({ agent, weights: oneOf(chance, own).weights }));
      const run = ifItFits(() =>
        play(listed.system, rule, { model, distributions, profile }, chance),
      );
      if (!run) return;
      const served = run.steps.filter(({ element }) => element !== undefined).length;
      evidence.count("an agent served", served > 0);
      evidence.note("an agent turned away", served > 0 && served < run.steps.length);
      evidence.meet({ agents: m, rank: served, trials: 1 });
      if (run.broken) return evidence.refute(new Naming(listed).infeasibleRun(run));
    }
  }
  // The runs so far already give a pass, which must not be lost for want of time.
  if (role === "alone" && !search)
    attempt(secondsLeft() / 2, () => checkEveryRun(algorithm, instance, context));
}

function checkEveryRun(algorithm: CheckedAlgorithm, instance: Instance, context: Context): void {
  const { evidence } = context;
  // A fast evaluator gives the value without making the moves.
  if (algorithm.rule || ordersToTry(algorithm, instance, context) === undefined) return;
  const { problem, isWorst } = inWorstOrder(algorithm, instance, context);
  const audited = algorithm.audited(problem);
  if (isPastEnumeration(audited, context)) return;
  const value = ifItFits(() => audited.exactValue(QUICK_BUDGET));
  if (value?.infeasible)
    return evidence.refute(new Naming(problem).infeasibleRun(value.infeasible));
  if (!value || !isWorst) return;
  for (const premise of audited.grounds({ ...value, method: "exact" }).premises)
    evidence.restOn(premise);
  evidence.scope = "every run";
}

function checkGuarantee(algorithm: CheckedAlgorithm, instance: Instance, context: Context): void {
  const { evidence, role, search } = context;
  const [{ model }, { k }, m] = [algorithm, instance.certifier, instance.agents.length];
  const claim = algorithm.guarantee!(model, { k, m, gamma: instance.sampler.gamma });
  const bound = claim.theorem;
  const posed = withClaimedObjective(instance, algorithm, claim.objective);
  const { problem, isWorst } = inWorstOrder(algorithm, posed, context);
  const audited = search ? undefined : algorithm.audited(problem);
  const result = ifItFits(() =>
    measured(algorithm, audited ?? algorithm.on(problem), bound, context),
  );
  if (!result) return;
  if (result.infeasible)
    return evidence.refute(new Naming(problem).infeasibleRun(result.infeasible));
  const grounds = audited?.grounds(result);
  for (const premise of grounds?.premises ?? []) evidence.restOn(premise);
  if (grounds?.witness) return evidence.refute(grounds.witness);

  const isExact = result.method === "exact";
  const isPositive = result.opt.high.sign > 0;
  const holds = !isPositive || isAtLeast(result.ratio, bound);
  // Among many instances some are tight, and no number of trials would clear their bound.
  if (holds === undefined && role !== "alone") return;
  evidence.count("a positive optimum", isPositive, isExact || role !== "alone" ? 1 : result.trials);
  evidence.note("rival agents", isPositive && m > 1);
  if (objectiveNamed(claim.objective).awards) evidence.note("one optimum", !!problem.awards);
  if (hasListedOrder(model)) evidence.note("its worst order found", isWorst && m > 1);
  evidence.meet({ agents: m, trials: result.trials });
  evidence.restOn(optimumPremise(result.opt, result.opt.estimate !== undefined));
  if (role === "alone") evidence.history = result.history;
  if (!isPositive) return;

  evidence.measure(result.ratio, "at least", bound);
  if (holds === undefined)
    evidence.doubt = `the interval straddles the guarantee after ${result.trials} trials; if it is tight here, no number of trials can clear it`;
  else if (!holds) {
    const witness = belowGuarantee(algorithm, problem, result, bound);
    const wanted = instance.agents.flat().flatMap(({ weights }) => weights.elements);
    evidence.refute(search && !isExact ? { ...witness, method: "estimate" } : witness, wanted);
  } else if (objectiveNamed(claim.objective).awards && !problem.awards)
    evidence.remark = "there is no one optimum, so only the weight was held to the guarantee";
  else if (isExact && isWorst) evidence.scope = "the exact expectation";
}

/** Where there is no one optimum to take chances of, the guarantee still holds for the weight. */
function withClaimedObjective(
  instance: Instance,
  { model }: CheckedAlgorithm,
  objective: Objective | undefined,
): PosedInstance {
  try {
    return withObjective(instance, model, objective);
  } catch (error) {
    if (error instanceof NotApplicable) return instance;
    throw error;
  }
}

/** How many orders the adversary has, or undefined where playing them all would cost too much. */
function ordersToTry(
  algorithm: CheckedAlgorithm,
  instance: Instance,
  { chance, role }: Context,
): number | undefined {
  if (!hasListedOrder(algorithm.model)) return 1;
  const orders = instance.agents.reduce((count, _, i) => count * (i + 1), 1);
  const runs = ifItFits(() => runsOf(algorithm.on(instance).experiment, chance)) ?? Infinity;
  return orders * runs <= MOST_RUNS[role] ? orders : undefined;
}

/** The agents as they do the algorithm most harm. `isWorst` is false where an order was left untried. */
function inWorstOrder(
  algorithm: CheckedAlgorithm,
  problem: PosedInstance,
  context: Context,
): { problem: PosedInstance; isWorst: boolean } {
  const { evidence, role, search, seed } = context;
  if (!hasListedOrder(algorithm.model)) return { problem, isWorst: true };
  const isWorthSearch = role === "alone" && !search;
  const worst =
    (isWorthSearch || ordersToTry(algorithm, problem, context) !== undefined) &&
    ifItFits(() => worstOrder(problem, (listed) => algorithm.on(listed), seed));
  if (!worst) {
    const note = "instances with too many orders to try were taken as listed";
    evidence.restOn({ id: "order-worst", verdict: "supported", note });
    return { problem, isWorst: false };
  }
  evidence.restOn(orderPremise(worst));
  return { problem: relisted(problem, worst.listing), isWorst: worst.isExhaustive };
}

/** An enumeration finds out that it is too large only by playing all the runs that it may. */
function isPastEnumeration({ experiment }: Evaluation, { chance }: Context): boolean {
  const mayMerge = experiment.distributions.length <= MOST_AGENTS_MERGED && canMerge(experiment);
  return !mayMerge && runsOf(experiment, chance) > 10 * MOST_RUNS.alone;
}

/** Exactly where that is cheap, and otherwise by trials. */
function measured(
  algorithm: CheckedAlgorithm,
  evaluation: Evaluation,
  bound: Interval,
  context: Context,
): Measurement {
  const { role, search, seed, alpha, chance } = context;
  const isAlone = role === "alone" && !search;
  const isCheap = !isAlone && runsOf(evaluation.experiment, chance) <= MOST_RUNS[role];
  const exact = isCheap && ifItFits(() => exactRatio(evaluation, QUICK_BUDGET));
  if (exact) return exact;
  return measureRatio({
    ...evaluation,
    method:
      isAlone && (algorithm.rule || !isPastEnumeration(evaluation, context)) ? "auto" : "simulate",
    trials: isAlone ? undefined : TRIALS[search ? "search" : "amongMany"],
    // What a search picks is confirmed on samples that the search has not seen.
    seed: `${seed}/${search ?? role}`,
    alpha,
    effort: TRIAL_EFFORT,
    bound,
    width: 0.15,
    finestWidth: 0.002,
  });
}

function belowGuarantee(
  { model }: CheckedAlgorithm,
  problem: PosedInstance,
  { method, ratio, chances }: Measurement,
  bound: Interval,
): Witness {
  const found =
    method === "exact" ? showNumber(bestGuess(ratio)) : `at most ${showNumber(ratio.high)}`;
  const least = chances?.reduce(
    (best, { high }, i) => (high.compare(chances[best]!.high) < 0 ? i : best),
    0,
  );
  const award = least === undefined ? undefined : problem.awards![least]!;
  const naming = new Naming(problem);
  const what = award
    ? `the chance that ${naming.agent(award.agent)} gets ${naming.element(award.element)}, as in the optimum,`
    : problem.awards
      ? "the least chance"
      : "E[ALG]/E[OPT]";
  const order = hasListedOrder(model) ? problem.agentNames : undefined;
  const inOrder = order ? ` with the order ${order.map((_, i) => naming.agent(i)).join(", ")}` : "";
  return {
    summary: `${what} is ${found} in ${model}${inOrder}, below the guarantee ${showNumber(bestGuess(bound))}`,
    method,
    order,
  };
}
