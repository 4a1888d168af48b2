import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { hunt, ratio } from "../dist/index.js";
import { parseFormula } from "../dist/input/formula.js";
import { finiteBound, TEMPLATE_MODELS } from "../dist/domain/algorithms/template/all.js";
import { bestGuess, isExact } from "../dist/math/interval.js";
import { FAMILIES } from "../dist/domain/families/built-in.js";
import { LONG, manualClock } from "./support/clock.js";
import { cli, cliJson, readJson, ROOT, scratch } from "./support/harness.js";

const HUNT = ["hunt", "--family", "hypergraph", "--model"];

describe("formulas", () => {
  const at = (text, k = 3, m = 5) => parseFormula(text)({ k, m });

  test.each([
    ["1/k", 1 / 3],
    ["(1-exp(-k))/k", (1 - Math.exp(-3)) / 3],
    ["k^(-k/(k-1))", 3 ** -1.5],
    ["-2^2 + 2**3**2 - 1 - 1", 506],
    ["log2(m + 1) / min(m, max(k, 4)) * 1e-1", Math.log2(6) / 40],
    ["1 - 1/e + ln(sqrt(m)) * (1 - 2)^3", 1 - 1 / Math.E - Math.log(5) / 2],
  ])("%s has its value", (text, value) => {
    expect(bestGuess(at(text)).toNumber()).toBeCloseTo(value, 14);
  });

  test("stay exact where they can", () => {
    expect([isExact(at("1/sqrt(k)", 4)), String(at("k^(-k/(k-1))", 2).low)]).toEqual([true, "1/4"]);
  });

  test.each([
    ["process.exit(0)", /"process" at character 1/],
    ["2k", /"k" at character 2; expected an operator/],
    ["min(1)", /expected a comma/],
    ["(1", /ends early/],
    ["1/(k-3)", /no value at k = 3, m = 5: division by zero/],
    ["9^9^9^9", /no value/],
    ["(".repeat(500), /longer than/],
  ])("%s is refused", (text, message) => {
    expect(() => at(text)).toThrow(message);
  });
});

test.each(TEMPLATE_MODELS)(
  "from a random start it comes within a hundredth of the tight bound in %s, and not below",
  async (model) => {
    const floor = finiteBound(model, 2, 4).low.toNumber();
    const found = await hunt({
      workers: 1,
      family: "hypergraph",
      k: 2,
      agents: 4,
      model,
      bound: String(1.01 * floor),
      rounds: 30,
      time: LONG,
    });
    expect([found.verdict, found.ratio.value >= floor]).toEqual(["refuted", true]);
  },
);

test("a false conjecture exits 1, with instances that give their ratios again", async () => {
  const out = scratch();
  const found = await cliJson(
    ...HUNT,
    "prophet-secretary",
    "--k",
    2,
    "--agents",
    4,
    "--bound",
    "1/k",
    "--out",
    out,
  );
  expect([found.code, found.bound.exact, found.simplest.ratio.value < 0.5]).toEqual([
    1,
    "1/2",
    true,
  ]);
  expect(found.ratio.value).toBeLessThanOrEqual(found.simplest.ratio.value);
  expect(JSON.stringify(found.simplest.instance).length).toBeLessThan(330);
  for (const { saved, instance, ratio: claimed } of [found, found.simplest]) {
    expect(readJson(saved)).toEqual(instance);
    expect(await ratio(saved, { model: "prophet-secretary" })).toMatchObject({
      ratio: claimed,
      agents: 4,
    });
  }
  const further = await cliJson(
    "hunt",
    "--from",
    found.simplest.saved,
    "--model",
    "prophet-secretary",
    "--rounds",
    1,
  );
  expect([further.code, further.ratio.value < found.simplest.ratio.value]).toEqual([0, true]);
});

test("ranges give a table, and a search that finds nothing claims no proof", async () => {
  const { code, stdout } = await cli(
    ...HUNT,
    "secretary",
    "--k",
    "1..2",
    "--agents",
    "1-2",
    "--bound",
    "1/(e*k)",
    "--rounds",
    1,
  );
  expect([code, stdout.match(/^\d +\d +0\.\d+ +0\.\d+ +\d+,\d{3} +supported$/gm).length]).toEqual([
    0, 4,
  ]);
  expect(stdout).toMatch(/no proof \(\d+,\d{3} instances/);
});

test("no online algorithm beats one half for one item in a fixed order", async () => {
  const found = await hunt({
    workers: 1,
    family: "hypergraph",
    k: 1,
    agents: 2,
    model: "prophet",
    algorithm: "best-online",
    bound: "0.505",
    rounds: 30,
  });
  expect([found.verdict, found.ratio.value >= 0.5]).toEqual(["refuted", true]);
});

test.each(FAMILIES.slice(1).map(({ name }) => name))(
  "it lowers the ratio in the family %s",
  async (family) => {
    const found = await hunt({
      workers: 1,
      family,
      agents: 2,
      model: "prophet-secretary",
      bound: "0.55",
      rounds: 10,
    });
    expect([found.verdict, found.instance.system.type, found.ratio.value >= 0.5]).toEqual([
      "refuted",
      family,
      true,
    ]);
  },
);

test("it hunts in a plug-in's family, and against a user's algorithm", async () => {
  const [plugin, algorithm] = ["certifier.ts", "algorithm.ts"].map((name) =>
    join(ROOT, "examples/starter", name),
  );
  const found = await cliJson(
    "hunt",
    "--plugin",
    plugin,
    "--algorithm",
    algorithm,
    "--agents",
    2,
    "--model",
    "prophet",
    "--bound",
    "1/3",
  );
  expect([found.code, found.instance.system.type]).toEqual([1, "scheduling"]);
  const reckless = await hunt({
    workers: 1,
    family: "graphic",
    agents: 2,
    model: "prophet",
    algorithm:
      () =>
      ({ weights }) =>
        weights[0]?.element,
  });
  expect([reckless.verdict, reckless.witness.summary]).toEqual([
    "refuted",
    expect.stringContaining("against (I"),
  ]);
});

test("where exact values are out of reach, fresh samples confirm", async () => {
  const found = await hunt({
    workers: 1,
    family: "partition",
    agents: 20,
    model: "secretary",
    bound: "0.7",
    rounds: 2,
  });
  expect([found.verdict, found.method, found.ratio.high < 0.7]).toEqual([
    "refuted",
    "simulate",
    true,
  ]);
});

test.each([
  [["iid"], /--agents: missing/],
  [["iid", "--agents", "3..2"], /Expected a range/],
  [["iid", "--agents", 2, "--family", "graphic", "--k", 1], /no system with k at most 1/],
  [["prophet", "--agents", 2], /no template/],
])("bad usage exits 2: %j", async (args, message) => {
  expect(await cli(...HUNT, ...args)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(message),
  });
});

test("a search that hardly began is inconclusive", async () => {
  // The clock ends the search, and then stands, so that the worst instance is measured again.
  let readings = 0;
  manualClock(() => (readings++ < 20 ? LONG / 20 : 0));
  const slow = ["--algorithm", "item-prices", "--time", LONG];
  const found = await cliJson(...HUNT, "prophet", "--agents", 3, ...slow);
  expect([found.code, found.verdict]).toEqual([3, "inconclusive"]);
  expect(found.note).toContain("too few instances");
});
