import { randomInt } from "node:crypto";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ratio } from "../dist/index.js";
import { MODELS } from "../dist/domain/models/all.js";
import { cli, cliJson, fileWith, readJson, reference, ROOT } from "./support/harness.js";

const oneItem = (...agents) => ({ system: { type: "partition", parts: [["x"]] }, agents });
const ladder = oneItem(...[1, 2, 3, 4].map((x) => ({ weights: { x } })));
const takeIf =
  (decide) =>
  (context) =>
  ({ fits }) =>
    fits(0) && decide(context) ? 0 : undefined;

test("the classical secretary rule picks the best of four with probability 11/24", async () => {
  const instance = oneItem(...["1e-30", "2e-30", "3e-30", 1].map((x) => ({ weights: { x } })));
  const algorithm = () => {
    let record;
    return ({ weights: [{ value }], fits }) =>
      record === undefined ? void (record = value) : value > record && fits(0) ? 0 : undefined;
  };
  const found = await ratio(instance, { model: "secretary", algorithm });
  expect([found.method, found.verdict, found.bound]).toEqual(["exact", undefined, undefined]);
  expect(found.ratio.value).toBeCloseTo(11 / 24, 15);
});

describe("a third of a chance at each step is worth 131/81", () => {
  test.each([
    ["flip", "exact", ({ random }) => random.flip(1 / 3)],
    ["pick", "exact", ({ random }) => random.pick([1 / 3, 1 / 3, 1 / 3]) === 2],
    ["below", "exact", ({ random }) => random.below(3) === 0],
    ["uniform", "simulate", ({ random }) => random.uniform() < 1 / 3],
    ["Math.random", "simulate", () => Math.random() < 1 / 3],
    ["its own source", "simulate", () => randomInt(3) === 0],
  ])("by %s, with the method %s", async (_, method, decide) => {
    const found = await ratio(ladder, {
      model: "prophet",
      algorithm: takeIf(decide),
      width: 0.05,
      alpha: 1e-12,
    });
    expect(found.method).toBe(method);
    if (method === "exact") expect(found.alg.exact).toBe("131/81");
    else expect([found.alg.low < 131 / 81, found.alg.high > 131 / 81]).toEqual([true, true]);
  });
});

test.each(MODELS)(
  "the starter's threshold rule runs in %s, exactly and by simulation alike",
  async (model) => {
    const [file, algorithm] = ["instance.json", "algorithm.ts"].map((name) =>
      join(ROOT, "examples/starter", name),
    );
    const run = (...flags) =>
      cliJson("ratio", file, "--model", model, "--algorithm", algorithm, ...flags);
    const [exact, simulated] = [await run("--bound", 0.1), await run("--trials", 4000)];
    expect([exact.verdict, simulated.code, simulated.verdict]).toEqual(["proved", 0, undefined]);
    expect([
      simulated.ratio.low < exact.ratio.value,
      simulated.ratio.high > exact.ratio.value,
    ]).toEqual([true, true]);
  },
);

test("a secretary algorithm is given no distributions and no samples", async () => {
  let seen;
  await ratio(ladder, { model: "secretary", algorithm: takeIf((context) => !(seen = context)) });
  expect([seen.distributions, seen.sample, seen.agents]).toEqual([undefined, undefined, 4]);
});

test.each(["exact", "simulate"])(
  "an infeasible move is refuted with its arrivals, by the method %s",
  async (method) => {
    const greedy = fileWith(
      "export default () => ({ weights }) => weights[0].element",
      "algorithm.js",
    );
    const { code, witness } = await cliJson(
      "ratio",
      reference("triangle"),
      "--model",
      "prophet",
      "--algorithm",
      greedy,
      "--method",
      method,
    );
    expect([code, witness.arrivals.map(({ element }) => element)]).toEqual([1, ["ab", "bc"]]);
    expect(witness.summary).toContain("{ab, bc} is not independent");
  },
);

test.each([
  ["() => () => NaN", /arrival 1 in prophet, agent 0 \{"ab": 10\}, returned NaN/],

  ["() => 5", /starting a run of 3 agents in prophet returned 5/],
  ["({ random }) => () => random.flip(2)", /2 is not a probability/],
])("the algorithm %s exits 2", async (source, message) => {
  const file = fileWith(`export default ${source}`, "algorithm.ts");
  const { code, stderr } = await cli(
    "ratio",
    reference("triangle"),
    "--model",
    "prophet",
    "--algorithm",
    file,
  );
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test("best-online gives its reference value, and is not simulated", async () => {
  const run = (...flags) => [
    "ratio",
    reference("graphic-1"),
    "--algorithm",
    "best-online",
    "--model",
    ...flags,
  ];
  expect((await cliJson(...run("iid"))).alg.exact).toBe(
    readJson(reference("expected"))["graphic-1"].bestOnline.iid.alg.exact,
  );
  expect([
    (await cli(...run("secretary"))).code,
    (await cli(...run("iid", "--trials", 5))).code,
  ]).toEqual([2, 2]);
});
