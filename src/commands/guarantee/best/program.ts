import { lcm } from "../../../math/fraction.js";
import { range } from "../../../math/lists.js";
import type { LinearProgram } from "../../../solvers/linear-program.js";
import type { DecisionProcess } from "./states.js";

export interface OrdinalProgram {
  readonly program: LinearProgram<bigint>;
  /** For each step that can accept, the column of the chance that it is reached and accepts. */
  readonly accepting: readonly (number | undefined)[];
  /** The demands' rows are the last ones, from this on. */
  readonly firstDemand: number;
}

/**
 * Maximises the guarantee. Column i is the chance of state i, given that its elements came first.
 * Then come a column for each decision, one for each arrival's chance of being accepted, and the guarantee.
 */
export function ordinalProgram(process: DecisionProcess): OrdinalProgram {
  const { states, steps, demands, sizes, n } = process;
  const entries: Map<number, bigint>[] = [];
  const limits: bigint[] = [];
  const newColumn = (): number => entries.push(new Map()) - 1;
  const newRow = (): number => limits.push(0n) - 1;
  const add = (row: number | undefined, column: number, value: bigint): void => {
    if (row !== undefined) entries[column]!.set(row, (entries[column]!.get(row) ?? 0n) + value);
  };

  // A state's chance is the mean, over which element came last, of what flows into it.
  for (const { ranking } of states) add(newRow(), newColumn(), BigInt(ranking.length || 1));
  limits[0] = 1n;
  const arrivalRows = sizes.map(newRow);
  const equalities = range(limits.length);
  const accepting = steps.map(({ from, ranking, arrival, canAccept, ifRejected, ifAccepted }) => {
    add(ifRejected, from, -1n);
    if (!canAccept) return undefined;
    // The last arrival is always worth accepting, which saves the largest level its decisions.
    const column = ranking.length === n ? from : newColumn();
    add(arrivalRows[arrival], column, -1n);
    if (column === from) return column;
    const row = newRow();
    add(row, column, 1n);
    add(row, from, -1n);
    add(ifRejected, column, 1n);
    add(ifAccepted, column, -1n);
    return column;
  });
  const arrivalColumns = arrivalRows.map((row) => {
    const column = newColumn();
    add(row, column, 1n);
    return column;
  });

  const chances = sizes.map((_, arrival) => process.chanceOf(arrival));
  const scale = chances.reduce((common, { denominator }) => lcm(common, denominator), 1n);
  const guarantee = newColumn();
  const firstDemand = limits.length;
  for (const { rank, terms } of demands) {
    const row = newRow();
    add(row, guarantee, scale * BigInt(rank));
    for (const [arrival, count] of terms) {
      const { numerator, denominator } = chances[arrival]!;
      add(row, arrivalColumns[arrival]!, (-BigInt(count) * numerator * scale) / denominator);
    }
  }
  const columns = entries.map((column) => {
    const nonzero = [...column].filter(([, value]) => value !== 0n);
    return { rows: nonzero.map(([row]) => row), coefficients: nonzero.map(([, value]) => value) };
  });
  const objectives = [columns.map((_, column) => (column === guarantee ? 1n : 0n))];
  return { program: { limits, equalities, columns, objectives }, accepting, firstDemand };
}
