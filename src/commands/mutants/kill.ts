import { TEMPLATE_MODELS } from "../../domain/algorithms/template/all.js";
import { LAWS } from "../../laws/all.js";
import { checkGenerated } from "../../laws/generated.js";
import { ordinaryInstances } from "../../laws/instances.js";
import type { Law } from "../../laws/law.js";
import { inEachModel, type LawInModel } from "../../laws/plan.js";
import { DEFAULTS } from "../../options/defaults.js";
import type { Mutant } from "./mutant.js";
import type { MutantResult } from "./result.js";

/** The checks of `verify`, in its order. */
export const STEPS: readonly LawInModel[] = inEachModel(LAWS);

type Kill = Omit<MutantResult, "name" | "family" | "mistake" | "seconds">;

/** Runs the checks in order until one refutes the mutant. An inconclusive check kills nothing. */
export function kill(
  mutant: Mutant,
  { seed, cases }: { readonly seed: string; readonly cases: number },
  steps = STEPS,
  generator = ordinaryInstances,
): Kill | undefined {
  const { name: subject, build } = mutant;
  const alpha = DEFAULTS.alpha / TEMPLATE_MODELS.length;
  for (const step of steps) {
    let seen = 0;
    const law: Law = {
      ...step.law,
      check(instance, context) {
        if (!context.search) seen++;
        step.law.check(instance, context);
      },
    };
    const { model } = step;
    const { failure } = checkGenerated(
      { law, model, subject, build, seed, alpha },
      { instances: generator(mutant, step), cases, variesSystem: true },
    );
    if (!failure) continue;
    const { witness, instance } = failure;
    const { system, agents } = build(instance);
    const size = { elements: system.elements.length, agents: agents.length };
    return { killed: true, law: law.id, model, cases: seen, ...size, witness, instance };
  }
  return undefined;
}
