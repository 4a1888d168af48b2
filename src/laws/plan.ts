import * as fc from "fast-check";
import { TEMPLATE_MODELS, type TemplateModel } from "../domain/algorithms/template/all.js";
import type { Family } from "../domain/families/family.js";
import type { Builder, Instance, InstanceJson } from "../domain/families/instance.js";
import type { SharedTrials } from "../evaluate/shared-trials.js";
import { InputError } from "../input/errors.js";
import { PluginError } from "../run/errors.js";
import { LAWS } from "./all.js";
import { checkEach, checkInstance, recheck, type Check, type KeepCheck } from "./check.js";
import { evaluator } from "./evaluator-law.js";
import { checkGenerated, MOST_DRAWS } from "./generated.js";
import { DEPTHS, type Depth } from "./generation.js";
import { everySystem, ordinaryInstances, systemsOf, withAgents } from "./instances.js";
import type { Law } from "./law.js";
import { byConstruction, isAboutUserPart } from "./premises.js";
import type { Task } from "./task.js";
import { rejudge, type Premise } from "./verdict.js";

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

export type FileSubject = Extract<Subject, { instance: Instance }>;

/** An instance that broke a law before. */
export interface Saved {
  readonly file: string;
  readonly instance: InstanceJson;
}

export interface VerifySettings {
  readonly seed: string;
  readonly alpha: number;
  /** Generated instances for each check. */
  readonly cases: number;
  readonly hasUserCode: boolean;
  /** Generated systems have at most this many elements. */
  readonly mostElements?: number;
  /** Checks the laws about systems on every system of up to this many elements. */
  readonly exhaustive?: number;
  /** They run ahead of the generated instances. */
  readonly savedFor?: (task: Task, families: readonly Family[]) => readonly Saved[];
}

/** One law, in one model where it needs one. */
export interface LawInModel {
  readonly law: Law;
  readonly model?: TemplateModel;
}

export function inEachModel(laws: readonly Law[]): LawInModel[] {
  return laws.flatMap((law): LawInModel[] =>
    law.about === "models" ? TEMPLATE_MODELS.map((model) => ({ law, model })) : [{ law }],
  );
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

/** The saved counterexamples first. One that no longer builds may be hiding a fault, so it bars a pass. */
export function afterSaved(
  task: Task,
  saved: readonly Saved[],
  keep: KeepCheck,
  generated: () => Check,
): Check {
  const premises: Premise[] = [];
  for (const { file, instance } of saved) {
    const id = "saved-counterexamples-read";
    try {
      const check = recheck(task, instance, task.build(instance), keep);
      if (check.failure) return { ...check, note: "a saved counterexample still fails" };
      premises.push({ id, verdict: "proved", note: "the saved counterexamples no longer fail" });
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof PluginError) throw error;
      const note = `the saved counterexample ${file} no longer reads (${error.message}); update it or delete it`;
      premises.push({ id, verdict: "inconclusive", note });
    }
  }
  const check = generated();
  return rejudge(check, [...check.premises, ...premises]);
}

function checkFamily(task: Task, family: Family, settings: VerifySettings, pass: Pass): Check {
  const instances = ordinaryInstances({ family, build: task.build }, task);
  const generation = {
    ...settings,
    instances,
    source: [family],
    variesSystem: true,
    depth: pass.depth,
  };
  return afterSaved(task, settings.savedFor?.(task, [family]) ?? [], pass.keep, () =>
    checkGenerated(task, generation, pass.keep),
  );
}

function checkFile(task: Task, file: FileSubject, { cases }: VerifySettings, pass: Pass): Check {
  const { json, instance, share = 1 } = file;
  if (task.law.about === "system" || instance.agents.length > 0)
    return checkAsGiven(task, file, pass);
  // Building a large system anew for each case would cost more than the case.
  const fewer = Math.max(
    Math.min(cases, 20),
    Math.floor(cases / (1 + instance.system.elements.length / 200)),
  );
  const generation = {
    instances: withAgents(json, instance, task),
    source: json.system,
    variesSystem: false,
    depth: pass.depth,
  };
  const check = (count: number): Check =>
    checkGenerated(task, { ...generation, cases: count }, pass.keep);
  const brief = check(Math.ceil(fewer * share));
  // A handful of cases may all miss the few elements that are not loops.
  return share < 1 && brief.verdict === "inconclusive" ? check(fewer) : brief;
}

