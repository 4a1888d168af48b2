import type { OnlineProblem } from "../domain/algorithms/algorithm.js";
import { drawProfile, type Distribution } from "../domain/core/agents.js";
import type { OfflineProblem } from "../domain/core/setting.js";
import { distributionsIn, type Model } from "../domain/models/all.js";
import { play, type Run, type OnlineAlgorithm } from "../domain/models/play.js";
import type { Award } from "../domain/objectives/objective.js";
import type { Chance } from "../math/chance.js";

/** An online algorithm facing agents who arrive by one model. */
export interface Experiment {
  readonly problem: OfflineProblem;
  readonly model: Model;
  /** The distribution of each arrival, which in `iid` is already the mixture. */
  readonly distributions: readonly Distribution[];
  readonly algorithm: OnlineAlgorithm;
  /** Where the objective is the least chance of these. */
  readonly awards?: readonly Award[];
}

export function experimentOf(
  problem: OnlineProblem,
  model: Model,
  algorithm: OnlineAlgorithm,
): Experiment {
  return {
    problem,
    model,
    distributions: distributionsIn(model, problem.agents),
    algorithm,
    awards: problem.awards,
  };
}

/** One run, on a fresh draw of the agents' weights. */
export function playOnce(experiment: Experiment, chance: Chance): Run {
  const { problem, model, distributions, algorithm } = experiment;
  const profile = drawProfile(distributions, chance);
  return play(problem.system, algorithm, { model, distributions, profile }, chance);
}
