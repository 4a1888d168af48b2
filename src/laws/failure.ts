import type { Arbitrary, Fc } from "../domain/generators/pieces.js";
import { hasUserCode, PluginError } from "../run/user-code.js";
import { attempt, checkDeadline } from "../run/deadline.js";
import { Evidence, type Witness } from "./evidence.js";
import type { Role } from "./law.js";
import { shrink, type InstanceJson } from "./shrink.js";
import { looksRefuted, Suspects } from "./suspects.js";
import { applyLaw, type Case, type Task } from "./task.js";

/** A counterexample, as small as it could be made. */
export interface Failure {
  readonly instance: InstanceJson;
  readonly witness: Witness;
  readonly alpha: number;
}

const SECONDS_TO_SHRINK = 3;
/** Up to this size, a system that the ladder found is shrunk further by complete checks. */
const MOST_ELEMENTS_RECHECKED = 8;

/** The generator and the seed that made a failing instance. */
export interface GeneratorSeed {
  readonly fc: Fc;
  readonly arbitrary: Arbitrary<InstanceJson>;
  readonly seed: number;
}

/** A failure shrinks by its generator, if it has one, and then by its file form. */
export function smallestFailure(task: Task, failing: Case, source?: GeneratorSeed): Failure {
  confirmRepeats(task, failing);
  const { json, instance, evidence, role } = source ? byGenerator(task, failing, source) : failing;
  const found: Failure = {
    instance: task.law.about === "system" ? { version: json.version, system: json.system } : json,
    witness: evidence.witness!,
    alpha: task.alpha,
  };
  const involved = evidence.involved?.map((element) => instance.system.elements[element]!);
  let smallest = shrunk(task, found, role === "large" ? role : "alone", involved);
  if (role === "large" && isSmall(task, smallest)) smallest = shrunk(task, smallest, "alone");
  const isEstimated = smallest.witness.method === "estimate";
  return isEstimated ? (confirmedByDraws(task, smallest) ?? found) : smallest;
}

/** The failure on an instance that a search picked. For a sampler that only draws it is a guess. */
function failureOn(task: Task, json: InstanceJson, role: Role): Witness | undefined {
  const evidence = applyLaw(task, task.build(json), role, new Evidence(), "shrinking");
  if (evidence.witness || !evidence.suspects.some(looksRefuted)) return evidence.witness;
  return { summary: "a few draws fall short of the claim", method: "estimate" };
}

function byGenerator(task: Task, failing: Case, { fc, arbitrary, seed }: GeneratorSeed): Case {
  const { role } = failing;
  let smallest = failing;
  let stopped: { error: unknown } | undefined;
  const holds = (json: InstanceJson): boolean => {
    if (stopped) return true;
    try {
      checkDeadline();
      const instance = task.build(json);
      const evidence = applyLaw(task, instance, role, new Evidence(), "shrinking");
      if (evidence.witness) smallest = { json, instance, role, evidence };
      return !evidence.witness;
    } catch (error) {
      // fast-check would take any exception for a counterexample.
      stopped = { error };
      return true;
    }
  };
  attempt(SECONDS_TO_SHRINK / 2, () => {
    fc.check(fc.property(arbitrary, holds), { seed, numRuns: 1, unbiased: true });
    if (stopped) throw stopped.error;
  });
  return smallest;
}

function shrunk(task: Task, start: Failure, role: Role, involved?: readonly string[]): Failure {
  const { instance, failure } = attempt(SECONDS_TO_SHRINK, () =>
    shrink(start.instance, start.witness, {
      fails: (candidate) => failureOn(task, candidate, role),
      elementsOf: (system) => task.build({ system }).system.elements,
      keepsSystem: task.keepsSystem ?? false,
      involved,
    }),
  )!;
  return { ...start, instance, witness: failure };
}

function isSmall({ build }: Task, { instance }: Failure): boolean {
  const elements = attempt(Infinity, () => build(instance).system.elements.length);
  return elements !== undefined && elements <= MOST_ELEMENTS_RECHECKED;
}

/** The same failure with a witness from fresh draws, unless those do not bear it out. */
function confirmedByDraws(task: Task, guess: Failure): Failure | undefined {
  const witness = attempt(SECONDS_TO_SHRINK, () => {
    const [json, role] = [guess.instance, "among-many"] as const;
    const instance = task.build(json);
    const evidence = applyLaw(task, instance, role);
    if (!evidence.witness)
      new Suspects(task).add({ json, instance, role, evidence }).settle(evidence);
    return evidence.witness;
  });
  return witness && { ...guess, witness };
}

/** A failure that the same input does not bring back says nothing about the law. */
function confirmRepeats(task: Task, { json, instance, evidence, role }: Case): void {
  if (!hasUserCode() || instance.sampler.draw || task.law.id === "sampler.order-invariant") return;
  const again = attempt(SECONDS_TO_SHRINK, () => applyLaw(task, task.build(json), role));
  if (again && !again.witness) {
    throw new PluginError(
      `${task.subject}: the ${task.law.id.startsWith("algorithm.") ? "algorithm" : "plug-in"} is flaky: ${task.law.id} failed, and then held on the same input. It failed because ${evidence.witness!.summary}`,
    );
  }
}
