import { Fraction } from "./fraction.js";

/** A real number known to lie between two rationals. It is exact when they are equal. */
export interface Interval {
  readonly low: Fraction;
  readonly high: Fraction;
  /** The best guess, where that is not the midpoint. */
  readonly estimate?: Fraction;
}

export function exactly(value: Fraction): Interval {
  return { low: value, high: value };
}

export function isExact({ low, high }: Interval): boolean {
  return low.equals(high);
}

export function intervalAround(centre: Fraction, radius: Fraction): Interval {
  return { low: centre.minus(radius), high: centre.plus(radius) };
}

export function bestGuess(interval: Interval): Fraction {
  const { low, high, estimate } = interval;
  if (isExact(interval)) return low;
  return estimate ? estimate.max(low).min(high) : low.plus(high).over(Fraction.of(2));
}

/** The product with a factor that is not negative. */
export function scaleInterval({ low, high, estimate }: Interval, factor: Fraction): Interval {
  return { low: low.times(factor), high: high.times(factor), estimate: estimate?.times(factor) };
}

/**
 * part/whole, for a part that is not negative and should not exceed the whole. The result is capped
 * at 1, unless the part is certainly larger: then it exceeds 1, so that the fault shows.
 */
export function ratioInterval(part: Interval, whole: Interval): Interval {
  const exceedsWhole = part.estimate === undefined && part.low.compare(whole.high) > 0;
  const divide = (a: Fraction, b: Fraction, ifZero: Fraction): Fraction => {
    if (b.sign <= 0) return ifZero;
    return exceedsWhole ? a.over(b) : a.over(b).min(Fraction.ONE);
  };
  return {
    low: divide(part.low, whole.high, Fraction.ZERO),
    high: divide(part.high, whole.low, Fraction.ONE),
    estimate: divide(bestGuess(part), bestGuess(whole), Fraction.ZERO),
  };
}

/** Whether a ≥ b, or undefined where the intervals do not settle it. */
export function isAtLeast(a: Interval, b: Interval): boolean | undefined {
  if (a.low.compare(b.high) >= 0) return true;
  return a.high.compare(b.low) < 0 ? false : undefined;
}
