import { Fraction, roughBits } from "./fraction.js";
import { intervalAround, exactly, type Interval } from "./interval.js";

// The series run in fixed point with 256 bits. Truncation costs under 2^-200 for the arguments
// allowed here, which the margin covers many times over.
const BITS = 256n;
const UNIT = 1n << BITS;
const MARGIN = Fraction.of(1n, 1n << 128n);
const HALVINGS = 12;
const LARGEST_EXPONENT = Fraction.of(2 ** (HALVINGS - 1));

/** An enclosure of e^x with a relative width near 2^-128, for x up to 2048. */
export function exp(x: Fraction): Interval {
  if (x.sign === 0) return exactly(Fraction.ONE);
  if (x.sign < 0) {
    const size = x.negated();
    const inverse = exp(size.min(LARGEST_EXPONENT));
    const vanishes = size.compare(LARGEST_EXPONENT) > 0;
    return {
      low: vanishes ? Fraction.ZERO : Fraction.ONE.over(inverse.high),
      high: Fraction.ONE.over(inverse.low),
    };
  }
  if (x.compare(LARGEST_EXPONENT) > 0) throw new RangeError("The exponent is too large");
  const reduced = (x.numerator << (BITS - BigInt(HALVINGS))) / x.denominator;
  let sum = 0n;
  for (let term = UNIT, n = 1n; term > 0n; term = ((term * reduced) >> BITS) / n++) sum += term;
  for (let i = 0; i < HALVINGS; i++) sum = (sum * sum) >> BITS;
  const value = Fraction.of(sum, UNIT);
  return intervalAround(value, value.times(MARGIN));
}

/** An enclosure of the natural logarithm of x > 0. */
export function ln(x: Fraction): Interval {
  if (x.sign <= 0) throw new RangeError("The logarithm needs a positive number");
  if (x.equals(Fraction.ONE)) return exactly(Fraction.ZERO);
  const twos = roughBits(x.numerator) - roughBits(x.denominator);
  const n = x.numerator << BigInt(Math.max(0, -twos));
  const d = x.denominator << BigInt(Math.max(0, twos));
  return intervalAround(
    Fraction.of(lnNearOne(n, d) + BigInt(twos) * lnNearOne(2n, 1n), UNIT),
    MARGIN,
  );
}

/** ln(n/d) in fixed point, as 2·atanh((n − d)/(n + d)). */
function lnNearOne(n: bigint, d: bigint): bigint {
  if (n < d) return -lnNearOne(d, n);
  const z = ((n - d) << BITS) / (n + d);
  const square = (z * z) >> BITS;
  let sum = 0n;
  for (let power = z, odd = 1n; power > 0n; power = (power * square) >> BITS, odd += 2n) {
    sum += power / odd;
  }
  return 2n * sum;
}
