import * as fc from "fast-check";
import { expect, test } from "vitest";
import { Fraction } from "../dist/math/fraction.js";
import { range } from "../dist/math/lists.js";
import { areIndependent } from "../dist/solvers/elimination.js";
import { solveExactly } from "../dist/solvers/lp.js";
import { solveFromBasis } from "../dist/solvers/revised-simplex.js";
import { solveByTableau } from "../dist/solvers/tableau.js";
import { forAll } from "./support/harness.js";

const { ZERO, ONE } = Fraction;
const exact = (value) => (value instanceof Fraction ? value : Fraction.of(value));
const dot = (a, b) => Fraction.sum(a.map((value, i) => exact(value).times(exact(b[i]))));
const listOf = (item, length) => fc.array(item, { minLength: length, maxLength: length });
const entryOf = ({ rows, coefficients }, row) =>
  rows.includes(row) ? exact(coefficients?.[rows.indexOf(row)] ?? 1) : ZERO;
const rowOf = (lp, row) => lp.columns.map((column) => entryOf(column, row));

const integer = fc.bigInt(-3n, 3n);
const anySize = fc
  .tuple(integer, fc.constantFrom(0n, 0n, 0n, 12n, 400n))
  .map(([value, digits]) => value * 10n ** digits);

const programs = (entry, height, width) =>
  fc.record({
    limits: listOf(entry, height),
    equalities: fc.subarray(range(height), { maxLength: height >> 1 }),
    columns: listOf(
      listOf(entry, height).map((coefficients) => ({ rows: range(height), coefficients })),
      width,
    ),
    objectives: listOf(listOf(entry, width), 2),
  });
const smallPrograms = (entry) =>
  fc.tuple(fc.nat(4), fc.nat(5)).chain(([height, width]) => programs(entry, height, width));

/** The optimum, or the reason why there is none. */
function attempt(solve) {
  try {
    return { status: "optimal", ...solve() };
  } catch (error) {
    return { status: error.message.replace("The linear program is ", "") };
  }
}

/** Whether x is feasible, the prices are feasible for the dual, and their values meet. */
function expectOptimal(lp, { x, duals }) {
  const [prices] = duals();
  expect(x.every(({ sign }) => sign >= 0)).toBe(true);
  for (const [row, limit] of lp.limits.entries()) {
    const excess = dot(rowOf(lp, row), x).compare(exact(limit));
    if (lp.equalities?.includes(row)) expect(excess).toBe(0);
    else expect([excess <= 0, prices[row].sign >= 0]).toEqual([true, true]);
  }
  for (const [j, column] of lp.columns.entries()) {
    const entries = lp.limits.map((_, row) => entryOf(column, row));
    expect(dot(entries, prices).compare(exact(lp.objectives[0][j]))).toBeGreaterThanOrEqual(0);
  }
  expect(dot(lp.objectives[0], x).toString()).toBe(dot(lp.limits, prices).toString());
}

/** Feasibility by Fourier–Motzkin elimination, which shares nothing with a simplex method. */
function isFeasible({ limits, equalities, columns }, extraRows = []) {
  const negated = (row) => row.map((entry) => entry.negated());
  const given = limits.map((limit, row) => [...rowOf({ columns }, row), exact(limit)]);
  const signs = columns.map((_, j) =>
    range(columns.length + 1).map((i) => exact(i === j ? -1 : 0)),
  );
  let rows = [...given, ...equalities.map((row) => negated(given[row])), ...signs, ...extraRows];
  for (const j of columns.keys()) {
    const withSign = (sign) => rows.filter((row) => row[j].sign === sign);
    const sums = withSign(1).flatMap((a) =>
      withSign(-1).map((b) => a.map((_, i) => a[i].over(a[j]).minus(b[i].over(b[j])))),
    );
    rows = [...new Map([...withSign(0), ...sums].map((row) => [row.join(), row])).values()];
  }
  return rows.every((row) => row.at(-1).sign >= 0);
}

