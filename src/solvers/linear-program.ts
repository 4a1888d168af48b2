import type { Fraction } from "../math/fraction.js";

/** A column of the constraint matrix, which is 1 in `rows` and 0 elsewhere. */
export interface Column {
  readonly rows: readonly number[];
}

/** Ax ≤ limits and x ≥ 0. The limits are integers and not negative, so x = 0 is feasible. */
export interface Polytope {
  readonly limits: readonly number[];
  readonly columns: readonly Column[];
}

/** The objectives are maximised in order: each breaks the ties that those before it leave. */
export interface LinearProgram extends Polytope {
  readonly objectives: readonly (readonly bigint[])[];
}

export interface ExactSolution {
  readonly x: readonly Fraction[];
  /** For each objective, a price for each row. */
  readonly duals: readonly (readonly Fraction[])[];
}

/** A vertex, as its basic columns and as many rows that it holds with equality. */
export interface Basis {
  readonly columns: readonly number[];
  readonly rows: readonly number[];
}
