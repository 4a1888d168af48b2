import type { Fraction } from "../math/fraction.js";

/** A `number` must be whole. */
type Integer = bigint | number;

/** A column of the matrix A. It is 0 outside `rows`, which are distinct. */
export interface Column<Entry = Integer> {
  readonly rows: readonly number[];
  /** One for each of `rows`. Where absent, all are 1. */
  readonly coefficients?: readonly Entry[];
}

/** Ax ≤ limits and x ≥ 0, with equality in the rows that `equalities` lists. */
export interface Polytope<Entry = Integer> {
  readonly limits: readonly Entry[];
  readonly equalities?: readonly number[];
  readonly columns: readonly Column<Entry>[];
}

/** The objectives are maximised in order: each breaks the ties that those before it leave. */
export interface LinearProgram<Entry = Integer> extends Polytope<Entry> {
  readonly objectives: readonly (readonly Entry[])[];
}

export interface LpOptimum {
  readonly x: readonly Fraction[];
  /** For each objective, a price for each row. Those of the first solve the dual program. */
  readonly duals: () => readonly (readonly Fraction[])[];
}

/** The basic variables. With n columns, j < n is column j, and n + i is the slack of row i. */
export type Basis = readonly number[];

/** After this many pivots in a row without progress, Bland's rule takes over to prevent cycling. */
export const MOST_STALLED_PIVOTS = 20;
