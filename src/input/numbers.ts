import { Fraction } from "../math/fraction.js";
import { InputError, quote } from "./errors.js";
import { LIMITS, showCount } from "./limits.js";

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;

/** A double holds any decimal of this many digits, and prints it again. */
const SHORT = 15;
const SHARED_INTEGERS = new Map<number, Fraction>();
const MOST_SHARED = 4096;

/** Small weights recur throughout a large file, so each has one object. */
export function wholeFraction(value: number): Fraction {
  if (value < 0 || value > MOST_SHARED) return Fraction.of(value);
  if (!SHARED_INTEGERS.has(value)) SHARED_INTEGERS.set(value, Fraction.of(value));
  return SHARED_INTEGERS.get(value)!;
}

/** Reads an integer, decimal, exponent or fraction exactly. */
export function parseNumber(text: string): Fraction {
  if (text.length > LIMITS.digits) {
    throw new InputError(`a number has at most ${showCount(LIMITS.digits)} characters`);
  }
  if (text.length <= SHORT && /^-?\d+(?:\.\d+)?$/.test(text)) return parseShort(text);
  const [top = "", bottom, ...more] = text.split("/");
  const value = more.length === 0 ? parseDecimal(top, text) : notANumber(text);
  if (bottom === undefined) return value;
  const divisor = parseDecimal(bottom, text);
  if (divisor.sign === 0) throw new InputError(`${quote(text)} divides by zero`);
  return value.over(divisor);
}

function parseShort(text: string): Fraction {
  const point = text.indexOf(".");
  if (point < 0) return wholeFraction(Number(text));
  const digits = Number(text.slice(0, point) + text.slice(point + 1));
  return Fraction.of(digits, 10 ** (text.length - point - 1));
}

function parseDecimal(part: string, text: string): Fraction {
  const [, sign, whole, decimals = "", exponent = "0"] =
    DECIMAL.exec(part.trim()) ?? notANumber(text);
  if (Math.abs(Number(exponent)) > LIMITS.digits) {
    throw new InputError(`${quote(text)} has an exponent past ±${showCount(LIMITS.digits)}`);
  }
  const digits = BigInt(`${sign}${whole}${decimals}`);
  const shift = BigInt(Number(exponent) - decimals.length);
  return shift >= 0n ? Fraction.of(digits * 10n ** shift) : Fraction.of(digits, 10n ** -shift);
}

function notANumber(text: string): never {
  if (/^\s*[+-]?(inf|infinity|nan)\s*$/i.test(text)) {
    throw new InputError(`${quote(text)} is not a finite number`);
  }
  const hint = /\d,\d/.test(text) ? "use a decimal point and no separators, as in" : "write it as";
  throw new InputError(`${quote(text)} is not a number; ${hint} 12, 0.5, 1e-6 or 7/2`);
}

/** The digits that a number's exponents stand for, or 0 for what is no number. */
export function digitsAdded(text: string): number {
  if (text.length > LIMITS.digits || !/[\d.][ed][+-]?\d{3}/i.test(text)) return 0;
  const exponents = text.split("/").map((part) => /^[^a-z]*[ed][+-]?(\d+)\W*$/i.exec(part)?.[1]);
  return exponents.reduce((sum, size = "0") => sum + (+size > LIMITS.digits ? 0 : +size), 0);
}

/** A JSON value that reads back as the same number: a decimal where that is short. */
export function writeNumber(value: Fraction): number | string {
  const top = Number(value.numerator);
  const bottom = Number(value.denominator);
  for (let scale = 1; scale <= 10 ** SHORT; scale *= 10) {
    if (scale % bottom === 0 && Math.abs(top) * (scale / bottom) < 10 ** SHORT) return top / bottom;
  }
  const double = value.toNumber();
  const isPlain = Number.isFinite(double) && parseNumber(String(double)).equals(value);
  if (isPlain) return double;
  const text = value.toString();
  if (text.length <= LIMITS.digits) return text;
  // In full, 1e5000 would be too long to read back.
  const short = (zeros: string): string => `e${zeros.length}`;
  return text.replace(/(?<=[1-9])0{4,}(?=\/|$)/g, short);
}
