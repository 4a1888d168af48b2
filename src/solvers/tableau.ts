import { Fraction } from "../math/fraction.js";
import { range } from "../math/lists.js";
import { MOST_STALLED_PIVOTS, type LinearProgram, type LpOptimum } from "./linear-program.js";

/**
 * The simplex method on a dense tableau of integers over one common denominator (Edmonds'
 * integer pivoting). It is the quickest exact method for small programs. It starts at x = 0, so it
 * takes no equality and no negative limit.
 */
export function solveByTableau({ limits, columns, objectives }: LinearProgram<bigint>): LpOptimum {
  const height = limits.length;
  const width = columns.length;
  const table = limits.map((limit) => [...columns.map(() => 0n), limit]);
  for (const [j, { rows, coefficients }] of columns.entries())
    rows.forEach((row, i) => (table[row]![j] = coefficients?.[i] ?? 1n));
  const costs = objectives.map((objective) => [...objective.map((cost) => -cost), 0n]);
  const allRows = [...table, ...costs];
  // Variable j < width is column j, and variable width + i is the slack of row i.
  const nonbasic = range(width);
  const basic = range(height).map((i) => width + i);
  let denominator = 1n;

  for (let stalled = 0; ;) {
    const j = enteringColumn(costs, nonbasic, stalled > MOST_STALLED_PIVOTS);
    if (j < 0) break;
    const i = leavingRow(table, basic, j, width);
    if (i < 0) throw new Error("The linear program is unbounded");
    stalled = table[i]![width] === 0n ? stalled + 1 : 0;
    denominator = pivot(allRows, table[i]!, j, denominator);
    [basic[i], nonbasic[j]] = [nonbasic[j]!, basic[i]!];
  }

  const x = columns.map(() => Fraction.ZERO);
  basic.forEach((variable, i) => {
    if (variable < width) x[variable] = Fraction.of(table[i]![width]!, denominator);
  });
  return {
    x,
    duals() {
      const places = range(height).map((i) => nonbasic.indexOf(width + i));
      return costs.map((row) => places.map((j) => Fraction.of(row[j] ?? 0n, denominator)));
    },
  };
}

function enteringColumn(costs: bigint[][], nonbasic: number[], blandsRule: boolean): number {
  let best = -1;
  let bestLevel = Infinity;
  for (let j = 0; j < nonbasic.length; j++) {
    let level = 0;
    while (level < costs.length && costs[level]![j] === 0n) level++;
    const row = costs[level];
    if (!row || row[j]! > 0n) continue;
    const isBetter = blandsRule
      ? best < 0 || nonbasic[j]! < nonbasic[best]!
      : level < bestLevel || (level === bestLevel && row[j]! < row[best]!);
    if (!isBetter) continue;
    best = j;
    bestLevel = level;
  }
  return best;
}

function leavingRow(table: bigint[][], basic: number[], j: number, last: number): number {
  let best = -1;
  table.forEach((row, i) => {
    if (row[j]! <= 0n) return;
    const rival = table[best];
    const order = rival ? row[last]! * rival[j]! - rival[last]! * row[j]! : -1n;
    if (order < 0n || (order === 0n && basic[i]! < basic[best]!)) best = i;
  });
  return best;
}

/** Pivots in place and gives the new denominator. Every division is exact. */
function pivot(rows: bigint[][], pivotRow: bigint[], j: number, denominator: bigint): bigint {
  const entry = pivotRow[j]!;
  for (const row of rows) {
    const factor = row[j]!;
    if (row === pivotRow || (factor === 0n && entry === denominator)) continue;
    for (let c = 0; c < row.length; c++) {
      if (entry === denominator && pivotRow[c] === 0n) continue;
      row[c] = (row[c]! * entry - factor * pivotRow[c]!) / denominator;
    }
    row[j] = -factor;
  }
  pivotRow[j] = denominator;
  return entry;
}
