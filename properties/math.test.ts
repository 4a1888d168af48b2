import * as fc from "fast-check";
import seedrandom from "seedrandom";
import { Tyche } from "../dist/math/tyche.js";
import { describe, expect, test } from "vitest";
import { parseNumber } from "../dist/input/numbers.js";
import {
  finiteBound,
  TEMPLATE_MODELS,
  theoremBound,
} from "../dist/domain/algorithms/template/all.js";
import { learningRate } from "../dist/domain/algorithms/template/secretary-bounds.js";
import { everyRun, seededChance, shuffled } from "../dist/math/chance.js";
import { BoundedSamples } from "../dist/math/confidence.js";
import { Fraction, gcd } from "../dist/math/fraction.js";
import { bestGuess, isAtLeast } from "../dist/math/interval.js";
import { range } from "../dist/math/lists.js";
import { exp, ln } from "../dist/math/transcendental.js";
import { forAll } from "./support/harness.js";

const fraction = fc
  .tuple(fc.bigInt(-(10n ** 20n), 10n ** 20n), fc.bigInt(1n, 10n ** 20n))
  .map(([n, d]) => Fraction.of(n, d));
const value = (interval) => bestGuess(interval).toNumber();

describe("fractions", () => {
  test("sums and products match their definitions, in lowest terms", () => {
    forAll(fc.tuple(fraction, fraction), ([a, b]) => {
      const bottom = a.denominator * b.denominator;
      expect(a.plus(b)).toEqual(
        Fraction.of(a.numerator * b.denominator + b.numerator * a.denominator, bottom),
      );
      expect(a.times(b)).toEqual(Fraction.of(a.numerator * b.numerator, bottom));
      expect(String(a.minus(a))).toBe("0");
      if (b.sign !== 0) expect(a.over(b).times(b)).toEqual(a);
    });
  });

  test("the gcd is Euclid's, at any length", () => {
    const euclid = (a, b) => (b === 0n ? a : euclid(b, a % b));
    const long = fc
      .integer({ min: 1, max: 1500 })
      .chain((bits) => fc.bigInt(0n, 2n ** BigInt(bits)));
    forAll(
      fc.tuple(long, long, long),
      ([a, b, c]) => expect(gcd(-a * c, b * c)).toBe(euclid(a * c, b * c)),
      1000,
    );
  });

  test("a double survives its decimal and its binary value", () => {
    forAll(fc.double({ min: 1e-300, max: 1e300, noNaN: true }), (double) => {
      expect(parseNumber(String(double)).toNumber()).toBe(double);
      expect(Fraction.ofDouble(double).toNumber()).toBe(double);
    });
  });

  test("parts too large for a double still give their quotient", () => {
    expect(Fraction.of(10n ** 400n + 1n, 4n * 10n ** 400n).toNumber()).toBe(0.25);
  });
});

test("exp and ln enclose published digits", () => {
  const holds = (interval, digits) => {
    const gap = bestGuess(interval).minus(parseNumber(digits)).toNumber();
    expect(Math.abs(gap)).toBeLessThan(1e-34);
  };
  holds(exp(Fraction.ONE), "2.71828182845904523536028747135266250");
  holds(ln(Fraction.of(10)), "2.30258509299404568401799145468436421");
  holds(ln(Fraction.of(1, 2)), "-0.69314718055994530941723212145817657");
  const { low, high } = learningRate(3);
  expect([low, high].map((p) => p.power(2).compare(Fraction.of(1, 3)))).toEqual([-1, 1]);
});

test("the enclosures of exp and ln undo each other", () => {
  const exponent = fc.integer({ min: -500_000, max: 500_000 }).map((n) => Fraction.of(n, 997));
  forAll(exponent, (x) => {
    const { low, high } = exp(x);
    const back = { low: ln(low).low, high: ln(high).high };
    expect([back.low.compare(x) <= 0, back.high.compare(x) >= 0]).toEqual([true, true]);
    expect(back.high.minus(back.low).toNumber()).toBeLessThan(1e-36);
  });
});

describe("bounds", () => {
  test("match worked values", () => {
    expect(String(finiteBound("iid", 1, 3).low)).toBe("19/27");
    expect(String(finiteBound("iid", 2, 4).low)).toBe("15/32");
    expect(String(finiteBound("iid", 10, 3).low)).toBe("1/3");
    expect(String(finiteBound("secretary", 2, 4).low)).toBe("17/64");
    expect(value(finiteBound("secretary", 1, 3))).toBeCloseTo(0.39024, 5);
    expect(value(finiteBound("secretary", 3, 5))).toBeCloseTo(0.20436, 5);
  });

  test.each(TEMPLATE_MODELS)("for m agents imply the theorem in %s, and tend to it", (model) => {
    for (const k of [1, 2, 3, 7]) {
      for (const m of [1, 2, 5, 12])
        expect(isAtLeast(finiteBound(model, k, m), theoremBound(model, k))).toBe(true);
      expect(value(finiteBound(model, k, 100_000))).toBeCloseTo(value(theoremBound(model, k)), 4);
      expect(value(finiteBound(model, k, 201))).toBeCloseTo(value(finiteBound(model, k, 200)), 4);
    }
  });
});

describe("chance", () => {
  test("enumeration gives each order of four the same probability", () => {
    const runs = [...everyRun((chance) => shuffled(chance, range(4)).join())];
    expect(new Set(runs.map(({ result }) => result)).size).toBe(24);
    expect(runs.map(({ p }) => String(p))).toEqual(range(24).map(() => "1/24"));
  });

  test("neighbouring streams are uniform and unrelated", () => {
    const cells = range(16).map(() => 0);
    const first = (i) => seededChance("1", i).below(4);
    for (let i = 0; i < 16_000; i++) cells[4 * first(2 * i) + first(2 * i + 1)]++;
    const chiSquare = cells.reduce((sum, count) => sum + (count - 1000) ** 2 / 1000, 0);
    expect(chiSquare).toBeLessThan(37.7);
  });
});

describe("the confidence sequence", () => {
  const samplesOf = (values) => {
    const samples = new BoundedSamples();
    for (const sample of values) samples.add(sample);
    return samples;
  };

  test("is as tight as the published betting interval, [0.572, 0.674]", () => {
    const samples = samplesOf(range(250).flatMap(() => [0, 0.5, 1, 1]));
    expect(Math.abs(samples.lowerBound(0.025) - 0.572)).toBeLessThan(0.005);
    expect(Math.abs(samples.upperBound(0.025) - 0.674)).toBeLessThan(0.005);
  });

  test.each([0.02, 0.3])(
    "read after every toss of a coin of bias %d, errs at most alpha",
    (bias) => {
      let alive = [1];
      let erred = 0;
      for (let tosses = 1; tosses <= 150; tosses++) {
        const before = alive;
        alive = range(before.length + 1).map(
          (heads) => (before[heads] ?? 0) * (1 - bias) + (before[heads - 1] ?? 0) * bias,
        );
        const tossed = () => samplesOf(range(tosses).map((i) => Number(i < alive.length - 1)));
        while (tossed().lowerBound(0.2) > bias) erred += alive.pop();
      }
      expect(erred).toBeLessThan(0.2);
      expect(erred).toBeGreaterThan(0.005);
    },
  );
});

test("the generator gives the streams of seedrandom's Tyche-i", () => {
  forAll(fc.string({ unit: "binary", maxLength: 40 }), (seed) => {
    const draws = (stream) => Array.from({ length: 20 }, () => stream.double());
    expect(draws(new Tyche(seed))).toEqual(draws(seedrandom.tychei(seed)));
  });
});
