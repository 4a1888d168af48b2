import type { OptimumValue } from "../domain/core/optimum.js";
import { BoundedSamples, type SamplesJson } from "../math/confidence.js";
import { Fraction } from "../math/fraction.js";
import {
  bestGuess,
  exactly,
  isAtLeast,
  scaleInterval,
  ratioInterval,
  type Interval,
} from "../math/interval.js";
import { range } from "../math/lists.js";

/** One trial's weights, as shares of its ceiling. */
export interface Trial {
  readonly alg: number;
  /** A bracket on the profile's optimum, unless E[OPT] is summed and not sampled. */
  readonly opt?: readonly [number, number];
  /** For each award that the objective counts, 1 if the run made it and else 0. */
  readonly hits?: readonly number[];
}

/** What turns shares back into weights. */
export interface Frame {
  readonly scale: Fraction;
  /** E[OPT], unless it is sampled. */
  readonly opt?: OptimumValue;
  /** How many awards the objective counts, if any. */
  readonly awards?: number;
}

export interface Estimate {
  readonly trials: number;
  readonly alg: Interval;
  readonly opt: OptimumValue;
  readonly ratio: Interval;
  readonly chances?: readonly Interval[];
  /** The part of the ratio's width that more trials would remove. */
  readonly noise: number;
}

export type TallyJson = readonly [
  alg: SamplesJson,
  optLow: SamplesJson,
  optHigh: SamplesJson,
  hits?: readonly number[],
];

/** Trials as integer counts, so that tallies add up to the same in any order and any grouping. */
export class Tally {
  readonly #parts = [new BoundedSamples(), new BoundedSamples(), new BoundedSamples()] as const;

  readonly #hits: number[] = [];

  get trials(): number {
    return this.#parts[0].size;
  }

  record({ alg, opt, hits }: Trial): void {
    this.#parts[0].add(alg);
    this.#addHits(hits);
    if (!opt) return;
    this.#parts[1].add(opt[0]);
    this.#parts[2].add(opt[1]);
  }

  absorb(other: TallyJson): this {
    this.#parts.forEach((part, i) => part.absorb(other[i as 0 | 1 | 2]));
    this.#addHits(other[3]);
    return this;
  }

  toJSON(): TallyJson {
    const [alg, low, high] = this.#parts;
    const parts = [alg.toJSON(), low.toJSON(), high.toJSON()] as const;
    return this.#hits.length > 0 ? [...parts, [...this.#hits]] : parts;
  }

