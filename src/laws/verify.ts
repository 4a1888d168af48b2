import * as fc from "fast-check";
import type { SharedTrials } from "../evaluate/shared-trials.js";
import type { Family } from "../domain/families/family.js";
import type { Instance } from "../domain/families/instance.js";
import { InputError } from "../input/errors.js";
import { PluginError, watched } from "../run/user-code.js";
import { TEMPLATE_MODELS, type TemplateModel } from "../domain/algorithms/template/all.js";
import { attempt, secondsLeft, withinSeconds } from "../run/deadline.js";
import { LAWS } from "./all.js";
import { checkEach, checkInstance, outOfTime, recheck, type Check } from "./check.js";
import { checkGenerated } from "./generated.js";
import { everySystem, ordinaryInstances, systemsOf, withAgents } from "./instances.js";
import type { Law } from "./law.js";
import { builtIn, isUsers } from "./premises.js";
import type { InstanceJson } from "./shrink.js";
import type { Builder, Task } from "./task.js";
import { rejudged, type Premise } from "./verdict.js";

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
  /** For the user's code: the seconds after which a check makes do with fewer cases. */
  readonly allowance?: number;
  /** Checks the laws about systems on every system of up to this many elements. */
  readonly exhaustive?: number;
  /** They run ahead of the generated instances. */
  readonly savedFor?: (task: Task, families: readonly Family[]) => readonly Saved[];
}

const SECONDS_FOR_EXAMPLES = 5;

/** One law, in one model where it needs one. */
export interface Step {
  readonly law: Law;
  readonly model?: TemplateModel;
}

export function stepsOf(laws: readonly Law[]): Step[] {
  return laws.flatMap((law): Step[] =>
    law.about === "models" ? TEMPLATE_MODELS.map((model) => ({ law, model })) : [{ law }],
  );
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

/** The saved counterexamples first. One that no longer builds may be hiding a fault, so it bars a pass. */
export function afterSaved(task: Task, saved: readonly Saved[], generated: () => Check): Check {
  const premises: Premise[] = [];
  for (const { file, instance } of saved) {
    const id = "saved-counterexamples-read";
    try {
      const check = recheck(task, instance, task.build(instance));
      if (check.failure) return { ...check, note: "a saved counterexample still fails" };
      premises.push({ id, verdict: "proved", note: "the saved counterexamples no longer fail" });
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof PluginError) throw error;
      const note = `the saved counterexample ${file} no longer reads (${error.message}); update it or delete it`;
      premises.push({ id, verdict: "inconclusive", note });
    }
  }
  const check = generated();
  return rejudged(check, [...check.premises, ...premises]);
}

function checkFamily(task: Task, family: Family, settings: VerifySettings): Check {
  const instances = ordinaryInstances({ family, build: task.build }, task);
  return afterSaved(task, settings.savedFor?.(task, [family]) ?? [], () =>
    checkGenerated(task, { ...settings, instances, variesSystem: true }),
  );
}

function checkFile(
  task: Task,
  { json, instance, share = 1 }: Extract<Subject, { json: InstanceJson }>,
  { cases, allowance }: VerifySettings,
): Check {
  if (task.law.about === "system" || instance.agents.length > 0)
    return allowance === undefined
      ? checkInstance(task, json, instance)
      : checkOrSample(task, json, instance);
  // Building a large system anew for each case would cost more than the case.
  const fewer = Math.max(
    Math.min(cases, 20),
    Math.floor(cases / (1 + instance.system.elements.length / 200)),
  );
  const instances = withAgents(json, instance, task);
  const check = (count: number): Check =>
    checkGenerated(task, { instances, cases: count, allowance, variesSystem: false });
  const brief = check(Math.ceil(fewer * share));
  // A handful of cases may all miss the few elements that are not loops.
  return share < 1 && brief.verdict === "inconclusive" ? check(fewer) : brief;
}

/** Where the user's code is too slow for the long search, a short one still gives a verdict. */
function checkOrSample(task: Task, json: InstanceJson, instance: Instance): Check {
  const long = withinSeconds(0.7 * secondsLeft(), () => checkInstance(task, json, instance));
  const isCut = long.premises.some(({ id, verdict }) => id === "run-whole" && verdict !== "proved");
  if (long.failure || !isCut) return long;
  const short = checkInstance(task, json, instance, "large");
  const note = "the code is slow, so it got a short search; raise --time for the long one";
  return rejudged({ ...short, seconds: long.seconds + short.seconds }, [
    ...short.premises,
    { id: "run-whole", verdict: "supported", note },
  ]);
}

/** What a law takes for granted. Of the user's parts that is only as sure as the laws that test them. */
function assumedBy({ restsOn = [] }: Law, examples: readonly Instance[]): Premise[] {
  return restsOn.flatMap((id): Premise[] => {
    const laws = LAWS.filter((law) => law.establishes === id && appliesTo(law, examples));
    if (laws.length === 0) return [];
    if (!examples.some((instance) => isUsers(id, instance))) return [builtIn(id)];
    return [
      { id, verdict: "supported", note: `it is left to ${laws.map((law) => law.id).join(", ")}` },
    ];
  });
}

function appliesTo({ applies }: Law, examples: readonly Instance[]): boolean {
  return !applies || examples.some(applies);
}

export interface PlannedCheck extends Task {
  /** Set for the default run that stands behind `--exhaustive`. It counts only where it fails. */
  readonly beyondScope?: true;
  readonly run: (seconds: number, shared?: SharedTrials) => Check;
}

/** Every check that applies, on every subject. Each is independent of the others. */
export function planChecks(subjects: readonly Subject[], settings: VerifySettings): PlannedCheck[] {
  const { seed, exhaustive } = settings;
  const plan = subjects.flatMap((subject) => {
    const examples =
      "instance" in subject ? [subject.instance] : examplesOf(subject.family, subject.build);
    const steps = stepsOf(LAWS.filter((law) => appliesTo(law, examples)));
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
    const task = { law, model, subject: name, build, keepsSystem, seed, alpha };
    const check = (trials?: SharedTrials): Check => {
      if ("json" in subject) {
        const sharing = trials && { instance: subject.instance, trials };
        return checkFile({ ...task, sharing }, subject, settings);
      }
      const { family } = subject;
      if (!isComplete) return checkFamily(task, family, settings);
      const scope =
        family.everyScope?.(exhaustive!) ??
        `every system that the family's every() lists for up to ${exhaustive} elements`;
      return checkEach(task, everySystem(family, exhaustive!), scope);
    };
    const beyondScope = exhaustive && !isComplete ? true : undefined;
    return { ...planned(task, examples, check), beyondScope };
  });
}

/** A check that keeps to its time, and rests on what its law takes for granted on such examples. */
export function planned(
  task: Task,
  examples: readonly Instance[],
  check: (shared?: SharedTrials) => Check,
): PlannedCheck {
  return {
    ...task,
    run(seconds, shared) {
      const found =
        (seconds > 0 && attempt(Infinity, () => watched(seconds, () => check(shared)))) ||
        outOfTime(task, Math.max(0, seconds));
      return rejudged(found, [...assumedBy(task.law, examples), ...found.premises]);
    },
  };
}
