import { Fraction } from "./fraction.js";
import type { Interval } from "./interval.js";
import { range } from "./lists.js";

/** Samples are rounded outward to this many bins for each power of two. */
const BINS_PER_OCTAVE = 1024;
const LAST_BIN = 40 * BINS_PER_OCTAVE;

/** The fractions of its capital that each bettor stakes. The ladder suits any variance. */
const STAKES = [0.99, 0.9, 0.7, ...range(13).map((i) => 0.5 / 2 ** i)];

/** The sum is kept in whole units of this size, so that no grouping of it rounds differently. */
const UNITS = 2 ** 32;

/** The samples' sum in units, and each bin with its count. */
export type SamplesJson = {
  readonly sum: string;
  readonly bins: readonly (readonly [number, number])[];
};

/**
 * Samples from [0, 1], kept as counts in bins. The interval does not depend on their order, and
 * memory does not grow with their number.
 */
export class BoundedSamples {
  /** Bin b counts the samples in (upperEdge(b + 1), upperEdge(b)]. The last bin reaches down to 0. */
  readonly #counts = new Map<number, number>();
  #sum = 0n;
  #recentSum = 0;
  #size = 0;

  /** Samples that are each 0 or 1. */
  static ofHits(hits: number, size: number): BoundedSamples {
    const samples = new BoundedSamples();
    samples.absorb({
      sum: String(BigInt(hits) * BigInt(UNITS)),
      bins: [
        [0, hits],
        [LAST_BIN, size - hits],
      ],
    });
    return samples;
  }

  get size(): number {
    return this.#size;
  }

  get mean(): number {
    return this.#size === 0 ? 0 : Number(this.#flushSum()) / UNITS / this.#size;
  }

  toJSON(): SamplesJson {
    return { sum: String(this.#flushSum()), bins: [...this.#counts].sort(([a], [b]) => a - b) };
  }

  absorb({ sum, bins }: SamplesJson): void {
    this.#sum += BigInt(sum);
    for (const [bin, count] of bins) {
      this.#counts.set(bin, (this.#counts.get(bin) ?? 0) + count);
      this.#size += count;
    }
  }

  add(sample: number): void {
    if (!(sample >= 0 && sample <= 1 + 1e-9)) throw new RangeError(`${sample} is outside [0, 1]`);
    const bin = Math.max(0, Math.min(LAST_BIN, Math.floor(-Math.log2(sample) * BINS_PER_OCTAVE)));
    this.#counts.set(bin, (this.#counts.get(bin) ?? 0) + 1);
    this.#recentSum += Math.round(sample * UNITS);
    if (this.#recentSum > 2 ** 52) this.#flushSum();
    this.#size++;
  }

  /** The chance that this ever exceeds the true mean, however often it is read, is at most alpha. */
  lowerBound(alpha: number): number {
    const roundedDown = this.#sortedBins((bin) => (bin === LAST_BIN ? 0 : upperEdge(bin + 1)));
    return leastPlausibleMean(roundedDown, alpha);
  }

  upperBound(alpha: number): number {
    const complements = this.#sortedBins((bin) => 1 - upperEdge(bin));
    return 1 - leastPlausibleMean(complements, alpha);
  }

  /** Both bounds, each with an error of `alpha`, and the mean as the estimate. */
  interval(alpha: number): Interval {
    return {
      low: Fraction.ofDouble(this.lowerBound(alpha)),
      high: Fraction.ofDouble(this.upperBound(alpha)),
      estimate: Fraction.ofDouble(this.mean),
    };
  }

  #flushSum(): bigint {
    this.#sum += BigInt(this.#recentSum);
    this.#recentSum = 0;
    return this.#sum;
  }

  #sortedBins(valueOf: (bin: number) => number): Bin[] {
    return [...this.#counts]
      .sort(([a], [b]) => a - b)
      .map(([bin, count]) => ({ value: valueOf(bin), count }));
  }
}

interface Bin {
  readonly value: number;
  readonly count: number;
}

function upperEdge(bin: number): number {
  return 2 ** (-bin / BINS_PER_OCTAVE);
}

/**
 * A confidence sequence by betting (Waudby-Smith and Ramdas, "Estimating means of bounded random
 * variables by betting"). Bettors stake on each sample exceeding a candidate mean. If that mean is
 * not too low, their average capital is a supermartingale, and by Ville's inequality it ever
 * reaches 1/alpha with probability at most alpha. Capital falls as the candidate rises.
 */
function leastPlausibleMean(bins: readonly Bin[], alpha: number): number {
  const isRejected = (mean: number): boolean => {
    let capital = 0;
    for (const stake of STAKES) {
      let logCapital = Math.log(alpha) - Math.log(STAKES.length);
      for (const { value, count } of bins) {
        logCapital += count * Math.log1p(stake * (value / mean - 1));
      }
      capital += Math.exp(logCapital);
      if (capital >= 1) return true;
    }
    return false;
  };
  let rejected = 0;
  let plausible = 1;
  for (let step = 0; step < 24; step++) {
    const middle = (rejected + plausible) / 2;
    if (isRejected(middle)) rejected = middle;
    else plausible = middle;
  }
  return rejected;
}
