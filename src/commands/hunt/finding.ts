import { ifItFits, QUICK_BUDGET } from "../../evaluate/exact.js";
import { exactRatio, measureRatio, type Measurement } from "../../evaluate/ratio.js";
import type { Witness } from "../../laws/evidence.js";
import { Naming } from "../../laws/naming.js";
import { excessOver, optimumPremise, oraclePremises } from "../../laws/premises.js";
import { shrink, type InstanceJson } from "../../laws/shrink.js";
import type { Premise } from "../../laws/verdict.js";
import { Fraction } from "../../math/fraction.js";
import { isAtLeast, type Interval } from "../../math/interval.js";
import { aboveOptimum, TRIAL_EFFORT } from "../../domain/core/optimum.js";
import type { Instance } from "../../domain/families/instance.js";
import { quickRatio } from "../../search/fast/quick-ratio.js";
import { whyInstanceOutside } from "../../search/restrictions.js";
import { NotApplicable } from "../../domain/objectives/objective.js";
import type { ScoredInstance } from "../../search/walk.js";
import { secondsUntil } from "../../run/deadline.js";
import { watchedAttempt } from "../../run/user-code.js";
import type { HuntJob } from "./job.js";

interface MeasuredRatio extends Pick<Measurement, "method" | "ratio"> {
  readonly hasPositiveOptimum: boolean;
}

/** An instance with its ratio measured anew, exactly or on samples that the search never saw. */
export interface Finding {
  readonly instance: InstanceJson;
  /** Absent where it could not be measured: the time ran out, or it is too large. */
  readonly measurement?: MeasuredRatio;
  /** How the search saw it. Absent for an instance that the search did not evaluate. */
  readonly searched?: Omit<ScoredInstance, "instance">;
  readonly witness?: Witness;
  /** What the measurement rests on. */
  readonly premises: readonly Premise[];
}

/** What is known of an instance before it is confirmed. */
export type Unconfirmed = Pick<Finding, "instance" | "searched">;

/** The time of a step after the search. */
export interface StepBudget {
  /** The hunt's own time, by which the step is sized. */
  readonly huntSeconds: number;
  /** The wall-clock time that it must not pass, whatever its size. */
  readonly until: number;
}

export interface ConfirmTask extends StepBudget {
  readonly unconfirmed: Unconfirmed;
  readonly bound: Interval | undefined;
  readonly seed: string;
  readonly alpha: number;
}

export interface SimplifyTask extends StepBudget {
  readonly finding: Finding;
  readonly k: number;
  readonly m: number;
  /** What the exact ratio of a simpler instance must stay below, or with `orEqual` at most. */
  readonly ceiling: Interval;
  readonly orEqual: boolean;
}

/** The shares of a hunt's own time that the steps after the search may take, and the least they ask for. */
const TO_CONFIRM = { share: 0.4, seconds: 1.5 };
const TO_SIMPLIFY = { share: 0.1, seconds: 0.5 };

const SECONDS_TO_DESCRIBE = 5;
/** A measurement is worth nothing without its premises, so it leaves them some of the time. */
const SHARE_TO_MEASURE = 0.7;

/** A fraction loses its methods between threads. */
function restored({ low, high, estimate }: Interval): Interval {
  const of = ({ numerator, denominator }: Fraction): Fraction =>
    Fraction.of(numerator, denominator);
  return { low: of(low), high: of(high), estimate: estimate && of(estimate) };
}

function measuredRatio({ method, ratio, opt }: Measurement): MeasuredRatio {
  return { method, ratio, hasPositiveOptimum: opt.low.sign > 0 };
}

function posedIfApplicable(job: HuntJob, json: InstanceJson): Instance | undefined {
  try {
    return job.posed(job.parts.build(json));
  } catch (error) {
    if (error instanceof NotApplicable) return undefined;
    throw error;
  }
}

