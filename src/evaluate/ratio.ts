import type { ExactValue, Budget } from "../domain/algorithms/algorithm.js";
import { expectedOptimum, solvingCost } from "../domain/core/expected-optimum.js";
import { oneItemOptimum } from "../domain/core/one-item-optimum.js";
import type { Effort, OptimumValue } from "../domain/core/optimum.js";
import { Fraction } from "../math/fraction.js";
import { exactly, share, type Interval } from "../math/interval.js";
import { attempt, checkDeadline, secondsLeft, TooLarge } from "../run/deadline.js";
import { FULL_BUDGET, ifItFits, QUICK_BUDGET } from "./exact.js";
import type { Evaluation } from "./experiment.js";
import type { SharedTrials } from "./shared-trials.js";
import { Simulation } from "./simulation.js";
import { isEnough, readingAfter, readingOf, Tally, type Goal, type Reading } from "./tally.js";

/** Past this many, E[OPT] of one item comes from its closed form. */
const FEW_PROFILES = 500;

export const METHODS = ["auto", "exact", "simulate"] as const;

export interface RatioRequest extends Evaluation, Goal {
  readonly method: (typeof METHODS)[number];
  readonly seed: string;
  readonly alpha: number;
  /** For the optimum, where it is computed once. */
  readonly effort: Effort;
  /** A simulation runs exactly this many trials. */
  readonly trials?: number;
  /** Where other threads make the very same request. */
  readonly shared?: SharedTrials;
}

export interface Measurement extends ExactValue {
  readonly method: "exact" | "simulate";
  readonly trials: number;
  readonly opt: OptimumValue;
  readonly ratio: Interval;
  /** Whether the deadline ended a simulation. Its intervals hold all the same. */
  readonly cutShort: boolean;
  readonly history?: readonly Reading[];
}

/** E[ALG]/E[OPT]. With the method `exact`, it throws `TooLarge` or `OutOfTime` where it must. */
export function measureRatio(request: RatioRequest): Measurement {
  return exactIfChosen(request) ?? simulatedRatio(request);
}

/** The exact ratio, unless the method or the instance's size calls for simulation. */
export function exactIfChosen(
  request: Pick<RatioRequest, "experiment" | "exactValue" | "method" | "trials">,
): Measurement | undefined {
  const { method, trials } = request;
  if (method === "exact") return exactRatio(request, FULL_BUDGET);
  const triesExact = method === "auto" && trials === undefined;
  const exact =
    triesExact &&
    attempt(secondsLeft() / 2, () => ifItFits(() => exactRatio(request, QUICK_BUDGET)));
  return exact || undefined;
}

export function exactRatio({ experiment, exactValue }: Evaluation, budget: Budget): Measurement {
  const value = exactValue(budget);
  const exact = { ...value, method: "exact", trials: 0, cutShort: false } as const;
  if (experiment.awards) return { ...exact, opt: exactly(Fraction.ONE), ratio: value.alg };
  const cost = solvingCost(experiment.distributions);
  const closed =
    cost > FEW_PROFILES && oneItemOptimum(experiment.problem.system, experiment.distributions);
  if (closed) return { ...exact, opt: closed, ratio: share(value.alg, closed) };
  if (cost > budget.profiles) throw new TooLarge();
  const opt = expectedOptimum(experiment.problem, experiment.distributions);
  checkDeadline();
  if (!opt.low.equals(opt.high) && budget !== FULL_BUDGET) throw new TooLarge();
  return { ...exact, opt, ratio: share(value.alg, opt) };
}

function simulatedRatio(request: RatioRequest): Measurement {
  const { experiment, seed, alpha, effort, trials = Infinity } = request;
  const [simulation, tally] = [new Simulation(experiment, seed), new Tally()];
  const frame = simulation.frame(effort);
  const history: Reading[] = [];
  for (;;) {
    const end = trials === Infinity ? readingAfter(tally.trials) : trials;
    const infeasible = simulation.run(tally, tally.trials, end, request.shared);
    const estimate = tally.estimate(frame, alpha);
    history.push(readingOf(estimate));
    const cutShort = !infeasible && tally.trials < end;
    if (infeasible || cutShort || end === trials || isEnough(estimate, request))
      return { ...estimate, method: "simulate", infeasible, cutShort, history };
  }
}
