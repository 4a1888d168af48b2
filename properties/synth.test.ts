import { existsSync } from "node:fs";
import { join } from "node:path";
import { Cadical } from "cadical-wasm";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { buildInstance } from "../dist/domain/families/instance.js";
import { seededChance } from "../dist/math/chance.js";
import { product, range } from "../dist/math/lists.js";
import { completeEncoding } from "../dist/commands/synth/complete.js";
import { labelledEncoding, stepsOf } from "../dist/commands/synth/labelled.js";
import { problemOf } from "../dist/commands/synth/problem.js";
import { checkArcs } from "../dist/commands/synth/table.js";
import { loadLeastK } from "../dist/commands/synth/least-k.js";
import { loadSat } from "../dist/solvers/sat.js";
import { LONG } from "./support/clock.js";
import { cli, cliJson, fileWith, ROOT, scratch, withoutTimings } from "./support/harness.js";

const leastK = await loadLeastK();

/** In increasing order of bitmask. */
const subsets = (n) => range(2 ** n).map((mask) => range(n).filter((i) => mask & (1 << i)));
const ofSize = (r, n) => subsets(n).filter(({ length }) => length === r);
const instance = (system) => ({ version: 1, system });
const explicit = (maximal) => instance({ type: "explicit", maximal });
const uniform = (r, n) => explicit(ofSize(r, n));
const named = (edges) => Object.fromEntries(edges.map((edge) => [edge.join("-"), edge]));
const isFanoBasis = ([a, b, c]) => ((a + 1) ^ (b + 1)) !== c + 1;
const FANO = explicit(ofSize(3, 7).filter(isFanoBasis));
const FANO_LINE = ofSize(3, 7)
  .map((set) => (isFanoBasis(set) ? "*" : "0"))
  .join("");
const K33 = named([...product([range(3), [3, 4, 5]])]);

test.each([
  ["a partition matroid", explicit([...product([range(2), [2, 3, 4], [5]])]), 1],
  ["U(2,3)", uniform(2, 3), 2],
  ["U(2,4)", uniform(2, 4), 2],
  ["U(3,4)", uniform(3, 4), 2],
  ["U(3,5)", uniform(3, 5), 2],
  ["U(4,5)", uniform(4, 5), 2],
  ["U(3,6)", uniform(3, 6), 2],
  ["M(K4)", instance({ type: "graphic", edges: named(ofSize(2, 4)) }), 2],
  ["Fano", FANO, 2],
  ["the matchings of K3,3", instance({ type: "hypergraph", edges: K33 }), 2],
  ["{0} and {1,2,3}", explicit([[0], [1, 2, 3]]), 3],
])("%s has its known least k, and verify accepts the table", async (_name, json, k) => {
  const [file, table] = [fileWith(json), join(scratch(), "table.json")];
  const found = await cliJson("synth", file, "--save", table, "--time", LONG);
  expect(found).toMatchObject({ code: 0, results: [{ k, least: true, lowerBound: k }] });
  const { code, checks } = await cliJson("verify", file, "--certifier", table, "--cases", 10);
  const verdicts = checks.filter(({ law }) => law.startsWith("certifier.")).map((c) => c.verdict);
  expect([code, verdicts]).toEqual([0, Array(4).fill("proved")]);
});

/** Definitions 1 and 4 word for word: all pairs (I, e), and a clause for each dependent sequence. */
async function existsByDefinition(maximal, n, k) {
  const isIndependent = (set) => maximal.some((top) => set.every((e) => top.includes(e)));
  const sets = subsets(n).filter(isIndependent);
  const pairs = sets.flatMap((set) => set.map((element) => ({ set, element })));
  const places = range(pairs.length);
  const arc = (a, b) => a * pairs.length + b + 1;
  const solver = await Cadical.create({ quiet: true });
  const extend = (sequence) => {
    const elements = sequence.map((a) => pairs[a].element);
    if (!isIndependent(elements))
      return solver.addClause(
        sequence.flatMap((a, i) => sequence.slice(i + 1).map((b) => arc(a, b))),
      );
    for (const b of places) if (!elements.includes(pairs[b].element)) extend([...sequence, b]);
  };
  extend([]);
  for (const b of places) {
    for (const a of places)
      if (pairs[a].element === pairs[b].element) solver.addClause([arc(a, b)]);
    for (const set of sets) {
      const own = places.filter((a) => pairs[a].set === set);
      for (const some of ofSize(k + 1, own.length))
        solver.addClause(some.map((i) => -arc(own[i], b)));
    }
  }
  const status = solver.solve();
  solver.dispose();
  return status === "satisfiable";
}

