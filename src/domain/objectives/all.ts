import { namesOf } from "../../math/lists.js";
import { distributionsIn, type Model } from "../models/all.js";
import type { Award, NamedProblem, ObjectiveDefinition } from "./objective.js";
import { probability } from "./probability.js";
import { weight } from "./weight.js";

/** The first is the default. */
const DEFINITIONS = [weight, probability] as const;

export const OBJECTIVES = namesOf(DEFINITIONS);
export type Objective = (typeof OBJECTIVES)[number];

export function objectiveNamed(name: Objective = OBJECTIVES[0]): ObjectiveDefinition<Objective> {
  return DEFINITIONS.find((objective) => objective.name === name)!;
}

/** Whether a guarantee for one objective holds for another. */
export function covers(given: Objective | undefined, wanted: Objective | undefined): boolean {
  const [{ name, implies = [] }, other] = [objectiveNamed(given), objectiveNamed(wanted).name];
  return name === other || implies.includes(other);
}

/** The same problem, with the awards that the objective counts, if it counts any. */
export function withObjective<Problem extends NamedProblem>(
  problem: Problem,
  model: Model,
  objective: Objective | undefined,
): Problem & { readonly awards?: readonly Award[] } {
  const { awards } = objectiveNamed(objective);
  if (!awards) return problem;
  return {
    ...problem,
    awards: awards({ ...problem, agents: distributionsIn(model, problem.agents) }),
  };
}
