import { aboveOptimum, TRIAL_EFFORT } from "../../domain/core/optimum.js";
import type { Instance, InstanceJson } from "../../domain/families/instance.js";
import { NotApplicable } from "../../domain/objectives/objective.js";
import { QUICK_BUDGET } from "../../evaluate/exact.js";
import { intervalJson, intervalOf, type IntervalJson } from "../../evaluate/frame-json.js";
import { exactRatio, measureRatio, type Measurement } from "../../evaluate/ratio.js";
import type { Witness } from "../../laws/evidence.js";
import { Naming } from "../../laws/naming.js";
import { excessOver, optimumPremise, oraclePremises, type Grounds } from "../../laws/premises.js";
import { shrink } from "../../laws/shrink.js";
import type { Premise } from "../../laws/verdict.js";
import { Fraction } from "../../math/fraction.js";
import { isAtLeast, type Interval } from "../../math/interval.js";
import { once } from "../../math/lists.js";
import type { Step } from "../../run/step.js";
import { ifItFits } from "../../run/too-large.js";
import { quickRatio } from "../../search/quick-ratio.js";
import { whyInstanceOutside } from "../../search/restrictions.js";
import type { ScoredInstance } from "../../search/walk.js";
import { HuntSpace } from "./space.js";

interface MeasuredRatio {
  readonly method: Measurement["method"];
  readonly ratio: IntervalJson;
  readonly hasPositiveOptimum: boolean;
}

/** An instance with its ratio measured anew, exactly or on samples that the search never saw. It is plain data. */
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

export interface ConfirmRequest {
  readonly unconfirmed: Unconfirmed;
  readonly bound: IntervalJson | undefined;
  readonly seed: string;
  readonly alpha: number;
}

export interface SimplifyRequest {
  readonly finding: Finding;
  readonly k: number;
  readonly m: number;
  /** What the exact ratio of a simpler instance must stay below, or with `orEqual` at most. */
  readonly ceiling: IntervalJson;
  readonly orEqual: boolean;
}

/** Simplifying may evaluate as many candidates in fractions as this many rounds of one walk. */
const ROUNDS_TO_SIMPLIFY = 8;

/** Playing an algorithm costs about twice as much with each agent. The best online value does not. */
export function stepsPerRound({ algorithm }: HuntSpace, m: number): number {
  const least = algorithm.isExactOnly ? 60 : 10;
  return Math.max(least, Math.min(300, Math.round(6_000 / 2 ** m)));
}

function measuredRatio({ method, ratio, opt }: Measurement): MeasuredRatio {
  return { method, ratio: intervalJson(ratio), hasPositiveOptimum: opt.low.sign > 0 };
}

function problemIfApplicable(space: HuntSpace, json: InstanceJson): Instance | undefined {
  try {
    return space.toProblem(space.parts.build(json));
  } catch (error) {
    if (error instanceof NotApplicable) return undefined;
    throw error;
  }
}

/** Measures an instance again. */
export function confirm(
  space: HuntSpace,
  request: ConfirmRequest,
  { keep }: Step<Finding>,
): Finding {
  const { algorithm } = space;
  const { unconfirmed, bound, seed, alpha } = request;
  const instance = problemIfApplicable(space, unconfirmed.instance);
  if (!instance) return { ...unconfirmed, premises: [] };
  const oracle = oraclePremises(instance);
  const audited = algorithm.audited(instance);
  const unmeasured = { ...unconfirmed, premises: oracle, witness: audited.unsound };
  keep(() => unmeasured);

  const withMeasurement = (measurement: Measurement, grounds: Grounds): Finding => {
    const { infeasible, method, opt, alg } = measurement;
    const witness = infeasible ? new Naming(instance).infeasibleRun(infeasible) : grounds.witness;
    const excess = !witness && method === "exact" && excessOver(opt, alg);
    if (excess) throw aboveOptimum(instance, excess);
    const premises = [
      ...oracle,
      ...grounds.premises,
      optimumPremise(opt, opt.estimate !== undefined),
    ];
    return { ...unconfirmed, measurement: measuredRatio(measurement), witness, premises };
  };
  const earlyGrounds = once(() => audited.grounds({ method: "simulate" }));
  const measurement = ifItFits(() =>
    measureRatio({
      ...audited,
      method: algorithm.isExactOnly ? "exact" : "auto",
      seed,
      alpha,
      bound: bound && intervalOf(bound),
      effort: TRIAL_EFFORT,
      width: 0.03,
      finestWidth: 0.01,
      onReading(soFar) {
        const grounds = earlyGrounds();
        keep(() => withMeasurement(soFar, grounds));
      },
    }),
  );
  return measurement ? withMeasurement(measurement, audited.grounds(measurement)) : unmeasured;
}

/** Without a measurement only 0 to 1 is certain, and the search's score is the best guess. */
export function ratioOf({ measurement, searched }: Finding): Interval {
  if (measurement) return intervalOf(measurement.ratio);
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
  return isAtLeast(intervalOf(measurement.ratio), bound);
}

/** Fewer elements and rounder numbers, within the same restrictions, under the ceiling. */
export function simplify(
  space: HuntSpace,
  request: SimplifyRequest,
  { keep }: Step<Finding>,
): Finding {
  const { finding, k, m, orEqual } = request;
  const { parts, algorithm } = space;
  if (finding.measurement?.method !== "exact" || finding.witness) return finding;
  const ceiling = intervalOf(request.ceiling);
  const isLowEnough = (ratio: Interval): boolean =>
    orEqual ? isAtLeast(ceiling, ratio) === true : isAtLeast(ratio, ceiling) === false;
  const scope = space.searchOptions(k, m);
  let evaluationsLeft = ROUNDS_TO_SIMPLIFY * stepsPerRound(space, m);
  const fails = (candidate: InstanceJson): Finding | undefined => {
    const instance = parts.build(candidate);
    if (whyInstanceOutside(scope, instance)) return undefined;
    // Doubles turn most candidates down, and only exact arithmetic accepts one.
    if ((quickRatio(scope, instance) ?? 0) > ceiling.high.toNumber() * (1 + 1e-12))
      return undefined;
    evaluationsLeft--;
    const found = ifItFits(() => exactRatio(algorithm.on(space.toProblem(instance)), QUICK_BUDGET));
    if (!found || found.infeasible || found.opt.low.sign <= 0 || !isLowEnough(found.ratio))
      return undefined;
    const simpler = { ...finding, instance: candidate, measurement: measuredRatio(found) };
    keep(() => simpler);
    return simpler;
  };
  const isSpent = (): boolean => evaluationsLeft <= 0;
  return shrink(finding.instance, finding, { ...space.shrinking, fails, isSpent }).failure;
}
