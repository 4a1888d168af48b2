import { seededChance } from "../math/chance.js";
import { BoundedSamples } from "../math/confidence.js";
import { attempt, secondsLeft } from "../math/deadline.js";
import { Fraction, quotient } from "../math/fraction.js";
import { scaled, share, type Interval } from "../math/interval.js";
import { profileCount } from "../online/agents.js";
import { play, type Run } from "../online/arrivals.js";
import { optimum, TRIAL_EFFORT, type Effort } from "../samplers/optimum.js";
import { perProfile } from "./cache.js";
import { expectedOptimum, solvingCost } from "./expected-optimum.js";
import type { Experiment } from "./experiment.js";
import { bestTilt, noTilt, type Tilt } from "./tilt.js";

/** E[OPT] is summed over the profiles, not sampled, where that costs no more than this. */
const MOST_PROFILES_SUMMED = 2_000;

/** One trial's weights, as shares of its ceiling. */
export interface Trial {
  readonly alg: number;
  /** A bracket on the profile's optimum, unless E[OPT] is known. */
  readonly opt?: readonly [number, number];
  readonly infeasible?: Run;
}

export interface Estimate {
  readonly trials: number;
  readonly alg: Interval;
  readonly opt: Interval;
  readonly ratio: Interval;
  /** The part of the ratio's width that more trials would remove. */
  readonly noise: number;
}

/** Monte Carlo trials of an experiment. Trial i depends on the seed and on i alone. */
export class Simulation {
  readonly #knownOpt: Interval | undefined;
  readonly #tilt: Tilt;
  readonly #optimumOf = perProfile(
    (profile) => optimum(this.experiment.market, profile, TRIAL_EFFORT).value,
  );
  readonly #samples = {
    alg: new BoundedSamples(),
    optLow: new BoundedSamples(),
    optHigh: new BoundedSamples(),
  };
  #trials = 0;

  constructor(
    private readonly experiment: Experiment,
    private readonly seed: string,
    effort: Effort,
  ) {
    const { market, distributions } = experiment;
    const isFixed = profileCount(distributions) === 1;
    if (isFixed || solvingCost(distributions) <= MOST_PROFILES_SUMMED) {
      this.#knownOpt = attempt(secondsLeft() / 3, () =>
        expectedOptimum(market, distributions, effort),
      );
    }
    this.#tilt =
      isFixed && this.#knownOpt
        ? noTilt(distributions, this.#knownOpt.high)
        : bestTilt(market, distributions);
  }

  trial(index: number): Trial {
    const { market, model, distributions, algorithm } = this.experiment;
    const chance = seededChance(this.seed, model, index);
    const { profile, ceiling } = this.#tilt.draw(chance);
    const part = ({ numerator, denominator }: Fraction): number =>
      ceiling.sign === 0
        ? 0
        : Math.min(1, quotient(numerator * ceiling.denominator, denominator * ceiling.numerator));
    const run = play(market.system, algorithm, { model, distributions, profile }, chance);
    if (run.broken) return { alg: 0, infeasible: run };
    if (this.#knownOpt) return { alg: part(run.weight) };
    const { low, high } = this.#optimumOf(profile);
    return { alg: part(run.weight), opt: [part(low.max(run.weight)), part(high)] };
  }

  record({ alg, opt }: Trial): void {
    this.#trials++;
    this.#samples.alg.add(alg);
    if (!opt) return;
    this.#samples.optLow.add(opt[0]);
    this.#samples.optHigh.add(opt[1]);
  }

  /** Intervals that all hold at once, at every reading, except with probability alpha. */
  estimate(alpha: number): Estimate {
    const { alg: algs, optLow, optHigh } = this.#samples;
    const side = alpha / (this.#knownOpt ? 2 : 4);
    const between = (lows: BoundedSamples, highs: BoundedSamples): Interval => {
      const [low, high] = [lows.lowerBound(side), highs.upperBound(side)];
      const estimate = Fraction.ofDouble((lows.mean + highs.mean) / 2);
      return scaled(
        { low: Fraction.ofDouble(low), high: Fraction.ofDouble(high), estimate },
        this.#tilt.scale,
      );
    };
    const alg = between(algs, algs);
    const opt = this.#knownOpt ?? between(optLow, optHigh);
    const ratio = share(alg, opt);
    const lasting = this.#knownOpt
      ? share({ low: alg.estimate!, high: alg.estimate! }, opt)
      : share(
          { low: Fraction.ofDouble(algs.mean), high: Fraction.ofDouble(algs.mean) },
          { low: Fraction.ofDouble(optLow.mean), high: Fraction.ofDouble(optHigh.mean) },
        );
    const width = ({ low, high }: Interval): number => high.toNumber() - low.toNumber();
    return { trials: this.#trials, alg, opt, ratio, noise: width(ratio) - width(lasting) };
  }
}
