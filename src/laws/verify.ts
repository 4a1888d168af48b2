import * as fc from "fast-check";
import { typed, type Family } from "../families/family.js";
import { INSTANCE_VERSION, type Instance } from "../families/instance.js";
import { agentsDraft } from "../generators/agents.js";
import type { Arbitrary } from "../generators/pieces.js";

import { InputError } from "../input/errors.js";
import { TEMPLATE_MODELS, type TemplateModel } from "../math/bounds.js";
import { seededChance } from "../math/chance.js";
import { attempt, secondsLeft, withinSeconds } from "../math/deadline.js";
import { LAWS } from "./all.js";
import { checkGenerated, checkInstance, type Builder, type Check, type Task } from "./check.js";
import type { Law } from "./law.js";
import { neighbourhoods } from "./scope.js";
import type { InstanceJson } from "./shrink.js";

/** What to check: one instance, or generated ones of a family. */
export type Subject = { readonly name: string; readonly build: Builder } & (
  { readonly json: InstanceJson; readonly instance: Instance } | { readonly family: Family }
);

export interface VerifySettings {
  readonly seed: string;
  readonly alpha: number;
  readonly seconds: number;
  /** Generated instances for each check. */
  readonly cases: number;
  readonly onProgress?: (done: number, total: number, next: string) => void;
}

/** Instances of a family in their file form. The agents suit `model`'s exact evaluation. */
export function instancesOf(
  family: Family,
  build: Builder,
  model?: TemplateModel,
): Arbitrary<InstanceJson> {
  return fc
    .tuple(systemsOf(family), agentsDraft(fc, model === "iid"))
    .map(([{ system }, draft]) => ({
      version: INSTANCE_VERSION,
      system,
      agents: draft(build({ system }).system.elements),
    }));
}

function systemsOf(family: Family): Arbitrary<InstanceJson> {
  return typed(family, fc).map((system) => ({ version: INSTANCE_VERSION, system }));
}

/** Agents for a system that came without any. In a large one they bid where elements compete. */
function agentsFor(
  json: InstanceJson,
  { system }: Instance,
  { seed, model }: Task,
): Arbitrary<InstanceJson> {
  const corners =
    system.elements.length > 8 &&
    attempt(secondsLeft() / 4, () => [
      ...neighbourhoods(system, seededChance(seed, "corners"), 12),
    ]);
  const pools = corners
    ? corners.map(({ nearby, circuit = [] }) =>
        nearby.slice(0, Math.min(8, circuit.length + 3)).map((e) => system.elements[e]!),
      )
    : [system.elements.slice(0, 8)];
  return fc
    .tuple(fc.constantFrom(...pools), agentsDraft(fc, model === "iid"))
    .map(([pool, draft]) => ({ ...json, agents: draft(pool) }));
}

function examplesOf(family: Family, build: Builder): Instance[] {
  return fc.sample(systemsOf(family), { seed: 0, numRuns: 20 }).map(build);
}

/** Whether the certifier that `build` asks for exists in this family. */
export function hasCertifier(family: Family, build: Builder): boolean {
  try {
    return examplesOf(family, build).length > 0;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function lawsFor(subject: Subject): Law[] {
  const examples =
    "instance" in subject ? [subject.instance] : examplesOf(subject.family, subject.build);
  return LAWS.filter(({ applies }) => !applies || examples.some(applies));
}

function run(task: Task, subject: Subject, cases: number): Check {
  const { law, model, build } = task;
  if ("family" in subject) {
    const arbitrary =
      law.about === "system"
        ? systemsOf(subject.family)
        : instancesOf(subject.family, build, model);
    return checkGenerated(task, { fc, arbitrary, cases, variesSystem: true });
  }
  const { json, instance } = subject;
  if (law.about === "system" || instance.agents.length > 0)
    return checkInstance(task, json, instance);
  // Building a large system anew for each case would cost more than the case.
  const fewer = Math.max(
    Math.min(cases, 20),
    Math.floor(cases / (1 + instance.system.elements.length / 200)),
  );
  return checkGenerated(task, {
    fc,
    arbitrary: agentsFor(json, instance, task),
    cases: fewer,
    variesSystem: false,
  });
}

/** Checks every law that applies, on every subject. */
export function verifySubjects(subjects: readonly Subject[], settings: VerifySettings): Check[] {
  const { seed, seconds, cases, onProgress } = settings;
  const plan = subjects.flatMap((subject) =>
    lawsFor(subject).flatMap((law) =>
      (law.about === "models" ? TEMPLATE_MODELS : [undefined]).map((model) => ({
        subject,
        law,
        model,
      })),
    ),
  );
  const alpha =
    settings.alpha / Math.max(1, plan.filter(({ law }) => law.measures === "ratio").length);
  return withinSeconds(seconds, () =>
    plan.map(({ subject, law, model }, done) => {
      onProgress?.(done, plan.length, `${subject.name} ${law.id}`);
      const task = { law, model, subject: subject.name, build: subject.build, seed, alpha };
      // Most checks end early, so each may take well over an even share of what is left.
      const share = Math.max(1 / (plan.length - done), 0.3);
      return withinSeconds(secondsLeft() * share, () => run(task, subject, cases));
    }),
  );
}
