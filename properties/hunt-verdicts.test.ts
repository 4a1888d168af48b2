import { LONG, manualClock } from "./support/clock.js";
import { huntSpace } from "./support/internals.js";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { hunt, ratio } from "../dist/index.js";
import { InputError } from "../dist/input/errors.js";
import { Fraction } from "../dist/math/fraction.js";
import { exactly } from "../dist/math/interval.js";
import { gapToBound, quantity, type Quantity } from "../dist/report/quantity.js";
import { coverageShortfall, NO_COVERAGE } from "../dist/search/coverage.js";
import { Walk } from "../dist/search/walk.js";
import { cli, cliJson, ROOT, scratch } from "./support/harness.js";

const SEEDS = ["0", "1", "2", "3", "4"];
const fixture = (name: string): string => join(ROOT, "fixtures/hunt", name);
const BEST_ONLINE = { workers: 1, algorithm: "best-online", family: "partition" } as const;

const uniform = (size: number, rank: number) => ({
  system: { type: "uniform", elements: Array.from({ length: size }, (_, i) => `e${i}`), rank },
});

describe("a candidate that is too large or trivial", () => {
  test.each(SEEDS)("does not let best-online pass 0.99 with 6 agents, seed %s", async (seed) => {
    const options = { model: "iid", algorithm: "best-online" } as const;
    const found = await hunt({
      ...BEST_ONLINE,
      ...options,
      agents: 6,
      bound: "0.99",
      seed,
      rounds: 3,
    });
    expect(found.verdict).toBe("refuted");
    // Hill and Kertz's constant for six agents.
    expect(found.ratio.value).toBeGreaterThan(0.7833);
    expect((await ratio(found.instance, options)).ratio).toEqual(found.ratio);
  });

  test.each([
    ["iid", 20],
    ["prophet-secretary", 20],
    ["prophet", 64],
  ] as const)("nor in %s with %i", async (model, agents) => {
    const found = await hunt({ ...BEST_ONLINE, model, agents, bound: "0.99", rounds: 3 });
    expect(found.verdict).toBe("refuted");
  });

  test("is counted, and named as the reason for no verdict", async () => {
    const found = await hunt({
      workers: 1,
      system: uniform(2, 2),
      algorithm: "best-online",
      model: "iid",
      agents: 400,
      bound: "0.7",
      rounds: 1,
    });
    expect(found).toMatchObject({
      verdict: "inconclusive",
      note: expect.stringMatching(/too large/),
    });
    expect(found.skipped?.tooLarge).toBeGreaterThan(0);
  });

  test("leaves an unknown ratio where nothing can be evaluated", async () => {
    const found = await hunt({
      ...BEST_ONLINE,
      family: undefined,
      system: uniform(40, 1),
      model: "prophet-secretary",
      onePerElement: true,
      agents: 40,
      rounds: 1,
    });
    expect(found).toMatchObject({
      verdict: "inconclusive",
      confirmed: false,
      evaluations: 0,
      ratio: { low: 0, high: 1 },
    });
  });

  test("supports nothing, unless one agent leaves nothing else to find", () => {
    const allTrivial = { ...NO_COVERAGE, evaluations: 5_000, trivial: 5_000 };
    expect(coverageShortfall(allTrivial, 2)).toMatch(/0 of the 5,000 evaluated/);
    expect(coverageShortfall(allTrivial, 1)).toBeUndefined();
    const skipping = {
      ...allTrivial,
      trivial: 4_000,
      skipped: { tooLarge: 100, noPositiveOptimum: 0 },
    };
    expect(coverageShortfall(skipping, 2)).toMatch(/too large/);
  });
});

