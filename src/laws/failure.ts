import type { InstanceJson } from "../domain/families/instance.js";
import type { Arbitrary, Fc } from "../domain/generators/pieces.js";
import { PluginError } from "../run/errors.js";
import { workMeter } from "../run/work.js";
import { Evidence, type Suspect, type Witness } from "./evidence.js";
import { isSampled, type Role } from "./law.js";
import { shrink } from "./shrink.js";
import { looksRefuted, Suspects } from "./suspects.js";
import { applyLaw, type Case, type Task } from "./task.js";

/** A counterexample, as small as it could be made. */
export interface Failure {
  readonly instance: InstanceJson;
  readonly witness: Witness;
  readonly alpha: number;
}

/** What one way of shrinking may spend: the characters of its candidates, and the cases and arrivals checked on them. */
const SHRINKING_BUDGET = 1_500_000;
const SHRINKING_WORK = 1.5e8;
/** Up to this size, a system that the ladder found is shrunk further by complete checks. */
const MOST_ELEMENTS_RECHECKED = 8;

/** The generator and the seed that made a failing instance. */
export interface GeneratorSeed {
  readonly fc: Fc;
  readonly arbitrary: Arbitrary<InstanceJson>;
  readonly seed: number;
}

/** A failure shrinks by its generator, if it has one, and then by its file form. `keep` gets each one that is confirmed. */
export function smallestFailure(
  task: Task,
  failing: Case,
  keep: (failure: Failure) => void,
  source?: GeneratorSeed,
): Failure {
  confirmRepeats(task, failing);
  const keepIfSure = (failure: Failure): void => {
    if (!isEstimate(failure)) keep(failure);
  };
  keep(failureOf(task, failing));
  const start = source ? shrinkByGenerator(task, failing, source) : failing;
  const found = failureOf(task, start);
  const { instance, evidence, role } = start;
  const involved = evidence.involved?.map((element) => instance.system.elements[element]!);
  let smallest = shrinkFile(task, found, isSampled(role) ? role : "alone", keepIfSure, involved);
  if (isSampled(role) && isSmall(task, smallest))
    smallest = shrinkFile(task, smallest, "alone", keepIfSure);
  if (!isEstimate(smallest)) return smallest;
  return confirmByDraws(task, smallest) ?? (isEstimate(found) ? failureOf(task, failing) : found);
}

function failureOf({ law, alpha }: Task, { json, evidence }: Case): Failure {
  const instance = law.about === "system" ? { version: json.version, system: json.system } : json;
  return { instance, witness: evidence.witness!, alpha };
}

function isEstimate({ witness }: Failure): boolean {
  return witness.method === "estimate";
}

/** Checks a law on smaller candidates, until they have cost the budget. */
class Candidates {
  #left = SHRINKING_BUDGET;
  readonly #workDone = workMeter();

  constructor(
    private readonly task: Task,
    private readonly role: Role,
  ) {}

  readonly isSpent = (): boolean => this.#left <= 0 || this.#workDone() > SHRINKING_WORK;

  check(json: InstanceJson): Case {
    const { task, role } = this;
    this.#left -= JSON.stringify(json).length;
    const instance = task.build(json);
    const evidence = applyLaw(task, instance, role, new Evidence(), "shrinking");
    const { trials = 0, agents = 1 } = evidence.reach;
    this.#left -= evidence.cases + trials * agents;
    return { json, instance, role, evidence };
  }
}

function shrinkByGenerator(task: Task, failing: Case, source: GeneratorSeed): Case {
  const { fc, arbitrary, seed } = source;
  const candidates = new Candidates(task, failing.role);
  let smallest = failing;
  let thrown: { error: unknown } | undefined;
  const holds = (json: InstanceJson): boolean => {
    if (thrown || candidates.isSpent()) return true;
    try {
      const seen = candidates.check(json);
      if (seen.evidence.witness) smallest = seen;
      return !seen.evidence.witness;
    } catch (error) {
      // fast-check would take any exception for a counterexample.
      thrown = { error };
      return true;
    }
  };
  fc.check(fc.property(arbitrary, holds), { seed, numRuns: 1, unbiased: true });
  if (thrown) throw thrown.error;
  return smallest;
}

function shrinkFile(
  task: Task,
  start: Failure,
  role: Role,
  keep: (failure: Failure) => void,
  involved?: readonly string[],
): Failure {
  const candidates = new Candidates(task, role);
  let [refuted] =
    start.witness.method === "simulate" || isEstimate(start)
      ? candidates.check(start.instance).evidence.suspects
      : [];
  const fails = (candidate: InstanceJson): Witness | undefined => {
    const { witness, suspects } = candidates.check(candidate).evidence;
    if (witness) keep({ ...start, instance: candidate, witness });
    // An exact counterexample, or an infeasible run, is worth more than a smaller one that only trials can show.
    if (witness && witness.method !== "simulate") refuted = undefined;
    const mayGuess = (suspect: Suspect): boolean => !suspect.reach || refuted !== undefined;
    if (witness || !suspects.some((suspect) => mayGuess(suspect) && looksRefuted(suspect, refuted)))
      return witness;
    // Small drifts must not add up, so the yardstick stays while the agents are as many.
    if (refuted?.agents !== suspects[0]!.agents) [refuted] = suspects;
    return { summary: "a few draws fall short of the claim", method: "estimate" };
  };
  const { instance, failure: witness } = shrink(start.instance, start.witness, {
    fails,
    isSpent: candidates.isSpent,
    elementsOf: (system) => task.build({ system }).system.elements,
    keepsSystem: task.keepsSystem ?? false,
    involved,
  });
  return { ...start, instance, witness };
}

function isSmall({ build }: Task, { instance }: Failure): boolean {
  return build(instance).system.elements.length <= MOST_ELEMENTS_RECHECKED;
}

/** The same failure with a witness from fresh draws, unless those do not bear it out. */
function confirmByDraws(task: Task, guess: Failure): Failure | undefined {
  const json = guess.instance;
  const role = "among-many";
  const instance = task.build(json);
  const evidence = applyLaw(task, instance, role);
  if (!evidence.witness)
    new Suspects(task).add({ json, instance, role, evidence }).settle(evidence);
  return evidence.witness && { ...guess, witness: evidence.witness };
}

/** A failure that the same input does not bring back says nothing about the law. */
function confirmRepeats(task: Task, { json, instance, evidence, role }: Case): void {
  if (
    !task.hasUserCode ||
    evidence.suspects.length > 0 ||
    instance.sampler.draw ||
    task.law.id === "sampler.order-invariant"
  )
    return;
  if (!applyLaw(task, task.build(json), role).witness) {
    throw new PluginError(
      `${task.subject}: the ${task.law.id.startsWith("algorithm.") ? "algorithm" : "plug-in"} is flaky: ${task.law.id} failed, and then held on the same input. It failed because ${evidence.witness!.summary}`,
    );
  }
}
