import { Fraction, roughBits } from "../../math/fraction.js";
import type { Interval } from "../../math/interval.js";
import { largest, total } from "../../math/lists.js";
import { tick } from "../../run/deadline.js";
import type { Distribution } from "./agents.js";
import { groupEqualAgents } from "./equal-agents.js";
import type { System } from "./system.js";

/** Past this many bits, a chance is enclosed and not written out. */
const MOST_BITS_EXACT = 4_000;
const GUARD_BITS = 128;
const MOST_PAIRS = 100_000;
/** Of levels times groups. */
const MOST_FACTORS = 40_000;

/** One agent's chance of being worth at most each level, for a group of `count`. */
interface Factor {
  readonly count: number;
  readonly atMost: Fraction;
}

/**
 * E[OPT] where no two agents can both be served: the integral over levels of the chance
 * that some agent is above the level. Undefined for other instances, and for very many levels.
 */
export function oneItemOptimum(
  system: System,
  agents: readonly Distribution[],
): Interval | undefined {
  const equal = groupEqualAgents(agents);
  const soleBidder = new Map<number, number | undefined>();
  for (const { distribution, members } of equal)
    for (const element of new Set(distribution.flatMap(({ weights }) => weights.elements)))
      soleBidder.set(
        element,
        soleBidder.has(element) || members.length > 1 ? undefined : members[0],
      );
  const wanted = [...soleBidder.keys()];
  if (wanted.length ** 2 > 2 * MOST_PAIRS) return undefined;
  const usable = new Set(wanted.filter((element) => system.isIndependent([element])));
  const servesTwo = (a: number, b: number): boolean =>
    (soleBidder.get(a) === undefined || soleBidder.get(a) !== soleBidder.get(b)) &&
    system.isIndependent([a, b]);
  for (const a of usable) for (const b of usable) if (a < b && servesTwo(a, b)) return undefined;

  const groups = equal.map(({ distribution, members }) => ({
    count: members.length,
    worths: distribution.map(({ p, weights }) => ({
      p,
      worth: weights.elements.reduce(
        (most, element) => (usable.has(element) ? most.max(weights.of(element)) : most),
        Fraction.ZERO,
      ),
    })),
  }));
  const levels = groups.flatMap(({ worths }) => worths.map(({ worth }) => worth));
  if (levels.length * groups.length > MOST_FACTORS) return undefined;
  let low = Fraction.ZERO;
  let high = Fraction.ZERO;
  let floor = Fraction.ZERO;
  for (const level of levels.sort((a, b) => a.compare(b))) {
    if (level.equals(floor)) continue;
    const nobodyAbove = productOf(
      groups.map(({ count, worths }) => ({
        count,
        atMost: Fraction.sum(worths.flatMap(({ p, worth }) => (worth.compare(level) < 0 ? p : []))),
      })),
    );
    const step = level.minus(floor);
    low = low.plus(step.times(Fraction.ONE.minus(nobodyAbove.high)));
    high = high.plus(step.times(Fraction.ONE.minus(nobodyAbove.low)));
    floor = level;
  }
  return { low, high };
}

function productOf(factors: readonly Factor[]): Interval {
  tick();
  const random = factors.filter(({ atMost }) => !atMost.equals(Fraction.ONE));
  const bitsOf = ({ atMost }: Factor): number => roughBits(atMost.denominator);
  if (total(random.map((factor) => factor.count * bitsOf(factor))) <= MOST_BITS_EXACT) {
    const exact = random.reduce(
      (all, { atMost, count }) => all.times(atMost.power(count)),
      Fraction.ONE,
    );
    return { low: exact, high: exact };
  }
  // The product is subtracted from 1, so the digits must reach past the rarest outcome.
  const bits = BigInt(GUARD_BITS + largest(random.map(bitsOf), 0));
  return { low: roundedProduct(random, bits, false), high: roundedProduct(random, bits, true) };
}

/** In fixed point, with every step rounded the same way. */
function roundedProduct(factors: readonly Factor[], bits: bigint, isUp: boolean): Fraction {
  const one = 1n << bits;
  const divide = (a: bigint, b: bigint): bigint => (isUp ? a + b - 1n : a) / b;
  let product = one;
  for (const { count, atMost } of factors) {
    let square = divide(atMost.numerator * one, atMost.denominator);
    for (let exponent = count; exponent > 0; exponent >>= 1) {
      if (exponent & 1) product = divide(product * square, one);
      square = divide(square * square, one);
    }
  }
  return Fraction.of(product, one);
}
