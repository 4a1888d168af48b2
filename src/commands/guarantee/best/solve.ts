import type { System } from "../../../domain/core/system.js";
import { Fraction, overCommonDenominator } from "../../../math/fraction.js";
import { exactly } from "../../../math/interval.js";
import type { Objective } from "../../../domain/objectives/all.js";
import { solveInDoubles } from "../../../solvers/highs.js";
import { solveExactly } from "../../../solvers/lp.js";
import { scoreRanking, type ScoredRanking } from "../targets.js";
import { acceptedBy, upperBound } from "./bounds.js";
import { ordinalProgram, type OrdinalProgram } from "./program.js";
import { DecisionProcess, type Terms } from "./states.js";

const { ZERO, ONE } = Fraction;

/** Up to this many rows, a bracket is closed by the simplex method on fractions. */
const MOST_ROWS_EXACT = 1_500;
/** Past this many, the interior point method is the faster. */
const MOST_ROWS_BY_SIMPLEX = 3_000;
/** A simple fraction is tried first, and kept only if all the values of the answer have one. */
const SIMPLE = { error: 1e-11, commonDenominator: 10n ** 12n };
const GRID = 10 ** 13;

export interface SolvedPart {
  /** The policy's worst ranking. The value's low end is the policy's own guarantee. */
  readonly worst: ScoredRanking;
  readonly process: DecisionProcess;
  /** Each step's chance to accept. */
  readonly policy: readonly Fraction[];
  readonly rows: number;
  readonly columns: number;
}

/** The best ordinal algorithm on a matroid without loops, with a bracket that is often a point. */
export function solvePart(system: System, objective?: Objective): SolvedPart {
  const process = new DecisionProcess(system, objective);
  const ordinal = ordinalProgram(process);
  const { program, firstDemand } = ordinal;
  const size = { rows: program.limits.length, columns: program.columns.length };
  const certify = (policy: readonly Fraction[], prices: readonly Fraction[]): SolvedPart => {
    const { ranking, chances } = worstUnderPolicy(process, policy);
    const worst = scoreRanking(system, ranking, chances, objective);
    const value = { low: worst.value.low, high: upperBound(process, prices) };
    if (value.low.compare(value.high) > 0) throw new Error("A policy beats the upper bound");
    return { worst: { ...worst, value }, process, policy, ...size };
  };

  const isLarge = size.rows > MOST_ROWS_BY_SIMPLEX;
  const rough = solveInDoubles(program, isLarge) ?? solveInDoubles(program, !isLarge);
  if (!rough) throw new Error("HiGHS found no optimum of the ordinal LP");
  const x = Array.from(rough.x, (value) => Math.max(0, value));
  const prices = Array.from(rough.prices, Math.abs).slice(firstDemand);
  const top = prices.reduce((a, b) => Math.max(a, b));
  const mixture = prices.map((price) => price / top);
  const simpleX = toSimpleFractions(x);
  const policy = policyOf(process, ordinal, simpleX ?? x.map((value) => Fraction.ofDouble(value)));
  const found = certify(
    simpleX ? policy : policy.map((p) => roundToGrid(p.toNumber())),
    toSimpleFractions(mixture) ?? mixture.map(roundToGrid),
  );
  const { low, high } = found.worst.value;
  if (low.equals(high) || size.rows > MOST_ROWS_EXACT) return found;
  const exact = solveExactly(program);
  return certify(policyOf(process, ordinal, exact.x), exact.duals()[0]!.slice(firstDemand));
}

function policyOf(
  { steps }: DecisionProcess,
  { accepting }: OrdinalProgram,
  x: readonly Fraction[],
): Fraction[] {
  return steps.map(({ from }, step) => {
    const column = accepting[step];
    if (column === undefined) return ZERO;
    if (column === from) return ONE;
    return x[from]!.sign > 0 ? x[column]!.over(x[from]!).min(ONE) : ZERO;
  });
}

function worstUnderPolicy(
  process: DecisionProcess,
  policy: readonly Fraction[],
): Pick<ScoredRanking, "ranking" | "chances"> {
  const { numerators, denominator } = overCommonDenominator(acceptedBy(process, policy));
  const sumOf = (own: Terms): bigint =>
    [...own].reduce((sum, [arrival, count]) => sum + numerators[arrival]! * BigInt(count), 0n);
  const { ranking } = process.demands
    .map(({ ranking, terms, rank }) => ({ ranking, sum: sumOf(terms), rank: BigInt(rank) }))
    .reduce((a, b) => (b.sum * a.rank < a.sum * b.rank ? b : a));
  const chances = process
    .arrivalsUnder(ranking)
    .map((own) => exactly(Fraction.of(sumOf(own), denominator)));
  return { ranking, chances };
}

function roundToGrid(value: number): Fraction {
  return Fraction.of(Math.round(value * GRID), GRID);
}

/** The simple fractions that these doubles stand for, if they have a short common denominator. */
function toSimpleFractions(values: readonly number[]): Fraction[] | undefined {
  let common = ONE;
  const fractions: Fraction[] = [];
  for (const value of values) {
    const fraction = firstConvergent(value);
    common = common.times(Fraction.of(fraction.times(common).denominator));
    if (common.numerator > SIMPLE.commonDenominator) return undefined;
    fractions.push(fraction);
  }
  return fractions;
}

/** The first convergent of the continued fraction that is within `SIMPLE.error` of the value. */
function firstConvergent(value: number): Fraction {
  let last = { top: 1, bottom: 0 };
  let before = { top: 0, bottom: 1 };
  for (let rest = value; ; rest = 1 / (rest % 1)) {
    const whole = Math.floor(rest);
    const top = whole * last.top + before.top;
    const bottom = whole * last.bottom + before.bottom;
    if (Math.abs(top / bottom - value) <= SIMPLE.error) return Fraction.of(top, bottom);
    before = last;
    last = { top, bottom };
  }
}
