import { ifItFits, SOME_ROOM } from "../evaluate/exact.js";
import { exactRatio, measureRatio, type Measurement } from "../evaluate/ratio.js";
import { watched } from "../input/foreign.js";
import type { Witness } from "../laws/evidence.js";
import { Naming } from "../laws/naming.js";
import { shrink, type InstanceJson } from "../laws/shrink.js";
import { isAtLeast, type Interval } from "../math/interval.js";
import { TRIAL_EFFORT } from "../samplers/optimum.js";
import { unsoundness } from "./contender.js";
import type { Hunter } from "./hunt-job.js";

/** An instance with its ratio measured anew, exactly or on samples that the search never saw. */
export interface Finding {
  readonly instance: InstanceJson;
  readonly measurement: Measurement;
  readonly witness?: Witness;
}

/** The shares of a hunt's own time that the steps after the search may add, and the least they get. */
const TO_CONFIRM = { share: 0.4, seconds: 1.5 };
const TO_SIMPLIFY = { share: 0.1, seconds: 0.5 };

export function confirm(
  { parts, contender }: Hunter,
  json: InstanceJson,
  bound: Interval | undefined,
  seed: string,
  alpha: number,
  huntSeconds: number,
): Finding {
  return watched(Math.max(TO_CONFIRM.seconds, TO_CONFIRM.share * huntSeconds), () => {
    const instance = parts.build(json);
    const unsound = contender.bounds && unsoundness(instance, parts);
    const method = contender.plays ? "auto" : "exact";
    const measurement = measureRatio({
      ...contender.on(instance),
      method,
      seed,
      alpha,
      bound,
      effort: TRIAL_EFFORT,
      width: 0.03,
      finestWidth: 0.01,
    });
    const witness = measurement.infeasible
      ? new Naming(instance).infeasibleRun(measurement.infeasible)
      : unsound;
    return { instance: json, measurement, witness };
  });
}

export function refutes({ measurement, witness }: Finding, bound: Interval | undefined): boolean {
  return (
    witness !== undefined ||
    (bound !== undefined &&
      measurement.opt.low.sign > 0 &&
      isAtLeast(measurement.ratio, bound) === false)
  );
}

/** Fewer elements and rounder numbers, with the same agents and no larger k, while `keeps` holds exactly. */
export function simplify(
  hunter: Hunter,
  finding: Finding,
  k: number,
  huntSeconds: number,
  keeps: (ratio: Interval) => boolean,
): Finding {
  const { parts, contender } = hunter;
  if (finding.measurement.method !== "exact" || finding.witness) return finding;
  const agents = parts.build(finding.instance).agents.length;
  const fails = (candidate: InstanceJson): Measurement | undefined => {
    const instance = parts.build(candidate);
    if (instance.agents.length !== agents || instance.certifier.k > k) return undefined;
    const found = ifItFits(() => exactRatio(contender.on(instance), SOME_ROOM));
    return found && !found.infeasible && found.opt.low.sign > 0 && keeps(found.ratio)
      ? found
      : undefined;
  };
  const elementsOf = (system: InstanceJson["system"]): readonly string[] =>
    parts.build({ system }).system.elements;
  const { instance, failure } = watched(
    Math.max(TO_SIMPLIFY.seconds, TO_SIMPLIFY.share * huntSeconds),
    () =>
      shrink(finding.instance, finding.measurement, {
        fails,
        elementsOf,
        keepsSystem: parts.keepsSystem,
      }),
  );
  return { instance, measurement: failure };
}
