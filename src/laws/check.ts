import type { Instance, InstanceJson } from "../domain/families/instance.js";
import type { Model } from "../domain/models/all.js";
import { UNLIMITED, type Step } from "../run/step.js";
import { Evidence, type LowestRatio, type Measure } from "./evidence.js";
import { smallestFailure, type Failure } from "./failure.js";
import type { Growth } from "./growth.js";
import type { Reach } from "./reach.js";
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
  readonly lowest?: readonly LowestRatio[];
  readonly history?: Evidence["history"];
  readonly failure?: Failure;
}

/** Hands over the check as it stands, in case it is cut short. */
export type KeepCheck = Step<Check>["keep"];

/** Checks a law on one instance. */
export function checkInstance(
  task: Task,
  only: Omit<Case, "evidence">,
  keep: KeepCheck = UNLIMITED.keep,
  mostDraws?: number,
): Check {
  const evidence = new Evidence();
  const seen = { ...only, evidence };
  keep(() => toCheck(task, evidence));
  applyLaw(task, only.instance, only.role, evidence);
  if (!evidence.witness) new Suspects(task, { mostDraws }).add(seen).settle(evidence);
  return withShrunkFailure(task, evidence, evidence.witness && seen, keep);
}

/** Checks a law on a saved instance. A generated one failed in another role, so each is tried. */
export function recheck(
  task: Task,
  json: InstanceJson,
  instance: Instance,
  keep?: KeepCheck,
): Check {
  for (const role of ["among-many", "large", "glance"] as const) {
    const check = checkInstance(task, { json, instance, role }, keep);
    if (check.failure) return check;
  }
  return checkInstance(task, { json, instance, role: "alone" }, keep);
}

/** Checks a law on every one of some systems. It is proved only if it was on each. */
export function checkEach(
  task: Task,
  systems: Iterable<InstanceJson>,
  scope: string,
  keep: KeepCheck,
): Check {
  const evidence = new Evidence();
  let allProved = true;
  for (const json of systems) {
    keep(() => ({ ...toCheck(task, evidence), scope: undefined }));
    const instance = task.build(json);
    applyLaw(task, instance, "alone", evidence).note("a system", true);
    allProved &&= evidence.scope !== undefined || task.law.applies?.(instance) === false;
    evidence.scope = undefined;
    if (evidence.witness)
      return withShrunkFailure(task, evidence, { json, instance, evidence, role: "alone" }, keep);
  }
  evidence.scope = allProved ? scope : undefined;
  return toCheck(task, evidence);
}

function withShrunkFailure(
  task: Task,
  evidence: Evidence,
  failing: Case | undefined,
  keep: KeepCheck,
): Check {
  const keepFailure = (failure: Failure): void => keep(() => toCheck(task, evidence, { failure }));
  return toCheck(task, evidence, {
    failure: failing && smallestFailure(task, failing, keepFailure),
  });
}

interface Ending extends Pick<Check, "failure" | "growth"> {
  /** Whether the systems were generated, so that every feature that the law notes must occur. */
  readonly variesSystem?: boolean;
}

export function toCheck(
  { law, model, subject }: Task,
  evidence: Evidence,
  { variesSystem = false, ...ending }: Ending = {},
): Check {
  const { cases, exercised, tightest, scope, margin, reach, history } = evidence;
  // A failure of another kind leaves a measure that meets its claim, and would seem to contradict it.
  const misleads = evidence.witness !== undefined && evidence.leastSlack >= 1;
  const measure =
    tightest && law.measures && !misleads ? { ...tightest, name: law.measures } : undefined;
  const lowest = evidence.lowest.length > 0 ? [...evidence.lowest] : undefined;
  const seen = { cases, exercised, measure, scope, margin, reach, history, lowest };
  return { law: law.id, model, subject, ...evidence.conclude(variesSystem), ...seen, ...ending };
}
