import { Fraction, roughBits } from "../math/fraction.js";
import { exactly, isExact, type Interval } from "../math/interval.js";
import { exp, ln } from "../math/transcendental.js";
import { InputError, quote } from "./errors.js";
import { parseNumber } from "./numbers.js";

const VARIABLES = ["k", "m", "n", "rank"] as const;

/** A bound as a function of an instance's size. Its value is exact, or enclosed to some 35 digits. */
type Formula = (at: Readonly<Record<(typeof VARIABLES)[number], number>>) => Interval;

const LONGEST = 400;
const MOST_BITS = 200_000;
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|[a-z]\w*|\*\*|\S/gi;
const ONE = exactly(Fraction.ONE);

const FUNCTIONS = new Map<string, (...args: Interval[]) => Interval>([
  ["exp", (x) => mapIncreasing(exp, x)],
  ["ln", (x) => mapIncreasing(ln, x)],
  ["log", (x) => mapIncreasing(ln, x)],
  ["log2", (x) => divide(mapIncreasing(ln, x), ln(Fraction.of(2)))],
  ["sqrt", (x) => power(x, exactly(Fraction.of(1, 2)))],
  ["min", (a, b) => ({ low: a.low.min(b.low), high: a.high.min(b.high) })],
  ["max", (a, b) => ({ low: a.low.max(b.low), high: a.high.max(b.high) })],
]);

/** The variables, parameters and functions that a formula mentions. */
export function namesIn(text: string): string[] {
  return (text.match(TOKEN) ?? []).filter((token) => /^[a-z]/i.test(token));
}

/** Whether a formula uses this parameter. The names that formulas have always had keep their meaning. */
export function usesParameter(text: string, name: string): boolean {
  return namesIn(text).includes(name) && !["k", "m", "e"].includes(name);
}

/** Parses arithmetic in the variables and these parameters. The text is never run as code. */
export function parseFormula(
  text: string,
  parameters: Readonly<Record<string, Fraction>> = {},
): Formula {
  const fail = (cause: string): never => {
    throw new InputError(`the bound ${quote(text)} ${cause}`);
  };
  if (text.length > LONGEST) fail(`is longer than ${LONGEST} characters`);
  const shadowed = VARIABLES.find((name) => name in parameters && usesParameter(text, name));
  if (shadowed)
    fail(
      `uses ${shadowed}, which is both a size of the instance and a parameter; rename the parameter`,
    );
  const tokens = [...text.replaceAll("−", "-").matchAll(TOKEN)];
  let at = 0;
  const accept = (...options: string[]): string | undefined =>
    options.includes(tokens[at]?.[0] ?? "") ? tokens[at++]![0] : undefined;
  const unexpected = (wanted: string): never => {
    const token = tokens[at];
    return fail(
      token
        ? `has ${quote(token[0])} at character ${token.index + 1}; expected ${wanted}`
        : `ends early; expected ${wanted}`,
    );
  };
  const chain = (
    operand: () => Formula,
    operators: Record<string, (a: Interval, b: Interval) => Interval>,
  ): Formula => {
    let formula = operand();
    for (;;) {
      const sign = accept(...Object.keys(operators));
      if (!sign) return formula;
      const left = formula;
      const right = operand();
      formula = (point) => operators[sign]!(left(point), right(point));
    }
  };
  const sum = (): Formula =>
    chain(() => chain(signed, { "*": multiply, "/": divide }), {
      "+": add,
      "-": (a, b) => add(a, negate(b)),
    });
  const signed = (): Formula => {
    if (accept("-")) {
      const inner = signed();
      return (point) => negate(inner(point));
    }
    const base = atom();
    const exponent = accept("^", "**") && signed();
    return exponent ? (point) => power(base(point), exponent(point)) : base;
  };
  const inBrackets = (count: number): Formula[] =>
    Array.from({ length: count }, (_, i) => {
      if (!accept(i === 0 ? "(" : ",")) unexpected(i === 0 ? "(" : "a comma");
      const inner = sum();
      return i < count - 1 || accept(")") ? inner : unexpected(")");
    });
  const atom = (): Formula => {
    const token = tokens[at]?.[0] ?? "";
    if (token === "(") return inBrackets(1)[0]!;
    if (accept(...VARIABLES)) return (point) => exactly(Fraction.of(point[token as "k"]));
    if (accept("e")) return () => exp(Fraction.ONE);
    if (accept(...FUNCTIONS.keys())) {
      const apply = FUNCTIONS.get(token)!;
      const args = inBrackets(apply.length);
      return (point) => apply(...args.map((arg) => arg(point)));
    }
    if (accept(...Object.keys(parameters))) return () => exactly(parameters[token]!);
    const known = [...VARIABLES, "e", ...Object.keys(parameters)].join(", ");
    if (!/^\.?\d/.test(token))
      unexpected(`a number, ${known} or one of ${[...FUNCTIONS.keys()].join(", ")}`);
    const value = exactly(parseNumber(tokens[at++]![0]));
    return () => value;
  };

  const formula = sum();
  if (at < tokens.length) unexpected("an operator");
  return (point) => {
    try {
      return formula(point);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      const shown = VARIABLES.filter((name, i) => i < 2 || namesIn(text).includes(name));
      const place = shown.map((name) => `${name} = ${point[name]}`).join(", ");
      return fail(
        `has no value at ${place}: ${error.message.toLowerCase()}. Guard it with max, as in max(2, ${shown.at(-1)})`,
      );
    }
  };
}

