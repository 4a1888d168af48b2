import * as fc from "fast-check";
import { typed } from "../families/family.js";
import { INSTANCE_VERSION } from "../families/instance.js";
import type { Arbitrary } from "../generators/pieces.js";
import { LAWS } from "../laws/all.js";
import { checkGenerated, type Check } from "../laws/check.js";
import type { Law } from "../laws/law.js";
import type { InstanceJson } from "../laws/shrink.js";
import { instancesOf } from "../laws/verify.js";
import { TEMPLATE_MODELS, type TemplateModel } from "../math/bounds.js";
import type { Mutant } from "./mutant.js";

/** One law, in one model where it needs one. */
export interface Step {
  readonly law: Law;
  readonly model?: TemplateModel;
}

/** The checks of `verify`, in its order. */
export const STEPS: readonly Step[] = LAWS.flatMap((law): Step[] =>
  law.about === "models" ? TEMPLATE_MODELS.map((model) => ({ law, model })) : [{ law }],
);

interface KillSettings {
  readonly seed: string;
  readonly alpha: number;
  readonly cases: number;
  /** Benchmarks narrow the checks, and compare other generators. */
  readonly steps?: readonly Step[];
  readonly generator?: (mutant: Mutant, step: Step) => Arbitrary<InstanceJson>;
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

/** The instances that `verify` generates for a family. */
export function ordinaryInstances(
  { family, build }: Pick<Mutant, "family" | "build">,
  { law, model }: Step,
): Arbitrary<InstanceJson> {
  return law.about === "system"
    ? typed(family, fc).map((system) => ({ version: INSTANCE_VERSION, system }))
    : instancesOf(family, build, model);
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
        if (context.role === "among-many") seen++;
        step.law.check(instance, context);
      },
    };
    const { model } = step;
    const { failure } = checkGenerated(
      { law, model, subject, build, seed, alpha },
      { fc, arbitrary: generator(mutant, step), cases, variesSystem: true },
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
