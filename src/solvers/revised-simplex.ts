import { Fraction } from "../math/fraction.js";
import { range } from "../math/lists.js";
import { sideKey, solveEquations, type Equation, type ScaledValues } from "./elimination.js";
import {
  MOST_STALLED_PIVOTS,
  type Basis,
  type Column,
  type LinearProgram,
  type LpOptimum,
} from "./linear-program.js";

type Columns = readonly Column<bigint>[];
/** Each is indexed by variable, and is 0 where it has no entry. */
type Objectives = LinearProgram<bigint>["objectives"];

/**
 * The exact simplex method on sparse data, started from a guess. With a good guess it only confirms
 * that the vertex is feasible and optimal. A bad guess costs time alone.
 */
export function solveFromBasis(program: LinearProgram<bigint>, guess: Basis = []): LpOptimum {
  const { limits, equalities } = program;
  const width = program.columns.length;
  const columns = [...program.columns, ...limits.map((_, row) => ({ rows: [row] }))];
  const heldAtZero = new Set(equalities?.map((row) => width + row));
  const target = { rows: range(limits.length), coefficients: limits };
  const guessed = guess.length === limits.length && coordinatesInBasis(columns, guess, target);
  let basis = guessed ? guess : limits.map((_, row) => width + row);
  let values = guessed || coordinatesInBasis(columns, basis, target)!;

  for (let stalled = 0; ; values = coordinatesInBasis(columns, basis, target)!) {
    // While some variable is out of bounds, the only aim is to bring it back.
    const repair = columns.map(() => 0n);
    values.numerators.forEach((value, place) => {
      if (value < 0n) repair[basis[place]!] = 1n;
      if (value > 0n && heldAtZero.has(basis[place]!)) repair[basis[place]!] = -1n;
    });
    const isFeasible = repair.every((cost) => cost === 0n);
    const objectives = isFeasible ? program.objectives : [repair];
    const prices = rowPrices(columns, basis, objectives);
    const blandsRule = stalled > MOST_STALLED_PIVOTS;
    const entering = enteringVariable(columns, objectives, prices, heldAtZero, blandsRule);
    if (entering === undefined) {
      if (!isFeasible) throw new Error("The linear program is infeasible");
      const x = program.columns.map(() => Fraction.ZERO);
      basis.forEach((j, place) => {
        if (j < width) x[j] = Fraction.of(values.numerators[place]!, values.denominator);
      });
      return { x, duals: () => prices.map(asFractions) };
    }
    const rates = coordinatesInBasis(columns, basis, columns[entering]!)!;
    const place = leavingPlace(basis, values.numerators, rates.numerators, heldAtZero);
    if (place === undefined) throw new Error("The linear program is unbounded");
    stalled = values.numerators[place] === 0n ? stalled + 1 : 0;
    basis = basis.with(place, entering);
  }
}

function asFractions({ numerators, denominator }: ScaledValues): Fraction[] {
  return numerators.map((numerator) => Fraction.of(numerator, denominator));
}

function forEachEntry(column: Column<bigint>, visit: (row: number, entry: bigint) => void): void {
  column.rows.forEach((row, i) => {
    const entry = column.coefficients?.[i] ?? 1n;
    if (entry !== 0n) visit(row, entry);
  });
}

/** The multiples of the basic columns that sum to `target`. */
function coordinatesInBasis(
  columns: Columns,
  basis: Basis,
  target: Column<bigint>,
): ScaledValues | undefined {
  const equations = basis.map((): Equation => new Map());
  forEachEntry(target, (row, entry) => equations[row]!.set(sideKey(0), entry));
  for (const [place, variable] of basis.entries())
    forEachEntry(columns[variable]!, (row, entry) => equations[row]!.set(place, entry));
  return solveEquations(equations, 1)?.[0];
}

/** For each objective, the prices at which no basic variable gains or loses. */
function rowPrices(columns: Columns, basis: Basis, objectives: Objectives): ScaledValues[] {
  // A basic slack without a cost makes its row's price 0, so the other equations can leave it out.
  const width = columns.length - basis.length;
  const unpriced = new Set(basis.filter((j) => objectives.every((costs) => !costs[j])));
  const equations = basis.map((variable) => {
    const equation: Equation = new Map();
    forEachEntry(columns[variable]!, (row, entry) => {
      if (variable >= width || !unpriced.has(width + row)) equation.set(row, entry);
    });
    for (const [side, costs] of objectives.entries())
      if (costs[variable]) equation.set(sideKey(side), costs[variable]);
    return equation;
  });
  return solveEquations(equations, objectives.length)!;
}

function enteringVariable(
  columns: Columns,
  objectives: Objectives,
  prices: readonly ScaledValues[],
  heldAtZero: ReadonlySet<number>,
  blandsRule: boolean,
): number | undefined {
  let best: { variable: number; level: number; gain: bigint } | undefined;
  for (const [variable, column] of columns.entries()) {
    if (heldAtZero.has(variable)) continue;
    for (const [level, { numerators, denominator }] of prices.entries()) {
      let gain = (objectives[level]![variable] ?? 0n) * denominator;
      forEachEntry(column, (row, entry) => (gain -= numerators[row]! * entry));
      if (gain === 0n) continue;
      if (gain > 0n && blandsRule) return variable;
      const isBetter = !best || level < best.level || (level === best.level && gain > best.gain);
      if (gain > 0n && isBetter) best = { variable, level, gain };
      break;
    }
  }
  return best?.variable;
}

/** The basic variable that first reaches 0, from either side, as each falls at its rate. */
function leavingPlace(
  basis: Basis,
  values: readonly bigint[],
  rates: readonly bigint[],
  heldAtZero: ReadonlySet<number>,
): number | undefined {
  let best: { place: number; variable: number; step: Fraction } | undefined;
  for (const [place, variable] of basis.entries()) {
    if (rates[place] === 0n) continue;
    const step = Fraction.of(values[place]!, rates[place]);
    const mayRise = step.sign === 0 && rates[place]! < 0n && !heldAtZero.has(variable);
    if (step.sign < 0 || mayRise) continue;
    if (!best || (step.compare(best.step) || variable - best.variable) < 0)
      best = { place, variable, step };
  }
  return best?.place;
}
