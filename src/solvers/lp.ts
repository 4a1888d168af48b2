// The one way in to linear programming. It chooses among the methods in the files beside it.
import { Fraction, lcm, overCommonDenominator, quotient } from "../math/fraction.js";
import { total } from "../math/lists.js";
import { largestSize, solveInDoubles } from "./highs.js";
import type { LinearProgram, LpOptimum, LpResult, Polytope, Rational } from "./linear-program.js";
import { solvePacking } from "./packing/solve-once.js";
import { solveFromBasis } from "./revised-simplex.js";
import { solveByTableau } from "./tableau.js";

export { solveInteger } from "./highs.js";
export type { LinearProgram, LpResult, Polytope } from "./linear-program.js";
export { PackingSimplex } from "./packing/simplex.js";

/** Up to this many matrix entries, the exact tableau is about as quick as a call to HiGHS. */
const SMALL_TABLEAU = 600;

/** Solves any program exactly. HiGHS proposes a vertex, and exact arithmetic confirms or repairs it. */
export function solveLp(program: LinearProgram): LpResult {
  const { integral, unscale } = scaledToIntegers(program);
  const startsFeasible = !program.equalities?.length && integral.limits.every((b) => b >= 0n);
  const result =
    isSmall(program) && startsFeasible
      ? solveByTableau(integral)
      : solveFromBasis(integral, solveInDoubles(integral)?.basis);
  if (result.status !== "optimal") return result;
  return { ...result, duals: () => unscale(result.duals()) };
}

/** `solveLp` for a program that is known to have an optimum. */
export function solveExactly(program: LinearProgram): LpOptimum {
  const result = solveLp(program);
  if (result.status !== "optimal") throw new Error(`The linear program is ${result.status}`);
  return result;
}

/** For a matrix of zeros and ones, and x ≤ 1: a nearly optimal x, and a close bound on the optimum. */
export function solveRoughly(
  polytope: Polytope,
  costs: readonly bigint[],
): { x: ArrayLike<number>; bound: Fraction } {
  const program = { ...polytope, objectives: [costs] };
  const top = largestSize(costs);
  const shares = costs.map((cost) => quotient(cost, top));
  const rough =
    !isSmall(program) &&
    (solvePacking(polytope, shares) ?? solveInDoubles(scaledToIntegers(program).integral));
  if (!rough) {
    const { x } = solveExactly(program);
    const bound = Fraction.sum(x.map((value, j) => value.times(Fraction.of(costs[j]!))));
    return { x: x.map((value) => value.toNumber()), bound };
  }
  // Weak duality holds for any prices, so no error of the solver can break the bound.
  const prices = Array.from(rough.prices, Math.abs);
  let bound = total(
    prices.map((price, row) => price * asFraction(program.limits[row]!).toNumber()),
  );
  for (const [j, { rows }] of program.columns.entries())
    bound += Math.max(0, shares[j]! - total(rows.map((row) => prices[row]!)));
  return { x: rough.x, bound: Fraction.ofDouble(bound * (1 + 1e-9)).times(Fraction.of(top)) };
}

function isSmall({ limits, columns }: LinearProgram): boolean {
  return limits.length * columns.length <= SMALL_TABLEAU;
}

function asFraction(value: Rational): Fraction {
  return typeof value === "object" ? value : Fraction.of(value);
}

/** Clears the denominators of each row and objective. That keeps x, and `unscale` mends the duals. */
function scaledToIntegers({ limits, equalities, columns, objectives }: LinearProgram): {
  integral: LinearProgram<bigint>;
  unscale: (duals: readonly (readonly Fraction[])[]) => Fraction[][];
} {
  const scales = limits.map((limit) => asFraction(limit).denominator);
  for (const { rows, coefficients = [] } of columns) {
    for (const [i, value] of coefficients.entries())
      scales[rows[i]!] = lcm(scales[rows[i]!]!, asFraction(value).denominator);
  }
  const scaled = (value: Rational, row: number): bigint =>
    typeof value === "object"
      ? value.numerator * (scales[row]! / value.denominator)
      : BigInt(value) * scales[row]!;
  const areAllOnes =
    columns.every(({ coefficients }) => !coefficients) && scales.every((scale) => scale === 1n);
  const costs = objectives.map((objective) => overCommonDenominator(objective.map(asFraction)));
  return {
    integral: {
      limits: limits.map(scaled),
      equalities,
      columns: columns.map(({ rows, coefficients }) => {
        if (areAllOnes) return { rows };
        return { rows, coefficients: rows.map((row, i) => scaled(coefficients?.[i] ?? 1n, row)) };
      }),
      objectives: costs.map(({ numerators }) => numerators),
    },
    unscale: (duals) =>
      costs.map(({ denominator }, level) =>
        scales.map((scale, row) => duals[level]![row]!.times(Fraction.of(scale, denominator))),
      ),
  };
}
