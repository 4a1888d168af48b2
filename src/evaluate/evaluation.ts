import type {
  AlgorithmDefinition,
  Budget,
  ExactValue,
  OnlineProblem,
} from "../domain/algorithms/algorithm.js";
import { templateAlgorithm } from "../domain/algorithms/template/algorithm.js";
import { isIid, type Model } from "../domain/models/all.js";
import { leastOf } from "./earnings.js";
import { enumeratedValue } from "./exact.js";
import { experimentOf, type Experiment } from "./experiment.js";

/** An experiment, and the way to its exact value. */
export interface Evaluation {
  readonly experiment: Experiment;
  /** E[ALG] in exact arithmetic. It throws `TooLarge` where it does not fit. */
  readonly exactValue: (budget: Budget) => ExactValue;
}

/** For an algorithm that has a `rule` and an evaluator of its own, as the templates do. */
export function evaluationOf(
  problem: OnlineProblem,
  model: Model,
  { rule, exactValue, exactChances }: AlgorithmDefinition = templateAlgorithm(),
): Evaluation {
  const experiment = experimentOf(problem, model, rule!(problem, model));
  return {
    experiment,
    exactValue(budget) {
      if (!problem.awards) return exactValue!(problem, model, budget);
      // The program for iid does not tell agents apart. An optimum is unique there only for one agent.
      if (exactChances && !isIid(model)) return leastOf(exactChances(problem, model, budget));
      return enumeratedValue(experiment, budget.states);
    },
  };
}
