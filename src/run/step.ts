import { now } from "./clock.js";
import { pendingRepairs, runUntil } from "./engine.js";
import { Stopped, type Stop } from "./stop.js";

/** What a step sees of its run. Nothing in it can change the result of a step that ends. */
export interface Step<Value> {
  /** Hands over the way to read the result so far, in case the step is cut short. It may end the step. */
  readonly keep: (soFar: () => Value) => void;
  /** For a foreign solver that can stop by itself with a result. Throw `Stopped` once it has. */
  readonly secondsLeft: () => number;
}

/** A step is synchronous, and its effort is set by counts. */
export type Work<Value> = (step: Step<Value>) => Value;

/** The value of a step. One that was cut short has the `stop`, and what it last kept, if anything. */
export type Outcome<Value> =
  | { readonly value: Value; readonly stop?: undefined }
  | { readonly value?: Value; readonly stop: Stop };

/** Watches the user's code during steps. */
export interface Guard {
  /** Gives the function to call as the step ends, which describes a call that seems stuck. */
  enter(): () => Omit<Stop, "reason">;
}

export interface StepLimits {
  readonly until: number;
  readonly isAborted: () => boolean;
  readonly breakOnSigint?: boolean;
  readonly guard?: Guard;
}

/** Stopping at a `keep` needs no repair, so the engine waits this many seconds for one. */
export const ENGINE_DELAY = 0.2;

/** For work that has nothing to keep. The engine still stops it with the step that it is a part of. */
export const UNLIMITED: Step<unknown> = { keep() {}, secondsLeft: () => Infinity };

/** The step as a part of it sees it, whose value is of another type. */
export function partOf<Value, Part>(step: Step<Value>, whole: (part: Part) => Value): Step<Part> {
  return { ...step, keep: (soFar) => step.keep(() => whole(soFar())) };
}

/** The only place where the clock or a signal ends work. */
export async function performStep<Value>(
  work: Work<Value>,
  { until, isAborted, breakOnSigint = false, guard }: StepLimits,
): Promise<Outcome<Value>> {
  while (pendingRepairs()) await pendingRepairs();
  const dueStop = (): Stop | undefined => {
    if (isAborted()) return { reason: "signal" };
    return now() >= until ? { reason: "time" } : undefined;
  };
  const early = dueStop();
  if (early) return { stop: early };

  let kept: (() => Value) | undefined;
  const step: Step<Value> = {
    keep(soFar) {
      kept = soFar;
      const stop = dueStop();
      if (stop) throw new Stopped(stop);
    },
    secondsLeft: () => Math.max(0, until - now()),
  };
  const leave = guard?.enter();
  try {
    const value = runUntil(until + ENGINE_DELAY, breakOnSigint, () => work(step));
    leave?.();
    return { value };
  } catch (error) {
    const stuck = leave?.();
    if (!(error instanceof Stopped)) throw error;
    await pendingRepairs();
    return { value: kept?.(), stop: { reason: error.stop.reason, ...stuck } };
  }
}
