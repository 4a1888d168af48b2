import * as fc from "fast-check";
import { typed, withType, type Family } from "../families/family.js";
import { INSTANCE_VERSION, type Instance } from "../families/instance.js";
import { agentsDraft } from "../generators/agents.js";
import type { Arbitrary } from "../generators/pieces.js";

import { InputError } from "../input/errors.js";
import { PluginError, watched } from "../input/foreign.js";
import { TEMPLATE_MODELS, type TemplateModel } from "../math/bounds.js";
import { seededChance } from "../math/chance.js";
import { attempt, secondsLeft } from "../math/deadline.js";
import { LAWS } from "./all.js";
import {
  checkEach,
  checkGenerated,
  checkInstance,
  outOfTime,
  recheck,
  type Builder,
  type Check,
  type Task,
} from "./check.js";
import type { Law } from "./law.js";
import { neighbourhoods } from "./scope.js";
import type { InstanceJson } from "./shrink.js";

/** What to check: one instance, or generated ones of a family. */
export type Subject = Pick<Task, "build" | "keepsSystem"> & { readonly name: string } & (
    | {
        readonly json: InstanceJson;
        readonly instance: Instance;
        /** Its share of the generated cases, where one file holds many systems. */
        readonly share?: number;
      }
    | { readonly family: Family }
  );

interface VerifySettings {
  readonly seed: string;
  readonly alpha: number;

  /** Generated instances for each check. */
  readonly cases: number;
  /** Checks the laws about systems alone, on every system of up to this many elements. */
  readonly exhaustive?: number;
  /** Instances that broke this law before. They run ahead of the generated ones. */
  readonly savedFor?: (task: Task, family: Family) => readonly InstanceJson[];
}

const SECONDS_FOR_EXAMPLES = 5;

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

/** One law, in one model where it needs one. */
export type Step = Pick<Task, "law" | "model">;

export function stepsOf(laws: readonly Law[]): Step[] {
  return laws.flatMap((law): Step[] =>
    law.about === "models" ? TEMPLATE_MODELS.map((model) => ({ law, model })) : [{ law }],
  );
}

/** The instances of a family that one step is checked on. */
export function ordinaryInstances(
  { family, build }: { family: Family; build: Builder },
  { law, model }: Step,
): Arbitrary<InstanceJson> {
  return law.about === "system" ? systemsOf(family) : instancesOf(family, build, model);
}

function examplesOf(family: Family, build: Builder): Instance[] {
  const draw = (): Instance[] => fc.sample(systemsOf(family), { seed: 0, numRuns: 20 }).map(build);
  const examples = attempt(Infinity, () => watched(SECONDS_FOR_EXAMPLES, draw));
  if (examples) return examples;
  throw new PluginError(
    `${family.name}: 20 systems took over ${SECONDS_FOR_EXAMPLES} s to generate; make them smaller, and filter less`,
  );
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

function lawsFor(subject: Subject, { exhaustive }: VerifySettings): Law[] {
  const examples =
    "instance" in subject ? [subject.instance] : examplesOf(subject.family, subject.build);
  return LAWS.filter(
    ({ applies, about }) =>
      (!exhaustive || about === "system") && (!applies || examples.some(applies)),
  );
}

function* everySystem(family: Family, most: number): Generator<InstanceJson> {
  for (let size = 1; size <= most; size++) {
    for (const fields of family.every!(size))
      yield { version: INSTANCE_VERSION, system: withType(family, fields) };
  }
}

/** The first saved counterexample that still fails. One that no longer builds is of another family. */
function firstToRecur(task: Task, saved: readonly InstanceJson[]): Check | undefined {
  for (const json of saved) {
    try {
      const check = recheck(task, json, task.build(json));
      if (check.failure) return { ...check, note: "a saved counterexample still fails" };
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof PluginError) throw error;
    }
  }
  return undefined;
}

function run(task: Task, subject: Subject, { cases, exhaustive, savedFor }: VerifySettings): Check {
  const { law, build } = task;
  if ("family" in subject) {
    const { family } = subject;
    if (exhaustive)
      return checkEach(
        task,
        everySystem(family, exhaustive),
        `every system of up to ${exhaustive} elements, up to renaming`,
      );
    const arbitrary = ordinaryInstances({ family, build }, task);
    return (
      firstToRecur(task, savedFor?.(task, family) ?? []) ??
      checkGenerated(task, { fc, arbitrary, cases, variesSystem: true })
    );
  }
  const { json, instance, share = 1 } = subject;
  if (law.about === "system" || instance.agents.length > 0)
    return checkInstance(task, json, instance);
  // Building a large system anew for each case would cost more than the case.
  const fewer = Math.max(
    Math.min(cases, 20),
    Math.floor(cases / (1 + instance.system.elements.length / 200)),
  );
  const arbitrary = agentsFor(json, instance, task);
  const check = (count: number): Check =>
    checkGenerated(task, { fc, arbitrary, cases: count, variesSystem: false });
  const brief = check(Math.ceil(fewer * share));
  // A handful of cases may all miss the few elements that are not loops.
  return share < 1 && brief.verdict === "inconclusive" ? check(fewer) : brief;
}

interface PlannedCheck extends Task {
  run(seconds: number): Check;
}

/** Every check that applies, on every subject. Each is independent of the others. */
export function planChecks(subjects: readonly Subject[], settings: VerifySettings): PlannedCheck[] {
  const plan = subjects.flatMap((subject) =>
    stepsOf(lawsFor(subject, settings)).map((step) => ({ subject, ...step })),
  );
  const mayErr = plan.filter(({ law }) => law.about !== "system");
  const alpha = settings.alpha / Math.max(1, mayErr.length);
  return plan.map(({ subject, law, model }) => {
    const { name, build, keepsSystem } = subject;
    const task = { law, model, subject: name, build, keepsSystem, seed: settings.seed, alpha };
    return {
      ...task,
      run: (seconds) =>
        (seconds > 0 &&
          attempt(Infinity, () => watched(seconds, () => run(task, subject, settings)))) ||
        outOfTime(task, Math.max(0, seconds)),
    };
  });
}
