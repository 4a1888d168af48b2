import type { Budget, ExactValue } from "../domain/algorithms/algorithm.js";
import { drawProfile, profileCount } from "../domain/core/agents.js";
import { estimateRuns, everyRun, type Chance } from "../math/chance.js";
import { play } from "../domain/models/play.js";
import { TooLarge } from "../run/deadline.js";
import { Earnings, type Experiment } from "./earnings.js";

/** About a second or two: what `auto` will spend before it turns to simulation. */
export const QUICK_BUDGET: Budget = { profiles: 12_000, states: 150_000 };
/** What fits in memory and in the default time. */
export const FULL_BUDGET: Budget = { profiles: 400_000, states: 3_000_000 };

/** E[ALG] of any algorithm, by playing every run. Throws `TooLarge` past `mostRuns`. */
export function enumeratedValue(
  experiment: Experiment,
  mostRuns: number,
): ExactValue & { runs: number } {
  const { problem, model, distributions, algorithm } = experiment;
  const earnings = new Earnings(experiment.awards);
  let runs = 0;
  if (profileCount(distributions) > mostRuns) throw new TooLarge();
  const everyPlay = everyRun((chance) =>
    play(
      problem.system,
      algorithm,
      { model, distributions, profile: drawProfile(distributions, chance) },
      chance,
    ),
  );
  for (const { result, p } of everyPlay) {
    if (++runs > mostRuns) throw new TooLarge();
    if (result.broken) return { ...earnings.value, runs, infeasible: result };
    earnings.add(result.steps, p);
  }
  return { ...earnings.value, runs };
}

/** Randomness from outside `Chance` would make an enumeration a sample, so it is done twice. */
export function enumeratedTwice(experiment: Experiment, mostRuns: number): ExactValue {
  const first = enumeratedValue(experiment, mostRuns);
  const second = enumeratedValue(experiment, mostRuns);
  if (first.infeasible || second.infeasible) return first.infeasible ? first : second;
  if (first.runs !== second.runs || !first.alg.low.equals(second.alg.low)) throw new TooLarge();
  return first;
}

/** About how many runs an experiment has. */
export function runsOf(
  { problem, model, distributions, algorithm }: Experiment,
  chance: Chance,
): number {
  return estimateRuns(chance, (own) => {
    const profile = drawProfile(distributions, own);
    play(problem.system, algorithm, { model, distributions, profile }, own);
  });
}

/** The value of an exact computation, or undefined where it is too large. */
export function ifItFits<T>(compute: () => T): T | undefined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof TooLarge) return undefined;
    throw error;
  }
}
