import { createHash } from "node:crypto";
import type { Instance } from "../families/instance.js";
import type { Arbitrary, Fc } from "../generators/pieces.js";
import type { JsonObject } from "../input/field.js";
import { hasForeignCode, PluginError, watched } from "../input/foreign.js";
import type { TemplateModel } from "../math/bounds.js";
import { seededChance } from "../math/chance.js";
import { attempt, checkDeadline, OutOfTime, secondsLeft, stopwatch } from "../math/deadline.js";
import { widestProfile } from "../evaluate/expected-optimum.js";
import { Evidence, type Measure, type Witness } from "./evidence.js";
import type { Context, Law } from "./law.js";
import { shrink, type InstanceJson } from "./shrink.js";
import type { Verdict } from "./verdict.js";

/** Builds an instance with the user's choices in force. */
export type Builder = (json: JsonObject) => Instance;

/** One law, in one model where it needs one, on one subject. */
export interface Task {
  readonly law: Law;
  readonly model?: TemplateModel;
  readonly subject: string;
  readonly build: Builder;
  /** Whether the system must stay as it is when a failure shrinks. */
  readonly keepsSystem?: boolean;
  readonly seed: string;
  readonly alpha: number;
}

export interface Check {
  readonly law: string;
  readonly model?: TemplateModel;
  readonly subject: string;
  readonly verdict: Verdict;
  readonly cases: number;
  readonly exercised: ReadonlyMap<string, number>;
  readonly measure?: Measure & { readonly name: string };
  readonly history?: Evidence["history"];
  /** The scope of a proof, or why there is no verdict. */
  readonly note?: string;
  readonly failure?: {
    readonly instance: InstanceJson;
    readonly witness: Witness;
    readonly alpha: number;
  };
  readonly seconds: number;
}

/** Generated instances for a law. */
interface Generation {
  readonly fc: Fc;
  readonly arbitrary: Arbitrary<InstanceJson>;
  readonly cases: number;
  /** Whether the systems vary too, so that every feature that the law notes must occur. */
  readonly variesSystem: boolean;
}

const SECONDS_TO_SHRINK = 5;
const MOST_GENERATOR_SHRINKS = 300;
const OUT_OF_TIME = "the time budget ran out; raise --time";

export function applyLaw(
  task: Task,
  instance: Instance,
  role: Context["role"],
  evidence = new Evidence(),
): Evidence {
  const { law, model, seed, alpha } = task;
  if (law.applies?.(instance) === false || (law.about !== "system" && instance.agents.length === 0))
    return evidence;
  // The stream depends on the instance and not on its place in a run, so a saved one repeats.
  const shape = [
    instance.system.elements.length,
    law.about === "system" ? 0 : widestProfile(instance.agents),
  ];
  law.check(instance, {
    evidence,
    chance: seededChance(seed, law.id, model ?? "", ...shape),
    seed,
    alpha,
    model,
    role,
  });
  return evidence;
}

/** Checks a law on one instance. */
export function checkInstance(
  task: Task,
  json: InstanceJson,
  instance: Instance,
  role: Context["role"] = "alone",
): Check {
  const elapsed = stopwatch();
  const evidence = new Evidence();
  if (!attempt(Infinity, () => applyLaw(task, instance, role, evidence)))
    evidence.doubt = OUT_OF_TIME;
  const failure = evidence.witness && smallestFailure(task, { json, instance, evidence, role });
  return toCheck(task, evidence, false, failure, elapsed());
}

/** Checks a law on a saved instance. A generated one failed on a shorter search, so both are tried. */
export function recheck(task: Task, json: InstanceJson, instance: Instance): Check {
  const brief = checkInstance(task, json, instance, "among-many");
  return brief.failure ? brief : checkInstance(task, json, instance);
}

