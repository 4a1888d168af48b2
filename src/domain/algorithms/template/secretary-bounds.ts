import { Fraction } from "../../../math/fraction.js";
import {
  intervalAround,
  exactly,
  isExact,
  scaleInterval,
  type Interval,
} from "../../../math/interval.js";
import { exp, ln } from "../../../math/transcendental.js";

const { ZERO, ONE } = Fraction;

const learningRates = new Map<number, Interval>();

/** p_k of Theorem 4: 1/e for k = 1, else k^(−1/(k − 1)). It is rational only for k = 2. */
export function learningRate(k: number): Interval {
  if (k === 2) return exactly(Fraction.of(1, 2));
  if (!learningRates.has(k)) {
    const exponent =
      k === 1 ? exactly(ONE) : scaleInterval(ln(Fraction.of(k)), Fraction.of(1, k - 1));
    // A short dyadic centre keeps the powers of p small.
    const centre = exp(exponent.low.negated()).low;
    const rounded = Fraction.of((centre.numerator << 96n) / centre.denominator, 1n << 96n);
    learningRates.set(k, intervalAround(rounded, Fraction.of(1n, 1n << 95n)));
  }
  return learningRates.get(k)!;
}

/** For each τ from 0 to m: (1/m) Σ_{t>τ} Π_{τ<i<t} (1 − k/i)₊. */
export function secretaryBoundsByTau(k: number, m: number): Fraction[] {
  const bounds = [ZERO];
  for (let i = m; i >= 1; i--) {
    bounds.push(Fraction.of(1, m).plus(Fraction.of(Math.max(0, i - k), i).times(bounds.at(-1)!)));
  }
  return bounds.reverse();
}

/** E[values[τ]] for τ ~ Bin(m, p), where `values` has m + 1 entries, none negative. */
export function binomialMean(values: readonly Fraction[], p: Interval): Interval {
  const m = values.length - 1;
  const { numerator: yes, denominator } = p.low;
  let ways = 1n;
  const terms = values.map((value, tau) => {
    const weight = ways * yes ** BigInt(tau) * (denominator - yes) ** BigInt(m - tau);
    ways = (ways * BigInt(m - tau)) / BigInt(tau + 1);
    return value.times(Fraction.of(weight));
  });
  const mean = Fraction.sum(terms).over(Fraction.of(denominator ** BigInt(m)));
  if (isExact(p)) return exactly(mean);
  // The derivative in p is m times a mean of differences of neighbouring values.
  const steepest = values.reduce((a, b) => a.max(b)).times(Fraction.of(m));
  return intervalAround(mean, steepest.times(p.high.minus(p.low)));
}

export function secretaryBoundInDoubles(k: number, m: number): number {
  const p = learningRate(k).low.toNumber();
  let mean = 0;
  let bound = 0;
  let logChance = m * Math.log(p);
  for (let i = m; i >= 1; i--) {
    bound = 1 / m + Math.max(0, 1 - k / i) * bound;
    logChance += Math.log((i * (1 - p)) / ((m - i + 1) * p));
    mean += Math.exp(logChance) * bound;
  }
  return mean;
}