/** Measures an instance again. Whatever the clock does, the instance is kept. */
export function confirm(
  job: HuntJob,
  { unconfirmed, bound, seed, alpha, huntSeconds, until }: ConfirmTask,
): Finding {
  const { algorithm } = job;
  // Each step adds to the finding, so the deadline takes only the step that it falls in.
  let finding: Finding = { ...unconfirmed, premises: [] };
  const wanted = Math.max(TO_CONFIRM.seconds, TO_CONFIRM.share * huntSeconds);
  const seconds = Math.min(wanted, SHARE_TO_MEASURE * secondsUntil(until));
  const measured = watchedAttempt(seconds, () => {
    const instance = posedIfApplicable(job, unconfirmed.instance);
    if (!instance) return undefined;
    finding = { ...finding, premises: oraclePremises(instance) };
    const trial = algorithm.audited(instance);
    finding = { ...finding, witness: trial.unsound };
    const method = algorithm.isExactOnly ? "exact" : "auto";
    const measurement = ifItFits(() =>
      measureRatio({
        ...trial,
        method,
        seed,
        alpha,
        bound: bound && restored(bound),
        effort: TRIAL_EFFORT,
        width: 0.03,
        finestWidth: 0.01,
      }),
    );
    return measurement && { instance, measurement, trial };
  });
  if (!measured) return finding;
  const { instance, measurement, trial } = measured;
  const { infeasible, method, trials, opt, alg } = measurement;
  if (!infeasible && method === "simulate" && trials === 0) return finding;
  // These ask the user's code, which would refuse once the time above is spent.
  const grounded = watchedAttempt(
    Math.min(SECONDS_TO_DESCRIBE, secondsUntil(until)),
    (): Finding => {
      const grounds = trial.grounds(measurement);
      const witness = infeasible ? new Naming(instance).infeasibleRun(infeasible) : grounds.witness;
      const excess = !witness && method === "exact" && excessOver(opt, alg);
      if (excess) throw aboveOptimum(instance, excess);
      const optimum = optimumPremise(opt, opt.estimate !== undefined);
      const premises = [...finding.premises, ...grounds.premises, optimum];
      return { ...finding, measurement: measuredRatio(measurement), witness, premises };
    },
  );
  return grounded ?? finding;
}

/** Without a measurement only 0 to 1 is certain, and the search's score is the best guess. */
export function ratioOf({ measurement, searched }: Finding): Interval {
  if (measurement) return restored(measurement.ratio);
  const estimate = searched && Fraction.ofDouble(searched.score);
  return { low: Fraction.ZERO, high: Fraction.ONE, estimate };
}

/** Whether the algorithm is feasible and meets the bound on this instance. Undefined where that is open. */
export function meetsBound(
  { measurement, witness }: Finding,
  bound: Interval | undefined,
): boolean | undefined {
  if (witness) return false;
  if (!bound || !measurement?.hasPositiveOptimum) return undefined;
  return isAtLeast(restored(measurement.ratio), bound);
}

/** Fewer elements and rounder numbers, within the same restrictions, under the ceiling. */
export function simplify(
  job: HuntJob,
  { finding, k, m, ceiling, orEqual, huntSeconds, until }: SimplifyTask,
): Finding {
  const { parts, algorithm } = job;
  const { measurement } = finding;
  if (measurement?.method !== "exact" || finding.witness) return finding;
  const limit = restored(ceiling);
  const keeps = (ratio: Interval): boolean =>
    orEqual ? isAtLeast(limit, ratio) === true : isAtLeast(ratio, limit) === false;
  const scope = job.searchOptions(k, m);
  // Kept here, since the engine's timeout would end `shrink` before it can give its best.
  let simplest = finding;
  const fails = (candidate: InstanceJson): MeasuredRatio | undefined => {
    const instance = parts.build(candidate);
    if (whyInstanceOutside(scope, instance)) return undefined;
    // Doubles turn most candidates down, and only exact arithmetic accepts one.
    if ((quickRatio(scope, instance) ?? 0) > limit.high.toNumber() * (1 + 1e-12)) return undefined;
    const found = ifItFits(() => exactRatio(algorithm.on(job.posed(instance)), QUICK_BUDGET));
    if (!found || found.infeasible || found.opt.low.sign <= 0 || !keeps(found.ratio))
      return undefined;
    simplest = { ...finding, instance: candidate, measurement: measuredRatio(found) };
    return simplest.measurement;
  };
  const elementsOf = (system: InstanceJson["system"]): readonly string[] =>
    parts.build({ system }).system.elements;
  const keepsSystem = parts.keepsSystem || job.restrictions.system !== undefined;
  const wanted = Math.max(TO_SIMPLIFY.seconds, TO_SIMPLIFY.share * huntSeconds);
  watchedAttempt(Math.min(wanted, secondsUntil(until)), () =>
    shrink(finding.instance, measurement, { fails, elementsOf, keepsSystem }),
  );
  return simplest;
}
