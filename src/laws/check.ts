import type { Instance } from "../domain/families/instance.js";
import type { Model } from "../domain/models/all.js";
import { attempt, checkDeadline, stopwatch } from "../run/deadline.js";
import { Evidence, type Measure } from "./evidence.js";
import { smallestFailure, type Failure } from "./failure.js";
import type { Role } from "./law.js";
import type { Growth, Reach } from "./reach.js";
import type { InstanceJson } from "./shrink.js";
import { Suspects } from "./suspects.js";
import { applyLaw, type Case, type Task } from "./task.js";
import type { Judgement } from "./verdict.js";

/** What one law found on one subject. */
export interface Check extends Judgement {
  readonly law: string;
  readonly model?: Model;
  readonly subject: string;
  readonly cases: number;
  readonly exercised: ReadonlyMap<string, number>;
  readonly measure?: Measure & { readonly name: string };
  /** What was covered completely, if anything. */
  readonly scope?: string;
  readonly margin?: number;
  readonly reach: Reach;
  readonly growth?: Growth;
  readonly history?: Evidence["history"];
  readonly failure?: Failure;
  readonly seconds: number;
}

export const OUT_OF_TIME = "the time budget ran out; raise --time";

/** Checks a law on one instance. */
export function checkInstance(
  task: Task,
  json: InstanceJson,
  instance: Instance,
  role: Role = "alone",
): Check {
  const elapsed = stopwatch();
  const evidence = new Evidence();
  const only: Case = { json, instance, role, evidence };
  const finished = attempt(Infinity, () => {
    applyLaw(task, instance, role, evidence);
    if (!evidence.witness) new Suspects(task).add(only).settle(evidence);
    return true;
  });
  if (!finished) evidence.cut = OUT_OF_TIME;
  const failure = evidence.witness && smallestFailure(task, only);
  return toCheck(task, evidence, { failure, seconds: elapsed() });
}

/** Checks a law on a saved instance. A generated one failed in another role, so each is tried. */
export function recheck(task: Task, json: InstanceJson, instance: Instance): Check {
  for (const role of ["among-many", "large"] as const) {
    const check = checkInstance(task, json, instance, role);
    if (check.failure) return check;
  }
  return checkInstance(task, json, instance);
}

/** Checks a law on every one of some systems. It is proved only if it was on each. */
export function checkEach(task: Task, systems: Iterable<InstanceJson>, scope: string): Check {
  const elapsed = stopwatch();
  const evidence = new Evidence();
  let failing: Case | undefined;
  let allProved = true;
  const finished = attempt(Infinity, () => {
    for (const json of systems) {
      checkDeadline();
      const instance = task.build(json);
      evidence.scope = undefined;
      applyLaw(task, instance, "alone", evidence).note("a system", true);
      allProved &&= evidence.scope !== undefined || task.law.applies?.(instance) === false;
      if (evidence.witness) return (failing = { json, instance, evidence, role: "alone" });
    }
    return true;
  });
  if (!finished) evidence.cut = OUT_OF_TIME;
  evidence.scope = allProved ? scope : undefined;
  const failure = failing && smallestFailure(task, failing);
  return toCheck(task, evidence, { failure, seconds: elapsed() });
}

export function outOfTime(task: Task, seconds: number): Check {
  const evidence = new Evidence();
  evidence.cut = OUT_OF_TIME;
  return toCheck(task, evidence, { seconds });
}

interface Ending extends Pick<Check, "failure" | "growth" | "seconds"> {
  /** Whether the systems were generated, so that every feature that the law notes must occur. */
  readonly variesSystem?: boolean;
}

export function toCheck(
  { law, model, subject }: Task,
  evidence: Evidence,
  { variesSystem = false, ...ending }: Ending,
): Check {
  const { cases, exercised, tightest, scope, margin, reach, history } = evidence;
  // A failure of another kind leaves a measure that meets its claim, and would seem to contradict it.
  const misleads = evidence.witness !== undefined && evidence.leastSlack >= 1;
  const measure =
    tightest && law.measures && !misleads ? { ...tightest, name: law.measures } : undefined;
  const seen = { cases, exercised, measure, scope, margin, reach, history };
  return { law: law.id, model, subject, ...evidence.conclude(variesSystem), ...seen, ...ending };
}