function negate({ low, high }: Interval): Interval {
  return { low: high.negated(), high: low.negated() };
}

function add(a: Interval, b: Interval): Interval {
  return { low: a.low.plus(b.low), high: a.high.plus(b.high) };
}

function multiply(a: Interval, b: Interval): Interval {
  if (bitsOf(a) + bitsOf(b) > MOST_BITS) throw new RangeError("The numbers grow too long");
  if (isExact(a) && isExact(b)) return exactly(a.low.times(b.low));
  const corners = [a.low, a.high]
    .flatMap((x) => [x.times(b.low), x.times(b.high)])
    .sort((x, y) => x.compare(y));
  return { low: corners[0]!, high: corners[3]! };
}

function divide(a: Interval, { low, high }: Interval): Interval {
  if (low.sign * high.sign <= 0) throw new RangeError("Division by zero");
  return multiply(a, { low: Fraction.ONE.over(high), high: Fraction.ONE.over(low) });
}

/** The image of an interval under an increasing function. */
function mapIncreasing(apply: (x: Fraction) => Interval, { low, high }: Interval): Interval {
  return { low: apply(low).low, high: apply(high).high };
}

function bitsOf({ low }: Interval): number {
  return roughBits(low.numerator) + roughBits(low.denominator);
}

function power(base: Interval, exponent: Interval): Interval {
  const { numerator, denominator } = exponent.low;
  const root = isExact(exponent) && exactRoot(base, denominator);
  const times = Math.abs(Number(numerator));
  if (!root || times * bitsOf(root) > MOST_BITS / 10)
    return mapIncreasing(exp, multiply(exponent, mapIncreasing(ln, base)));
  const ends = [
    root.low.power(times),
    root.high.power(times),
    ...(root.low.sign * root.high.sign < 0 ? [Fraction.ZERO] : []),
  ];
  const result = { low: ends.reduce((a, b) => a.min(b)), high: ends.reduce((a, b) => a.max(b)) };
  return numerator < 0n ? divide(ONE, result) : result;
}

/** So that 1/sqrt(k) is exactly 1/2 at k = 4, where a tight ratio could equal it. */
function exactRoot(base: Interval, degree: bigint): Interval | undefined {
  if (degree === 1n) return base;
  if (!isExact(base)) return undefined;
  const x = base.low;
  const [top, bottom] = [x.numerator, x.denominator].map((n) =>
    Math.round(Number(n) ** (1 / Number(degree))),
  );
  if (degree > 64n || !Number.isFinite(top! + bottom!)) return undefined;
  const root = Fraction.of(top!, bottom);
  return root.power(Number(degree)).equals(x) ? exactly(root) : undefined;
}