describe("the worst instance is kept", () => {
  const ONE_ITEM = ["--plugin", fixture("one-item.ts"), "--model", "prophet-secretary"];

  test.each(SEEDS)("when the clock ends a plug-in's hunt, seed %s", async (seed) => {
    const clock = manualClock();
    const plugin = fixture("one-item.ts");
    const found = await hunt({
      plugin,
      model: "prophet-secretary",
      agents: 2,
      seed,
      workers: 1,
      out: scratch(),
      time: LONG,
      onProgress: () => clock.setTo(0.95 * LONG),
    });
    expect(found.stopped).toBe("time");
    expect(found).toMatchObject({ confirmed: true, reach: { elements: 2, rank: 1 } });
    expect(found.ratio.value).toBeLessThanOrEqual(found.history.at(-1).ratio + 1e-12);
    expect((await cliJson("ratio", found.saved, ...ONE_ITEM)).ratio).toEqual(found.ratio);
  });

  test("in every row of a table", async () => {
    const found = await cliJson("hunt", ...ONE_ITEM, "--agents", "1..2", "--rounds", 1);
    expect(found.table.map(({ instance }) => instance.system.type)).toEqual(
      Array(2).fill("one-item"),
    );
  });

  test("when no time is left to measure it again", async () => {
    const clock = manualClock();
    let isSlow = false;
    const found = await hunt({
      workers: 1,
      family: "partition",
      agents: 2,
      model: "prophet",
      bound: "0",
      rounds: 1,
      time: LONG,
      algorithm: () => {
        if (isSlow) clock.pass(LONG);
        return () => undefined;
      },
      onProgress: () => (isSlow = true),
    });
    expect(found).toMatchObject({
      verdict: "inconclusive",
      note: expect.stringMatching(/measured again/),
      confirmed: false,
      ratio: { value: 0, low: 0, high: 1 },
    });
    expect(found.evaluations).toBeGreaterThan(0);
  });

  test("on Ctrl-C, which ends a round at once and leaves no pass", async () => {
    manualClock();
    const controller = new AbortController();
    let runs = 0;
    const found = await hunt({
      workers: 1,
      family: "partition",
      agents: 2,
      model: "prophet",
      bound: "0",
      time: LONG,
      signal: controller.signal,
      algorithm: () => {
        if (++runs === 20) controller.abort();
        return () => undefined;
      },
    });
    expect(found).toMatchObject({ verdict: "inconclusive", confirmed: true, ratio: { value: 0 } });
    expect(found.premises).toContainEqual(
      expect.objectContaining({ id: "run-whole", verdict: "inconclusive" }),
    );
    expect(found.evaluations).toBeLessThan(60);
  });
});

describe("E[ALG] above E[OPT]", () => {
  test("is bad input in a plug-in's family", async () => {
    const flags = [
      "--algorithm",
      "best-online",
      "--model",
      "prophet",
      "--agents",
      3,
      "--rounds",
      5,
    ];
    expect(await cli("hunt", "--plugin", fixture("no-matroid.ts"), ...flags)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("breaks the exchange axiom"),
    });
  });

  test("is a failure of the tool in a built-in one", async () => {
    const honest = (await huntSpace({ ...BEST_ONLINE, model: "prophet" })).searchOptions(1, 2);
    const inflated: typeof honest = {
      ...honest,
      inDoubles: undefined,
      evaluationOn: (instance) => ({
        ...honest.evaluationOn(instance),
        exactValue: () => ({ alg: exactly(Fraction.of(10n ** 30n)) }),
      }),
    };
    const step = () => new Walk(inflated, { seed: "", index: 0 }).run();
    expect(step).toThrow("above E[OPT]");
    expect(step).not.toThrow(InputError);
  });
});

describe("a result", () => {
  const THIRD = Fraction.of(1, 3);
  const nearThird = (top: bigint, power: bigint): Quantity =>
    quantity(exactly(THIRD.plus(Fraction.of(top, 10n ** power))));

  test.each([
    [nearThird(0n, 0n), "equal to the bound"],
    [nearThird(254n, 11n), "2.5e-9 above the bound"],
    [nearThird(-999n, 402n), "1e-399 below the bound"],
    [nearThird(1n, 2n), undefined],
    [{ value: 0.34, low: 0.33335, high: 0.35 }, "at least 1.6e-5 above the bound"],
    [{ value: 0.33333333, low: 0.3333333, high: 0.3333334 }, "within 6.7e-8 of the bound"],
    [{ value: 0.33, low: 0.3, high: 0.36 }, undefined],
  ])("gives the gap to a bound that prints alike (%#)", (near, text) => {
    expect(gapToBound(near, quantity(exactly(THIRD)))).toBe(text);
  });

  test("shows each row's gap and reach, in the terminal and on the page", async () => {
    const out = scratch();
    const subject = ["--plugin", fixture("one-item.ts"), "--algorithm", "best-online"];
    const cases = ["--model", "prophet", "--agents", 1, "--k", "1..2", "--bound", "1 - k/10^9"];
    const { stdout } = await cli("hunt", ...subject, ...cases, "--rounds", 1, "--out", out);
    for (const text of [stdout, readFileSync(join(out, "hunt.html"), "utf8")]) {
      expect(text.match(/evaluated up to 2 elements, rank 1, \d outcomes/g)).toHaveLength(2);
      expect(text).toMatch(/skipped none/);
      expect(text).toMatch(/1e-9 above the bound[^]*2e-9 above the bound/);
    }
  });
});
