import { withRoomFor } from "../../math/typed-arrays.js";
import { SmallSet } from "./vectors.js";

/**
 * The matrix of Ax ≤ 1, whose entries are zeros and ones. Columns and slacks are numbered together
 * as they are added, and a row goes by the number of its slack.
 */
export class Variables {
  count = 0;
  /** Variable v has its ones in `rows[start[v]]` up to `rows[start[v + 1]]`. */
  start = new Int32Array(1);
  rows = new Int32Array(0);
  isSlack = new Uint8Array(0);
  readonly slacks: number[] = [];
  /** By row: its slack and its columns. */
  readonly inRow: number[][] = [];
  /** The slacks, and the columns that may be positive. */
  readonly on = new SmallSet();

  addSlack(): number {
    const row = this.count;
    this.inRow[row] = [];
    this.addColumn([row]);
    this.isSlack[row] = 1;
    this.slacks.push(row);
    this.on.add(row);
    return row;
  }

  addColumn(rows: readonly number[]): number {
    const variable = this.count++;
    const first = this.start[variable]!;
    this.start = withRoomFor(variable + 1, this.start);
    this.start[variable + 1] = first + rows.length;
    this.rows = withRoomFor(first + rows.length, this.rows);
    this.rows.set(rows, first);
    this.isSlack = withRoomFor(variable, this.isSlack);
    this.on.reserve(variable);
    if (this.inRow.length === variable) this.inRow.push(NO_VARIABLES);
    for (const row of rows) this.inRow[row]!.push(variable);
    return variable;
  }

  height(variable: number): number {
    return this.start[variable + 1]! - this.start[variable]!;
  }

  /** A vector by row, times a variable's column. */
  times(byRow: Float64Array, variable: number): number {
    const { rows, start } = this;
    let sum = 0;
    for (let i = start[variable]!, end = start[variable + 1]!; i < end; i++)
      sum += byRow[rows[i]!]!;
    return sum;
  }

  /** Adds a multiple of a variable's column to a vector by row. */
  addTo(byRow: Float64Array, variable: number, factor: number): void {
    const { rows, start } = this;
    for (let i = start[variable]!, end = start[variable + 1]!; i < end; i++)
      byRow[rows[i]!]! += factor;
  }
}

const NO_VARIABLES: number[] = [];
