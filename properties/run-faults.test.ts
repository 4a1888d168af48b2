import { join } from "node:path";
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { builtInAlgorithm } from "../dist/reference/published/all.js";
import { compare, defineAlgorithm, guarantee, ratio } from "../dist/index.js";
import { Fraction } from "../dist/math/fraction.js";
import { range } from "../dist/math/lists.js";
import { parseScientific, scientific } from "../dist/math/scientific.js";
import { LONG, manualClock } from "./support/clock.js";
import { cli, cliJson, fileWith, forAll, reference, ROOT } from "./support/harness.js";

const fixture = (name) => join(ROOT, "fixtures/runs", `${name}.json`);
const COMMON = { time: LONG, workers: 1 };

describe("a hopeless exact attempt", () => {
  const cycle = (n) => ({
    system: {
      type: "graphic",
      edges: Object.fromEntries(range(n).map((i) => [`e${i}`, [`${i}`, `${(i + 1) % n}`]])),
    },
    agents: range(n).map((i) => ({ weights: { [`e${i}`]: i + 1 } })),
  });

  test.each([
    ["20 edges", fixture("cycle-20"), 100],
    ["1,000 edges", cycle(1000), 100],
    ["14 edges, where states merge", cycle(14), 1_000],
  ])("is given up early on %s", async (_, instance, mostRuns) => {
    const runsWith = async (method) => {
      let runs = 0;
      const { start } = builtInAlgorithm("korula-pal");
      const algorithm = (context) => (runs++, start(context));
      const found = await ratio(instance, {
        ...COMMON,
        model: "secretary",
        algorithm,
        method,
        width: 0.9,
      });
      expect(found.method).toBe("simulate");
      return runs;
    };
    expect((await runsWith("auto")) - (await runsWith("simulate"))).toBeLessThan(mostRuns);
  });

  test("is not mistaken for a long chain of unlikely coins", async () => {
    const algorithm = defineAlgorithm(
      ({ random }) =>
        ({ weights, fits }) =>
          fits(weights[0].element) && random.flip("1/100") ? weights[0].element : undefined,
    );
    const instance = {
      system: { type: "partition", parts: [["x"]] },
      agents: [{ count: 60, weights: { x: 1 } }],
    };
    const found = await ratio(instance, { ...COMMON, model: "prophet", algorithm });
    expect(found.ratio.exact).toBe(Fraction.ONE.minus(Fraction.of(99, 100).power(60)).toString());
  });
});

describe("item-prices on 100 bidders", () => {
  const run = () =>
    cliJson(
      "ratio",
      fixture("auction-100"),
      "--model",
      "prophet",
      "--algorithm",
      "item-prices",
      "--time",
      LONG,
    );

  test("is proved, however long each step takes", async () => {
    manualClock(() => 10);
    expect(await run()).toMatchObject({
      code: 0,
      verdict: "proved",
      ratio: { exact: "12514742/15568715" },
    });
  });

  test("exits 3 when it is out of time", async () => {
    manualClock(() => LONG / 4);
    expect(await run()).toMatchObject({ code: 3, verdict: "inconclusive", stopped: "time" });
  });
});

test("an interrupted comparison keeps the row that was finished", async () => {
  const options = {
    ...COMMON,
    model: "secretary",
    algorithm: ["template", "korula-pal"],
    trials: 60,
  };
  const controller = new AbortController();
  const onProgress = ({ done }) => done === 60 && controller.abort();
  const cut = await compare([fixture("graph-100")], {
    ...options,
    signal: controller.signal,
    onProgress,
  });
  const whole = await compare([fixture("graph-100")], options);
  expect([cut.stopped, cut.results[0].ratio]).toEqual(["signal", whole.results[0].ratio]);
  expect(cut.results.map(({ stopped }) => stopped)).toEqual([undefined, "signal"]);
});

test.each(["template", "best-ordinal", "singla"])(
  "a bound on %s is not proved where nothing can be accepted",
  async (algorithm) => {
    const found = await guarantee([fixture("rank-0")], { ...COMMON, algorithm, bound: "1" });
    expect(found).toMatchObject({
      verdict: "inconclusive",
      results: [{ note: expect.stringContaining("no element") }],
    });
  },
);

describe("the best online value of one item in a fixed order", () => {
  const options = { ...COMMON, model: "prophet", algorithm: "best-online" };

  test("is found for 150 agents", async () => {
    expect((await ratio(fixture("one-item-150"), options)).ratio.value).toBeCloseTo(
      0.9526427813,
      9,
    );
  });

  test.each([
    [2_000, () => "x"],
    [600, (i) => `x${i}`],
  ])("follows its recursion for %i agents", async (m, elementOf) => {
    const bids = range(m).map((i) => [1_000 + ((i * 7919) % 10_007), 1 + (i % 97)]);
    const agents = bids.map(([high, low], i) => ({
      outcomes: [
        { p: "1/1000", weights: { [elementOf(i)]: high } },
        { p: "999/1000", weights: { [elementOf(i)]: low } },
      ],
    }));
    const system = { type: "partition", parts: [[...new Set(range(m).map(elementOf))]] };
    const online = bids.reduceRight(
      (rest, [high, low]) => 0.001 * Math.max(high, rest) + 0.999 * Math.max(low, rest),
      0,
    );
    const tops = bids.map(([high]) => high).sort((a, b) => a - b);
    const optimum = tops.reduce((below, high) => 0.001 * high + 0.999 * below, 97);
    const found = await ratio({ system, agents }, options);
    expect(found.alg.value / online).toBeCloseTo(1, 9);
    expect(found.opt.value / optimum).toBeCloseTo(1, 9);
  });
});

describe("a number past the doubles", () => {
  test.each([
    [fixture("huge-weight"), /E\[ALG\] +about 6\.32\d+e399\nE\[OPT\] +1e400\n/],
    [
      { system: { type: "partition", parts: [["a"]] }, agents: [{ weights: { a: "1e-400" } }] },
      /about 6\.32\d+e-401\nE\[OPT\] +1e-400\n/,
    ],
  ])("is printed in a few digits (%#)", async (instance, expected) => {
    const file = typeof instance === "string" ? instance : fileWith(instance);
    expect((await cli("ratio", file, "--model", "secretary")).stdout).toMatch(expected);
  });

  test("is rounded the way that is asked for", () => {
    const positive = fc.bigInt({ min: 1n, max: 10n ** 30n });
    forAll(
      fc.tuple(positive, positive, fc.nat(900), fc.integer({ min: 1, max: 16 })),
      ([top, bottom, shift, digits]) => {
        const value = Fraction.of(top * 10n ** BigInt(shift), bottom * 10n ** 450n);
        const [down, up] = ["down", "up"].map((way) =>
          parseScientific(scientific(value, digits, way)),
        );
        expect([down.compare(value) <= 0, value.compare(up) <= 0]).toEqual([true, true]);
        expect(up.minus(down).over(down).toNumber()).toBeLessThanOrEqual(
          1.001 * 10 ** (1 - digits),
        );
      },
    );
  });
});

test("a spot check of an evaluator is no proof, and no premise", async () => {
  const found = await ratio(reference("graphic-1"), { ...COMMON, model: "secretary" });
  expect(found).toMatchObject({
    verdict: "proved",
    selfChecks: [{ id: "evaluator-agrees", verdict: "supported" }],
  });
  expect(found.premises.map(({ id }) => id)).not.toContain("evaluator-agrees");
});
