import { Fraction } from "./fraction.js";

/** Whether a double holds this number to its usual precision. */
export function fitsDouble(value: Fraction): boolean {
  const size = Math.abs(value.toNumber());
  return value.sign === 0 || (size > 1e-300 && size < 1e300);
}

/** A number that is not negative, as in "2.5e-9". No double is used, so it may be of any size. */
export function scientific(
  value: Fraction,
  digits: number,
  rounding: "down" | "nearest" | "up" = "nearest",
): string {
  if (value.sign === 0) return "0";
  let exponent = String(value.numerator).length - String(value.denominator).length;
  if (value.compare(tenTo(exponent)) < 0) exponent--;
  const { numerator, denominator } = value.over(tenTo(exponent - digits + 1));
  const carry = { down: 0n, nearest: denominator / 2n, up: denominator - 1n }[rounding];
  const figures = String((numerator + carry) / denominator);
  const decimals = figures.slice(1).replace(/0+$/, "");
  // Rounding up may add a figure, as from 99 to 100.
  return `${figures[0]}${decimals && "."}${decimals}e${exponent + figures.length - digits}`;
}

export const SCIENTIFIC = /^(\d)(?:\.(\d{1,20}))?(?:e(-?\d{1,6}))?$/;

/** Reads what `scientific` wrote. */
export function parseScientific(text: string): Fraction {
  const [, whole, decimals = "", exponent = "0"] = SCIENTIFIC.exec(text)!;
  return Fraction.of(BigInt(whole + decimals)).times(tenTo(Number(exponent) - decimals.length));
}

function tenTo(power: number): Fraction {
  return power < 0 ? Fraction.of(1, 10n ** BigInt(-power)) : Fraction.of(10n ** BigInt(power));
}
