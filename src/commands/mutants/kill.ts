import { TEMPLATE_MODELS, type TemplateModel } from "../../domain/algorithms/template/all.js";
import { LAWS } from "../../laws/all.js";
import type { Check } from "../../laws/check.js";
import { checkGenerated, type Generation } from "../../laws/generated.js";
import { ordinaryInstances } from "../../laws/instances.js";
import type { Law } from "../../laws/law.js";
import { inEachModel, type LawInModel } from "../../laws/plan.js";
import type { Mutant } from "./mutant.js";

/** The checks of `verify`, in its order. */
export const STEPS: readonly LawInModel[] = inEachModel(LAWS);

interface KillSettings {
  readonly seed: string;
  readonly alpha: number;
  readonly cases: number;
  /** Benchmarks narrow the checks, and compare other generators. */
  readonly steps?: readonly LawInModel[];
  readonly generator?: (mutant: Mutant, step: LawInModel) => Generation["instances"];
}

export interface Kill {
  readonly law: string;
  readonly model?: TemplateModel;
  /** The instances that the law saw, up to the first that failed. */
  readonly cases: number;
  readonly failure: NonNullable<Check["failure"]>;
  /** The size of the shrunk instance. */
  readonly elements: number;
  readonly agents: number;
}

/** Runs the laws in order until one refutes the mutant. An inconclusive check kills nothing. */
export function kill(mutant: Mutant, settings: KillSettings): Kill | undefined {
  const { seed, cases, steps = STEPS, generator = ordinaryInstances } = settings;
  const { name: subject, build } = mutant;
  const alpha = settings.alpha / TEMPLATE_MODELS.length;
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
    const { system, agents } = build(failure.instance);
    return {
      law: law.id,
      model,
      cases: seen,
      failure,
      elements: system.elements.length,
      agents: agents.length,
    };
  }
  return undefined;
}
