import * as fc from "fast-check";
import type { Family } from "../domain/families/family.js";
import type { Builder, Instance } from "../domain/families/instance.js";
import { InputError } from "../input/errors.js";
import { agentsInSetting, instancesInSetting } from "./algorithm-instances.js";
import { algorithmLaws } from "./algorithm-laws.js";
import { whyNotFor, type CheckedAlgorithm } from "./algorithm-subject.js";
import type { Check } from "./check.js";
import { checkGenerated, DEPTHS } from "./generated.js";
import { systemsOf } from "./instances.js";
import {
  afterSaved,
  checkAsGiven,
  plannedCheck,
  type FileSubject,
  type Pass,
  type PlannedCheck,
  type Subject,
  type VerifySettings,
} from "./plan.js";
import type { Task } from "./task.js";

/** A family is used if one of this many of its small systems lies in the setting. */
const SAMPLES = 60;

/** One algorithm in one model, with what it is checked on. */
interface AlgorithmTarget extends Pick<Task, "subject" | "build" | "keepsSystem"> {
  readonly algorithm: CheckedAlgorithm;
  readonly examples: readonly Instance[];
  readonly check: (task: Task, settings: VerifySettings, pass: Pass) => Check;
}

/** An algorithm's laws in each of its models: on each file, or on instances from all the families together. */
export function planAlgorithmChecks(
  inModels: readonly CheckedAlgorithm[],
  subjects: readonly Subject[],
  settings: VerifySettings,
): PlannedCheck[] {
  const files = subjects.filter((subject) => "instance" in subject);
  const targets =
    files.length > 0
      ? files.flatMap((file) => onFile(inModels, file))
      : onGenerated(inModels, subjects);
  const steps = targets.flatMap((target) =>
    algorithmLaws(target.algorithm).map((law) => ({ ...target, law })),
  );
  const { seed, hasUserCode } = settings;
  const depths = hasUserCode ? DEPTHS : (["full"] as const);
  const alpha = settings.alpha / steps.length;
  return steps.map(({ algorithm: { model }, examples, check, ...rest }) => {
    const base = { ...rest, model, seed, alpha, hasUserCode };
    return plannedCheck(base, examples, depths, (task, pass) => check(task, settings, pass));
  });
}

function onFile(inModels: readonly CheckedAlgorithm[], file: FileSubject): AlgorithmTarget[] {
  const { name, json, instance, build, keepsSystem, share = 1 } = file;
  const suited = inModels.filter((algorithm) => !whyNotFor(algorithm, instance));
  if (suited.length === 0) throw new InputError(`${name}: ${whyNotFor(inModels[0]!, instance)}`);
  return suited.map((algorithm) => ({
    algorithm,
    subject: name,
    build,
    keepsSystem,
    examples: [instance],
    check: (task, { cases }, pass) =>
      instance.agents.length > 0
        ? checkAsGiven(task, file, pass)
        : checkGenerated(
            task,
            {
              instances: agentsInSetting(algorithm, json, instance, task),
              cases: Math.max(Math.min(cases, 20), Math.ceil(cases * share)),
              depth: pass.depth,
              variesSystem: false,
            },
            pass.keep,
          ),
  }));
}

function onGenerated(
  inModels: readonly CheckedAlgorithm[],
  subjects: readonly Subject[],
): AlgorithmTarget[] {
  const first = inModels[0]!;
  const { build, keepsSystem } = subjects[0]!;
  const sampled = subjects.flatMap((subject) =>
    "family" in subject ? [{ family: subject.family, all: samplesOf(subject.family, build) }] : [],
  );
  // What a setting asks of the system is the same in every model.
  const suited = sampled
    .map(({ family, all }) => ({ family, inside: all.filter((one) => !whyNotFor(first, one)) }))
    .filter(({ inside }) => inside.length > 0);
  if (suited.length === 0) {
    const reason = whyNotFor(first, sampled[0]!.all[0]!);
    throw new InputError(`no generated system is in the setting: ${reason}`);
  }
  const families = suited.map(({ family }) => family);
  return inModels.map((algorithm) => ({
    algorithm,
    subject: algorithm.name,
    build,
    keepsSystem,
    examples: suited.map(({ inside }) => inside[0]!),
    check(task, settings, { depth, keep }) {
      const instances = instancesInSetting(algorithm, families, build);
      return afterSaved(task, settings.savedFor?.(task, families) ?? [], keep, () =>
        checkGenerated(task, { ...settings, instances, variesSystem: true, depth }, keep),
      );
    },
  }));
}

function samplesOf(family: Family, build: Builder): Instance[] {
  return fc.sample(systemsOf(family), { seed: 0, numRuns: SAMPLES, unbiased: true }).map(build);
}
