import * as fc from "fast-check";
import { expect, test } from "vitest";
import { ofVectors, points } from "../bench/named-matroids.mjs";
import { buildInstance } from "../dist/domain/families/instance.js";
import { synth } from "../dist/index.js";
import { allCircuits } from "../dist/laws/independence-law.js";
import { range } from "../dist/math/lists.js";
import { boundByLp, raiseByPacking } from "../dist/commands/synth/count-blocks.js";
import { closeBounds } from "../dist/commands/synth/bounds.js";
import { problemOf } from "../dist/commands/synth/problem.js";
import { seededChance } from "../dist/math/chance.js";
import { loadSat } from "../dist/solvers/sat.js";
import { cli, fileWith, forAll } from "./support/harness.js";

function boundByPacking(system) {
  const bounds = { lower: 0, lowerBy: "definition", upper: Infinity, counted: 0 };
  raiseByPacking(bounds, system);
  return bounds.counted;
}

const newSat = await loadSat();
const explicit = (maximal) =>
  buildInstance({ version: 1, system: { type: "explicit", maximal } }).system;

test.each([2, 3, 4])(
  "on the binary projective space of rank %i, both counts give d(N + 2)/(3N)",
  (d) => {
    const { system } = buildInstance(ofVectors(points(d, 2), 2));
    const n = 2 ** d - 1;
    const formula = (d * (n + 2)) / (3 * n);
    expect(boundByPacking(system)).toBeCloseTo(formula, 2);
    expect(boundByLp(system, allCircuits(system)).toNumber()).toBeCloseTo(formula, 2);
  },
);

test("no count exceeds the least k that SAT finds by itself", () => {
  const sets = fc.array(fc.subarray(range(5), { minLength: 1, maxLength: 3 }), {
    minLength: 1,
    maxLength: 4,
  });
  forAll(
    sets,
    (maximal) => {
      const problem = problemOf(explicit(maximal));
      const bounds = { lower: 1, lowerBy: "definition", upper: problem.rank };
      const formulas = [];
      closeBounds(
        problem,
        bounds,
        () => formulas[formulas.push(newSat(0, () => Infinity)) - 1],
        seededChance(""),
        Infinity,
      );
      for (const formula of formulas) formula.dispose();
      const byLp = boundByLp(problem.system, problem.circuits).toNumber();
      expect(Math.max(byLp, boundByPacking(problem.system))).toBeLessThanOrEqual(bounds.upper);
    },
    40,
  );
});

test("the count is tight where one large set blocks a lone element", () => {
  const system = explicit([[0], [1, 2, 3]]);
  expect(boundByLp(system, allCircuits(system)).toNumber()).toBeGreaterThan(2.9);
});

test("PG(5,2) needs k ≥ 3, also without a line and beside a coloop", async () => {
  const { code, stdout } = await cli("synth", fileWith(ofVectors(points(6, 2), 2)));
  expect([code, stdout]).toEqual([
    3,
    expect.stringMatching(/3 to 6 .*counting blocks gives k ≥ 2.06/),
  ]);
  const vectors = [
    ...points(6, 2)
      .slice(3)
      .map((vector) => [...vector, 0]),
    [0, 0, 0, 0, 0, 0, 1],
  ];
  const { results } = await synth([ofVectors(vectors, 2)], { workers: 1 });
  expect(results).toMatchObject([
    { lowerBound: 3, lowerBoundBy: "counting", least: false, proved: false },
  ]);
});

test("a large graph is settled by its construction and a circuit", async () => {
  const edges = Object.fromEntries(range(70).map((i) => [`e${i}`, [`${i}`, `${(i + 1) % 70}`]]));
  const { results } = await synth([{ version: 1, system: { type: "graphic", edges } }], {
    workers: 1,
  });
  expect(results).toMatchObject([{ k: 2, least: true, lowerBoundBy: "circuit", proved: false }]);
});