test("the least k and each encoding agree with the definition on tiny systems", async () => {
  const newSat = await loadSat();
  const systems = fc.array(fc.subarray(range(5), { minLength: 1, maxLength: 3 }), {
    minLength: 2,
    maxLength: 5,
    size: "max",
  });
  const seen = new Set();
  for (const maximal of fc.sample(systems, { seed: 1, numRuns: 80, unbiased: true })) {
    const found = leastK({ instance: explicit(maximal), mostConflicts: Infinity, seed: "0" });
    expect(found.least).toBe(true);
    seen.add(`${found.k} ${found.lowerBoundBy}`);
    const built = buildInstance(explicit(maximal));
    const problem = problemOf(built.system);
    for (const k of [1, 2]) {
      const exists = await existsByDefinition(maximal, 5, k);
      expect(found.k <= k).toBe(exists);
      for (const shape of [
        undefined,
        { labels: 2, bothEnds: true },
        { labels: 3, bothEnds: false },
      ]) {
        const sat = newSat(0, () => Infinity);
        const encoding = shape
          ? labelledEncoding(sat, problem, stepsOf(problem), shape, k)
          : completeEncoding(sat, problem, k, seededChance("0"));
        const arcs = encoding.advance(1e9);
        sat.dispose();
        if (!shape) expect(arcs !== "unsatisfiable").toBe(exists);
        if (arcs === "unsatisfiable") continue;
        const checked = checkArcs(
          built,
          problem,
          (a, b) => arcs(problem.representative[a], problem.representative[b]),
          k,
        );
        expect(checked).toEqual({ k, proved: true, table: expect.objectContaining({ k }) });
      }
    }
  }
  expect(seen).toEqual(new Set(["1 definition", "2 circuit", "2 counting", "3 counting"]));
});

test("a spent budget gives bounds, exits 3 and saves nothing", async () => {
  const table = join(scratch(), "table.json");
  expect(await cliJson("synth", fileWith(FANO), "--time", 1e-9, "--save", table)).toMatchObject({
    code: 3,
    results: [{ k: 3, least: false, lowerBound: 2, proved: false }],
  });
  expect(existsSync(table)).toBe(false);
});

test("a run repeats, and prints a table", async () => {
  const file = fileWith(FANO);
  const run = async () => withoutTimings(await cliJson("synth", file));
  expect(await run()).toEqual(await run());
  expect((await cli("synth", file)).stdout).toMatch(/2 +by-element.*1 of 1 system settled/s);
});

test("a plug-in's wrong certifier is not believed", async () => {
  const file = fileWith(instance({ type: "graphic", edges: named(ofSize(2, 4)) }));
  const found = await cliJson("synth", file, "--plugin", join(ROOT, "examples/graphic-wrong.ts"));
  expect(found.results).toMatchObject([{ k: 2, least: true, certifier: "by-element" }]);
});

test("too large a system, and --save for several, are refused", async () => {
  const large = await cli("synth", fileWith(explicit([range(40)])));
  expect(large).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/input.json: .*too large/),
  });
  const file = fileWith(FANO);
  expect((await cli("synth", file, file, "--save", join(scratch(), "t.json"))).code).toBe(2);
});

test.each([
  ["n07r03.txt", `${FANO_LINE}\n`, 1, { elements: 7, rank: 3, k: 2 }],
  ["fano", `\ufeff\r\n ${FANO_LINE}\t\r\n`, 2, { elements: 7, rank: 3, k: 2 }],
  ["loops.txt", "# n04r02\n*00000", 2, { elements: 4, rank: 2, k: 1 }],
  ["n03r00.txt", "*", 1, { elements: 3, rank: 0, k: 1 }],
])("the catalogue file %s is read", async (name, text, line, expected) => {
  const file = fileWith(text, name);
  const { results } = await cliJson("synth", file);
  expect(results).toMatchObject([{ system: `${file}:${line}`, least: true, ...expected }]);
});

test.each([
  ["m.txt", "******", /m.txt:1: .*ambiguous.*rank 2 on 4 elements.*n04r02/],
  ["m.txt", "*", /m.txt:1: one character/],
  ["m.txt", FANO_LINE.slice(1), /m.txt:1: 34 characters/],
  ["m.txt", `${FANO_LINE}\n**`, /m.txt:2: the line has 2 characters/],
  ["n04r02.txt", "******\n*0000*", /txt:2: this is not a matroid/],
  ["n04r02.txt", "000000", /txt:1: .*no basis/],
  ["n04r02.txt", "******\n**1***", /txt:2: .*not "1"/],
  ["n02r04.txt", "*", /rank of at most n/],
  ["m.json", instance({ type: "explicit", maximal: [["a"]], loops: ["a"] }), /not a loop/],
])("a bad %s is refused with its cause: %j", async (name, content, message) => {
  const refusal = await cli("verify", fileWith(content, name));
  expect(refusal).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
});
