import { Fraction } from "../math/fraction.js";
import { bestGuess, isExact, type Interval } from "../math/interval.js";

/** A number in a result: exact, or between two bounds. */
export type Quantity =
  | { readonly value: number; readonly exact: string }
  | { readonly value: number; readonly low: number; readonly high: number };

export function quantity(interval: Interval): Quantity {
  const value = finite(bestGuess(interval).toNumber());
  if (isExact(interval)) return { value, exact: interval.low.toString() };
  return { value, low: outward(interval.low, -1), high: outward(interval.high, 1) };
}

/** JSON has no infinity, so a number past the doubles stops at the largest one. */
function finite(value: number): number {
  return Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, value));
}

function outward(bound: Fraction, direction: 1 | -1): number {
  const near = finite(bound.toNumber());
  if (Fraction.ofDouble(near).compare(bound) !== -direction) return near;
  return finite(near + direction * Math.max(Math.abs(near) * Number.EPSILON, Number.MIN_VALUE));
}

export function digits(value: number, count: number): string {
  const rounded = Number(value.toPrecision(count));
  return Math.abs(rounded) >= 1e15 ? rounded.toExponential() : String(rounded);
}

/** Rounds away from the interval's inside, so that what is printed still holds. */
function digitsOutward(value: number, count: number, direction: 1 | -1): string {
  const near = Number(value.toPrecision(count));
  if (Math.sign(near - value) !== -direction) return digits(near, count);
  return digits(
    finite(near + direction * 10 ** (Math.floor(Math.log10(Math.abs(value))) - count + 1)),
    count,
  );
}

/** An enclosure of an irrational number, as opposed to an interval of doubt. */
function isSharp(q: Quantity): boolean {
  return "exact" in q || q.high - q.low <= 1e-6 * Math.abs(q.value);
}

/** For a table: a short fraction, four digits, or an interval. */
export function brief(q: Quantity): string {
  if ("exact" in q) return q.exact.length <= 7 ? q.exact : digits(q.value, 4);
  if (isSharp(q)) return digits(q.value, 4);
  return `${digitsOutward(q.low, 3, -1)} to ${digitsOutward(q.high, 3, 1)}`;
}

/** For a line of its own: the decimal, with the fraction or the interval. */
export function full(q: Quantity): string {
  if (!("exact" in q)) {
    if (q.high - q.low <= 1e-14 * Math.abs(q.value)) return `about ${digits(q.value, 10)}`;
    const count = isSharp(q) ? 12 : 6;
    return `between ${digitsOutward(q.low, count, -1)} and ${digitsOutward(q.high, count, 1)}`;
  }
  const [top = "", bottom = "1"] = q.exact.split("/");
  const isDecimal =
    top.length <= 15 &&
    10n ** 15n % BigInt(bottom) === 0n &&
    digits(q.value, 12) === digits(q.value, 15);
  if (bottom === "1" && top.length <= 60) return q.exact;
  if (isDecimal) return digits(q.value, 15);
  const inRange = q.value !== 0 && Math.abs(q.value) < Number.MAX_VALUE;
  if (!inRange) return q.exact;
  return q.exact.length <= 60
    ? `${digits(q.value, Math.abs(q.value) < 10 ? 6 : 12)} = ${q.exact}`
    : `${digits(q.value, 10)} (--json has the fraction)`;
}