/** Short of the full depth, a file gets only a short search. */
export function checkAsGiven(task: Task, { json, instance }: FileSubject, pass: Pass): Check {
  const { depth, keep, shared } = pass;
  const sharing = shared && { instance, trials: shared };
  const role = ({ minimum: "glance", brief: "large", full: "alone" } as const)[depth];
  return checkInstance({ ...task, sharing }, { json, instance, role }, keep, MOST_DRAWS[depth]);
}

/** What a law takes for granted. Of the user's parts that is only as sure as the laws that test them. */
function assumedBy({ restsOn = [] }: Law, examples: readonly Instance[]): Premise[] {
  return restsOn.flatMap((id): Premise[] => {
    const laws = LAWS.filter((law) => law.establishes === id && appliesTo(law, examples));
    // The evaluators are our own, and only spot-checked. They are a premise only where that check fails.
    if (laws.length === 0 || id === evaluator.establishes) return [];
    if (!examples.some((instance) => isAboutUserPart(id, instance))) return [byConstruction(id)];
    return [
      { id, verdict: "supported", note: `it is left to ${laws.map((law) => law.id).join(", ")}` },
    ];
  });
}

function appliesTo({ applies }: Law, examples: readonly Instance[]): boolean {
  return !applies || examples.some(applies);
}

/** One go at a check. */
export interface Pass {
  readonly depth: Depth;
  readonly keep: KeepCheck;
  /** Where other threads make the same check. */
  readonly shared?: SharedTrials;
}

/** Each depth may err, so each gets a share of alpha. */
const SHARE_OF_ALPHA: Readonly<Record<Depth, number>> = {
  minimum: 1 / 8,
  brief: 1 / 8,
  full: 3 / 4,
};

export interface PlannedCheck extends Task {
  /** Set for the default run that stands behind `--exhaustive`. It counts only where it fails. */
  readonly beyondScope?: true;
  /** In order. The last decides, unless an earlier one refutes the law or the run is cut short. */
  readonly depths: readonly Depth[];
  readonly run: (pass: Pass) => Check;
}

/** Every check that applies, on every subject. Each is independent of the others. */
export function planChecks(subjects: readonly Subject[], settings: VerifySettings): PlannedCheck[] {
  const { seed, exhaustive, hasUserCode } = settings;
  const plan = subjects.flatMap((subject) => {
    const examples =
      "instance" in subject ? [subject.instance] : examplesOf(subject.family, subject.build);
    const steps = inEachModel(LAWS.filter((law) => appliesTo(law, examples)));
    const complete = exhaustive ? steps.filter(({ law }) => law.about === "system") : [];
    return [
      ...complete.map((step) => ({ subject, examples, ...step, isComplete: true })),
      ...steps.map((step) => ({ subject, examples, ...step, isComplete: false })),
    ];
  });
  const mayErr = plan.filter(({ law }) => law.about !== "system");
  const alpha = settings.alpha / Math.max(1, mayErr.length);
  return plan.map(({ subject, examples, law, model, isComplete }) => {
    const { name, build, keepsSystem } = subject;
    const base = { law, model, subject: name, build, keepsSystem, seed, alpha, hasUserCode };
    const check = (task: Task, pass: Pass): Check => {
      if ("json" in subject) return checkFile(task, subject, settings, pass);
      const { family } = subject;
      if (!isComplete) return checkFamily(task, family, settings, pass);
      const scope =
        family.everyScope?.(exhaustive!) ??
        `every system that the family's every() lists for up to ${exhaustive} elements`;
      return checkEach(task, everySystem(family, exhaustive!), scope, pass.keep);
    };
    const depths = hasUserCode && !isComplete ? DEPTHS : (["full"] as const);
    const beyondScope = exhaustive && !isComplete ? true : undefined;
    return { ...plannedCheck(base, examples, depths, check), beyondScope };
  });
}

/** A check that rests on what its law takes for granted on such examples. */
export function plannedCheck(
  task: Task,
  examples: readonly Instance[],
  depths: readonly Depth[],
  check: (task: Task, pass: Pass) => Check,
): PlannedCheck {
  const assumed = assumedBy(task.law, examples);
  const withAssumed = (found: Check): Check => rejudge(found, [...assumed, ...found.premises]);
  return {
    ...task,
    depths,
    run(pass) {
      const alpha = task.alpha * (depths.length > 1 ? SHARE_OF_ALPHA[pass.depth] : 1);
      const keep: KeepCheck = (soFar) => pass.keep(() => withAssumed(soFar()));
      return withAssumed(check({ ...task, alpha }, { ...pass, keep }));
    },
  };
}