/** Checks a law on generated instances. A failure shrinks by the generator, and then by its form. */
export function checkGenerated(
  task: Task,
  { fc, arbitrary, cases, variesSystem }: Generation,
): Check {
  const elapsed = stopwatch();
  const evidence = new Evidence();
  const perCase = { ...task, alpha: task.alpha / cases };
  let failing: Failing | undefined;
  let stopped: { error: unknown } | undefined;
  let shrinksLeft = MOST_GENERATOR_SHRINKS;
  const holds = (json: InstanceJson): boolean => {
    if (stopped || (failing && shrinksLeft-- <= 0)) return true;
    try {
      checkDeadline();
      const role = failing ? "shrinking" : "among-many";
      // A generated case is small, so a stuck plug-in is stopped long before the check's budget ends.
      return watched(hasForeignCode() ? Math.max(3, secondsLeft() / 4) : Infinity, () => {
        const instance = task.build(json);
        const seen = applyLaw(perCase, instance, role, failing ? new Evidence() : evidence);
        if (seen.witness) failing = { json, instance, evidence: seen, role };
        return !seen.witness;
      });
    } catch (error) {
      // fast-check would take any exception for a counterexample.
      stopped = { error };
      return true;
    }
  };
  const seed = createHash("sha256")
    .update([task.seed, task.law.id, task.model].join())
    .digest()
    .readInt32LE();
  const run = (): unknown =>
    fc.check(fc.property(arbitrary, holds), { seed, numRuns: cases, unbiased: true });
  if (!attempt(Infinity, run)) evidence.doubt = OUT_OF_TIME;
  if (stopped && !(stopped.error instanceof OutOfTime)) throw stopped.error;
  if (stopped) evidence.doubt = OUT_OF_TIME;
  evidence.scope = undefined;
  const failure = failing && smallestFailure(perCase, failing);
  return toCheck(task, evidence, variesSystem, failure, elapsed());
}

/** Checks a law on every one of some systems. It is proved only if it was on each. */
export function checkEach(task: Task, systems: Iterable<InstanceJson>, scope: string): Check {
  const elapsed = stopwatch();
  const evidence = new Evidence();
  let failing: Failing | undefined;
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
  if (!finished) evidence.doubt = OUT_OF_TIME;
  evidence.scope = allProved ? scope : undefined;
  return toCheck(task, evidence, false, failing && smallestFailure(task, failing), elapsed());
}

export function outOfTime(task: Task, seconds: number): Check {
  return toCheck(
    task,
    Object.assign(new Evidence(), { doubt: OUT_OF_TIME }),
    false,
    undefined,
    seconds,
  );
}

interface Failing {
  readonly json: InstanceJson;
  readonly instance: Instance;
  readonly evidence: Evidence;
  readonly role: Context["role"];
}

/** A failure that the same input does not bring back says nothing about the law. */
function confirmRepeats(task: Task, { json, instance, evidence, role }: Failing): void {
  if (!hasForeignCode() || instance.sampler.draw || task.law.id === "sampler.order-invariant")
    return;
  const again = attempt(Infinity, () => applyLaw(task, task.build(json), role));
  if (again && !again.witness) {
    throw new PluginError(
      `${task.subject}: the plug-in is flaky: ${task.law.id} failed, and then held on the same input. It failed because ${evidence.witness!.summary}`,
    );
  }
}

function smallestFailure(task: Task, failing: Failing): Check["failure"] {
  confirmRepeats(task, failing);
  const {
    json,
    instance: { system },
    evidence,
  } = failing;
  const start = task.law.about === "system" ? { version: json.version, system: json.system } : json;
  const search = (): { instance: InstanceJson; failure: Witness } =>
    shrink(start, evidence.witness!, {
      fails: (candidate) => applyLaw(task, task.build(candidate), "shrinking").witness,
      elementsOf: (smaller) => task.build({ system: smaller }).system.elements,
      keepsSystem: task.keepsSystem ?? false,
      involved: evidence.involved?.map((element) => system.elements[element]!),
    });
  const { instance, failure } = attempt(Math.min(SECONDS_TO_SHRINK, secondsLeft()), search)!;
  return { instance, witness: failure, alpha: task.alpha };
}

function toCheck(
  { law, model, subject }: Task,
  evidence: Evidence,
  generated: boolean,
  failure: Check["failure"],
  seconds: number,
): Check {
  const { cases, exercised, tightest, history } = evidence;
  const measure = tightest && law.measures ? { ...tightest, name: law.measures } : undefined;
  return {
    law: law.id,
    model,
    subject,
    ...evidence.conclude(generated),
    cases,
    exercised,
    measure,
    history,
    failure,
    seconds,
  };
}