  #addHits(hits: readonly number[] | undefined): void {
    hits?.forEach((count, award) => (this.#hits[award] = (this.#hits[award] ?? 0) + count));
  }

  #leastChance(awards: number, alpha: number): Estimate {
    const { trials } = this;
    const hits = range(awards).map((award) => this.#hits[award] ?? 0);
    const intervalOf = (count: number): Interval =>
      BoundedSamples.ofHits(count, trials).interval(alpha / (2 * awards));
    const byCount = new Map([...new Set(hits)].map((count) => [count, intervalOf(count)]));
    // Both ends of an interval rise with its count, so the least count has the least of each.
    const least = byCount.get(hits.reduce((a, b) => Math.min(a, b)))!;
    const noise = least.high.minus(least.low).toNumber();
    const chances = hits.map((count) => byCount.get(count)!);
    return { trials, alg: least, opt: exactly(Fraction.ONE), ratio: least, chances, noise };
  }

  /** The ratio's estimate alone, which is far quicker than its interval. NaN where the optimum is 0. */
  guess({ scale, opt, awards }: Frame): number {
    const [alg, low, high] = this.#parts;
    if (!awards)
      return (
        alg.mean /
        (opt ? scale.sign && bestGuess(opt).over(scale).toNumber() : (low.mean + high.mean) / 2)
      );
    // The least of many estimates lies below the least chance, by up to about this much.
    const least = Math.min(...range(awards).map((award) => this.#hits[award] ?? 0)) / this.trials;
    return least + standardError(least, this.trials) * Math.sqrt(2 * Math.log(awards));
  }

  /** Intervals that all hold at once, at every reading, except with probability alpha. */
  estimate({ scale, opt: known, awards }: Frame, alpha: number): Estimate {
    if (awards) return this.#leastChance(awards, alpha);
    const [algs, optLow, optHigh] = this.#parts;
    const side = alpha / (known ? 2 : 4);
    const weights = (low: number, high: number, estimate = low): Interval =>
      scaleInterval(
        {
          low: Fraction.ofDouble(low),
          high: Fraction.ofDouble(high),
          estimate: Fraction.ofDouble(estimate),
        },
        scale,
      );
    const alg = weights(algs.lowerBound(side), algs.upperBound(side), algs.mean);
    const opt =
      known ??
      weights(optLow.lowerBound(side), optHigh.upperBound(side), (optLow.mean + optHigh.mean) / 2);
    const ratio = ratioInterval(alg, opt);
    const lasting = ratioInterval(
      exactly(alg.estimate!),
      known ?? weights(optLow.mean, optHigh.mean),
    );
    const width = ({ low, high }: Interval): number => high.toNumber() - low.toNumber();
    return { trials: this.trials, alg, opt, ratio, noise: width(ratio) - width(lasting) };
  }
}

/** At most, for a mean of numbers in [0, 1]. */
export function standardError(mean: number, trials: number): number {
  return Math.sqrt(Math.max(mean * (1 - mean), 1 / trials) / trials);
}

/** What two searches for one E[OPT] show together. */
export function bothBrackets(a: OptimumValue, b: OptimumValue): OptimumValue {
  const { high, restsOnDoubles } = b.high.compare(a.high) < 0 ? b : a;
  return { low: a.low.max(b.low), high, ...(restsOnDoubles && { restsOnDoubles }) };
}

/** When a simulation has seen enough. */
export interface Goal {
  /** It runs until it is clear of this bound, and its noise is down to `width`. */
  readonly bound?: Interval;
  /** It is clear too where it lies above this, the bound less a margin. */
  readonly tolerated?: Interval;
  readonly width: number;
  /** At this noise it stops even astride the bound, which it may never clear if the bound is tight. */
  readonly finestWidth: number;
}

export function isEnough(
  { ratio, opt, noise }: Estimate,
  { bound, tolerated = bound, width, finestWidth }: Goal,
): boolean {
  const isClear = !bound || isAtLeast(ratio, bound) === false || isAtLeast(ratio, tolerated!);
  return opt.high.sign === 0 || noise <= (isClear ? width : finestWidth);
}

/** The readings are spaced by count, not by time, so one seed gives one result. */
export function readingAfter(trials: number): number {
  let reading = 12;
  while (reading <= trials) reading = Math.ceil(reading * 1.25);
  return reading;
}

/** The ratio at one reading of a simulation. */
export interface Reading {
  readonly trials: number;
  readonly low: number;
  readonly value: number;
  readonly high: number;
}

export function readingOf({ trials, ratio }: Estimate): Reading {
  return {
    trials,
    low: ratio.low.toNumber(),
    value: bestGuess(ratio).toNumber(),
    high: ratio.high.toNumber(),
  };
}

/** Every third reading, about one for each doubling of the trials, is kept for the record. */
export function isMilestone(trials: number): boolean {
  let reading = readingAfter(0);
  while (reading < trials) reading = readingAfter(readingAfter(readingAfter(reading)));
  return reading === trials;
}

export function historyOf(
  milestones: readonly TallyJson[],
  last: Estimate,
  frame: Frame,
  alpha: number,
): Reading[] {
  const earlier = milestones
    .map((json) => new Tally().absorb(json))
    .filter(({ trials }) => trials < last.trials);
  return [...earlier.map((tally) => tally.estimate(frame, alpha)), last].map(readingOf);
}