/** Whether some direction keeps every row and raises the first objective. */
function hasRay(lp) {
  const gains = [...lp.objectives[0], ONE].map((cost) => exact(cost).negated());
  return isFeasible({ ...lp, limits: lp.limits.map(() => 0) }, [gains]);
}

test.each([
  ["small numbers", integer],
  ["numbers of any size", anySize],
])("on %s, each status is true and each optimum is proved by its duals", (_, entry) => {
  const seen = new Set();
  const shapes = fc.tuple(fc.nat(3), fc.nat(3));
  forAll(
    shapes.chain(([height, width]) => programs(entry, height, width)),
    (drawn) => {
      const lp = { ...drawn, objectives: drawn.objectives.slice(0, 1) };
      const result = attempt(() => solveExactly(lp));
      const truth = !isFeasible(lp) ? "infeasible" : hasRay(lp) ? "unbounded" : "optimal";
      expect(result.status).toBe(truth);
      if (result.status === "optimal") expectOptimal(lp, result);
      seen.add(result.status);
    },
    400,
  );
  expect(seen.size).toBe(3);
});

test("any guess gives the same status and values, even a singular or infeasible one", () => {
  const outcome = (lp, { status, x }) => [
    status,
    x && lp.objectives.map((c) => dot(c, x).toString()),
  ];
  forAll(
    fc.tuple(smallPrograms(integer), listOf(fc.nat(), 4)),
    ([lp, picks]) => {
      const variables = lp.columns.length + lp.limits.length;
      const guess = lp.limits.map((_, row) => picks[row] % variables);
      const result = attempt(() => solveFromBasis(lp, guess));
      expect(outcome(lp, result)).toEqual(
        outcome(
          lp,
          attempt(() => solveExactly(lp)),
        ),
      );
      if (result.status === "optimal") expectOptimal(lp, result);
    },
    400,
  );
});

test("a larger program with equalities is solved through HiGHS", () => {
  const positive = fc.bigInt(1n, 9n);
  forAll(
    fc.tuple(programs(positive, 20, 35), listOf(positive, 35)),
    ([drawn, point]) => {
      const lp = {
        ...drawn,
        limits: range(20).map((row) => dot(rowOf(drawn, row), point).numerator),
      };
      expectOptimal(lp, solveExactly(lp));
    },
    10,
  );
});

test("HiGHS with exact repair breaks ties as the tableau does, at any scale", () => {
  const column = fc.record({
    rows: fc.uniqueArray(fc.nat(19), { minLength: 1, maxLength: 3 }),
    cost: fc.oneof(fc.bigInt(1n, 3n), fc.bigInt(1n, 10n ** 30n)),
    rank: fc.bigInt(2n ** 32n, 2n ** 33n),
  });
  forAll(listOf(column, 40), (columns) => {
    const objectives = [columns.map(({ cost }) => cost), columns.map(({ rank }) => rank)];
    const lp = { limits: range(20).map(() => 1n), columns, objectives };
    const results = [solveExactly(lp), solveByTableau(lp)];
    for (const result of results) expectOptimal(lp, result);
    expect(new Set(results.map(({ x }) => dot(objectives[1], x).toString())).size).toBe(1);
  });
});

test.each([undefined, 5n])(
  "three vectors are independent as their determinant says, modulo %s",
  (p) => {
    forAll(
      listOf(listOf(integer, 3), 3),
      ([a, b, c]) => {
        const minor = (i, j) => b[i] * c[j] - b[j] * c[i];
        const determinant = a[0] * minor(1, 2) - a[1] * minor(0, 2) + a[2] * minor(0, 1);
        const vectors = [a, b, c].map((v) => new Map([...v.entries()].filter(([, n]) => n !== 0n)));
        expect(areIndependent(vectors, p)).toBe((p ? determinant % p : determinant) !== 0n);
      },
      500,
    );
  },
);
