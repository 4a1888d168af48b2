import { attempt, checkDeadline, secondsLeft, TooLarge } from "../math/deadline.js";
import { isAtLeast, share, type Interval } from "../math/interval.js";
import type { Run } from "../online/arrivals.js";
import type { Effort } from "../samplers/optimum.js";
import { ALL_ROOM, ifItFits, SOME_ROOM, type ExactValue, type Room } from "./exact.js";
import { expectedOptimum, solvingCost } from "./expected-optimum.js";
import type { Experiment } from "./experiment.js";
import { Simulation } from "./simulation.js";

export const METHODS = ["auto", "exact", "simulate"] as const;

export interface RatioRequest {
  readonly experiment: Experiment;
  /** E[ALG] in exact arithmetic. It throws `TooLarge` where it does not fit. */
  readonly exactValue: (room: Room) => ExactValue;
  readonly method: (typeof METHODS)[number];
  readonly seed: string;
  readonly alpha: number;
  /** For the optimum, where it is computed once. */
  readonly effort: Effort;
  /** A simulation runs exactly this many trials. */
  readonly trials?: number;
  /** Otherwise it runs until it is clear of this bound, and its noise is down to `width`. */
  readonly bound?: Interval;
  readonly width: number;
  /** At this noise it stops even astride the bound, which it may never clear if the bound is tight. */
  readonly finestWidth: number;
  readonly onProgress?: (trials: number, ratio: Interval | undefined) => void;
}

export interface Measurement extends ExactValue {
  readonly method: "exact" | "simulate";
  readonly trials: number;
  readonly opt: Interval;
  readonly ratio: Interval;
  /** Whether the deadline ended a simulation. Its intervals hold all the same. */
  readonly cutShort: boolean;
}

/** E[ALG]/E[OPT]. With the method `exact`, it throws `TooLarge` or `OutOfTime` where it must. */
export function measureRatio(request: RatioRequest): Measurement {
  const { method, trials } = request;
  if (method === "exact") return exactRatio(request, ALL_ROOM);
  const triesExact = method === "auto" && trials === undefined;
  const exact =
    triesExact && attempt(secondsLeft() / 2, () => ifItFits(() => exactRatio(request, SOME_ROOM)));
  return exact || simulatedRatio(request);
}

export function exactRatio(
  { experiment, exactValue }: Pick<RatioRequest, "experiment" | "exactValue">,
  room: Room,
): Measurement {
  const value = exactValue(room);
  if (solvingCost(experiment.distributions) > room.profiles) throw new TooLarge();
  const opt = expectedOptimum(experiment.market, experiment.distributions);
  checkDeadline();
  if (!opt.low.equals(opt.high) && room !== ALL_ROOM) throw new TooLarge();
  return {
    ...value,
    method: "exact",
    trials: 0,
    opt,
    ratio: share(value.alg, opt),
    cutShort: false,
  };
}

function simulatedRatio(request: RatioRequest): Measurement {
  const {
    experiment,
    seed,
    alpha,
    effort,
    trials = Infinity,
    bound,
    width,
    finestWidth,
    onProgress,
  } = request;
  const simulation = new Simulation(experiment, seed, effort);
  let infeasible: Run | undefined;
  let latest: Interval | undefined;
  const finished = attempt(Infinity, () => {
    // The readings are spaced by count, not by time, so one seed gives one result.
    for (let done = 0, nextReading = 64; done < trials;) {
      const trial = simulation.trial(done);
      // A trial that the deadline touched may have been solved in part, so it is not recorded.
      checkDeadline();
      if ((infeasible = trial.infeasible)) break;
      simulation.record(trial);
      done++;
      onProgress?.(done, latest);
      if (done < nextReading) continue;
      nextReading = Math.ceil(done * 1.25);
      const { ratio, opt, noise } = simulation.estimate(alpha);
      latest = ratio;
      const isClear = !bound || isAtLeast(ratio, bound) !== undefined;
      if (trials === Infinity && (opt.high.sign === 0 || noise <= (isClear ? width : finestWidth)))
        break;
    }
    return true;
  });
  const { noise: _, ...estimate } = simulation.estimate(alpha);
  return { ...estimate, method: "simulate", infeasible, cutShort: !finished };
}
