// Times each exact and floating-point method on the same problems, to show where each earns its place.
import { seededChance, shuffled } from "../dist/math/chance.js";
import { range } from "../dist/math/lists.js";
import { areIndependent } from "../dist/solvers/elimination.js";
import { solveInDoubles } from "../dist/solvers/highs.js";
import { linearExchanges } from "../dist/solvers/inverse-basis.js";
import { solvePacking } from "../dist/solvers/packing/solve-once.js";
import { solveFromBasis } from "../dist/solvers/revised-simplex.js";
import { solveByTableau } from "../dist/solvers/tableau.js";
import { printTable, secondsOf } from "./support.mjs";

const chance = seededChance("solvers");
const threeOf = (count) => shuffled(chance, range(count)).slice(0, 3);

/** The best of the passes that fit in half a second, since the early ones wait for the compiler. */
function microseconds(inputs, solve) {
  let best = Infinity;
  for (const start = performance.now(); performance.now() - start < 500;)
    best = Math.min(
      best,
      secondsOf(() => inputs.forEach((input) => solve(input))),
    );
  return Number(((1e6 * best) / inputs.length).toPrecision(2));
}

const program = (height, width) => ({
  limits: range(height).map(() => 1n),
  columns: range(width).map(() => ({ rows: threeOf(height) })),
  objectives: [range(width).map(() => BigInt(1 + chance.below(1e6)))],
});
const METHODS = {
  tableau: solveByTableau,
  "revised alone": solveFromBasis,
  "HiGHS, then revised": (lp) => solveFromBasis(lp, solveInDoubles(lp).basis),
  "HiGHS alone": solveInDoubles,
  "packing simplex": ({ limits, columns, objectives: [costs] }) =>
    solvePacking({ limits: limits.map(Number), columns }, costs.map(Number)),
};
printTable("Microseconds for one cold solve of a packing LP", [
  ["rows × columns", ...Object.keys(METHODS)],
  ...[4, 10, 20, 100].map((height) => {
    const programs = range(height < 100 ? 5 : 2).map(() => program(height, 2 * height));
    const times = Object.values(METHODS).map((solve) => microseconds(programs, solve));
    return [`${height} × ${2 * height}`, ...times];
  }),
]);

printTable("Microseconds for a question on independent 3-sparse columns", [
  ["rows", "oracle by elimination", "by the inverse", "circuit by elimination", "by the inverse"],
  ...[10, 80].map((height) => {
    const column = () => new Map(threeOf(height).map((row) => [row, BigInt(1 + chance.below(9))]));
    const columns = range(3 * height).map(column);
    const holds = (set) =>
      areIndependent(
        set.map((j) => columns[j]),
        undefined,
      );
    const set = range(columns.length).reduce((so, j) => (holds([...so, j]) ? [...so, j] : so), []);
    const others = range(columns.length)
      .filter((j) => !set.includes(j))
      .slice(0, 2);
    const exchanges = linearExchanges(columns, undefined);
    return [
      height,
      microseconds([set], holds),
      microseconds([set], () => linearExchanges(columns, undefined)(set.slice(1))(set[0])),
      microseconds(others, (j) => set.filter((_, i) => holds(set.with(i, j)))),
      microseconds(others, (j) => exchanges(set)(j)),
    ];
  }),
]);
