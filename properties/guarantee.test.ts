import reversible from "../fixtures/plugins/reversible-greedy.mjs";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { singlaChances } from "../dist/domain/algorithms/singla-chances.js";
import { buildInstance } from "../dist/domain/families/instance.js";
import { rankTable } from "../dist/commands/guarantee/matroid.js";
import { Orbits } from "../dist/commands/guarantee/orbits.js";
import { defineAlgorithm, guarantee, ratio } from "../dist/index.js";
import { range } from "../dist/math/lists.js";
import {
  REFERENCE,
  OBJECTIVES,
  named,
  uniform,
  graph,
  one,
  rankingsOf,
  SMALL,
  expectValue,
} from "./support/guarantees.js";
import { cli, cliJson, fileWith, scratch, withoutTimings } from "./support/harness.js";

describe("the reference values", () => {
  // The larger ones take seconds, and are among the tests on real data.
  const isSmall = (name) => buildInstance(named(name)).system.elements.length <= 5;
  test.each([...Object.keys(REFERENCE).filter(isSmall), "doubled-triangle"])("%s", async (name) => {
    for (const algorithm of ["template", "singla", "best-ordinal"].filter(
      (own) => REFERENCE[name][own],
    ))
      for (const objective of OBJECTIVES)
        expectValue(
          (await one(named(name), { algorithm, objective })).guarantee,
          REFERENCE[name][algorithm][objective],
        );
  });

  test("U(r, 8) has its seven fractions", async () => {
    const inputs = range(7).map((r) => uniform(r + 1, 8));
    const { results } = await guarantee(inputs, { algorithm: "best-ordinal", workers: 1 });
    expect(results.map((row) => row.guarantee.exact).join(" ")).toBe(
      "459/1120 1873/3360 39931/60480 1381/1920 80251/100800 8593/10080 7179/7840",
    );
  });

  test("Singla's rule as a user's has its value, and the formula gives each of its chances", async () => {
    const row = await one(named("n04r02:1"), { algorithm: defineAlgorithm(reversible) });
    expectValue(row.guarantee, REFERENCE["n04r02:1"].singla.weight);
    const { ranking, chances } = await one(SMALL, { algorithm: defineAlgorithm(reversible) });
    const { system } = buildInstance(SMALL);
    const numbers = ranking.map((name) => system.elements.indexOf(name));
    const byFormula = singlaChances(rankTable(system), numbers);
    expect(chances.map(({ chance }) => chance.exact)).toEqual(
      numbers.map((e) => byFormula[e].toString()),
    );
  });
});

describe("against ratio on every ranking", () => {
  const biased = defineAlgorithm(({ random }) => {
    let last = Infinity;
    return ({ weights: [{ element, value }], fits }) => {
      const rises = value > last;
      last = value;
      return fits(element) && (element === 1 ? random.flip("1/3") : rises) ? element : undefined;
    };
  });
  test.each([
    ["the template with another p", { param: { p: "1/3" } }],
    ["a rule that compares, draws and depends on names", { algorithm: biased }],
  ])("%s", async (_, options) => {
    const least = { probability: 1, weight: 1 };
    const measure = async (ranking, objective, heavy) => {
      const agents = range(4).map((e) => {
        const place = ranking.indexOf(e);
        return { weights: { [`e${e}`]: 4 - place + (place < heavy ? 1e12 : 0) } };
      });
      const given = { ...options, model: "secretary", method: "exact", objective };
      const found = await ratio({ ...SMALL, agents }, given);
      least[objective] = Math.min(least[objective], found.ratio.value);
    };
    for (const ranking of rankingsOf(4)) {
      await measure(ranking, "probability", 0);
      for (const heavy of [1, 2, 3]) await measure(ranking, "weight", heavy);
    }
    for (const objective of OBJECTIVES)
      expect((await one(SMALL, { ...options, objective })).guarantee.value).toBeCloseTo(
        least[objective],
        9,
      );
  });
});

describe("the best ordinal algorithm", () => {
  test("orbits number n! over the automorphisms", () => {
    const orbits = new Orbits(rankTable(buildInstance(named("n07r03:14")).system));
    expect([orbits.symmetries(), orbits.wholeRankings().length]).toEqual([168, 30]);
  });

  test.each(OBJECTIVES)("its saved policy earns the LP's value, by %s", async (objective) => {
    // A loop, and a direct sum of two parts.
    for (const input of [named("diamond"), graph("aa", "bc", "bc", "cd")]) {
      const save = join(scratch(), "policy.json");
      const best = await one(input, { algorithm: "best-ordinal", objective, save, bound: "0.73" });
      const played = await one(input, { algorithm: save, objective, bound: best.guarantee.exact });
      expect([best.verdict, played.verdict, played.guarantee]).toEqual([
        "refuted",
        "proved",
        best.guarantee,
      ]);
      const found = await ratio(best.instance, { model: "secretary", algorithm: save, objective });
      expect(found.ratio.value).toBeCloseTo(best.guarantee.value, 4);
      await expect(one(uniform(5, 5), { algorithm: save })).rejects.toThrow(/another matroid/);
    }
  });

  test("a damaged policy is refused with its place", async () => {
    const rules = [{ ranking: ["e0"], arrival: "e0", spanned: [], accept: "3/2" }];
    const algorithm = fileWith({
      version: 1,
      parts: [{ elements: ["e0"], bases: [["e0"]], rules }],
    });
    await expect(one(uniform(1, 1), { algorithm })).rejects.toThrow(
      /accept: expected a probability/,
    );
  });
});

describe("long runs", () => {
  const flags = [
    "--certifier",
    "least-k",
    "--algorithm",
    "template",
    "--algorithm",
    "best-ordinal",
  ];
  const catalogue = () => fileWith("******\n0*****\n0****0\n", "n04r02.txt");

  test("shards merge to the whole run, and its page has the chart", async () => {
    const run = ["guarantee", catalogue(), ...flags];
    const { code, report: _, ...whole } = await cliJson(...run);
    expect([code, whole.verdict, whole.results.map(({ k }) => k)]).toEqual([
      0,
      "proved",
      [2, undefined, 2, undefined, 1, undefined],
    ]);
    const shards = [];
    for (const shard of ["1/2", "2/2"])
      shards.push(fileWith((await cli(...run, "--shard", shard, "--json")).stdout));
    expect(withoutTimings(await cliJson("merge", ...shards))).toMatchObject(withoutTimings(whole));
    const out = scratch();
    const { stdout } = await cli(...run, "--out", out);
    expect(stdout).toMatch(/Lowest for best-ordinal: 1\/2/);
    expect(readFileSync(/report is in (.*)/.exec(stdout)[1], "utf8")).toMatch(/<svg[^]*1\/e/);
  });

  test("an interrupted run is inconclusive, and goes on from its checkpoint", async () => {
    const [path, out, stop] = [catalogue(), scratch(), new AbortController()];
    const options = { out, workers: 1 };
    const cut = await guarantee([path], {
      ...options,
      signal: stop.signal,
      onProgress: () => stop.abort(),
    });
    expect([cut.verdict, cut.results.at(-1).method]).toEqual(["inconclusive", "unfinished"]);
    const warnings = [];
    const resumed = await guarantee([path], {
      ...options,
      onWarning: (text) => warnings.push(text),
    });
    expect(withoutTimings(resumed)).toEqual(
      withoutTimings(await guarantee([path], { workers: 1 })),
    );
    expect(existsSync(warnings[0].replace("going on from ", ""))).toBe(false);
  });
});
