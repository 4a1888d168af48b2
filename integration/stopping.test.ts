import { existsSync } from "node:fs";
import { join } from "node:path";
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { hunt, ratio, synth, verify } from "../dist/index.js";
import { samplerOf } from "../dist/reference.js";
import { RunContext } from "../dist/run/run.js";
import { solveInteger } from "../dist/solvers/highs.js";
import { range } from "../dist/math/lists.js";
import { seededChance } from "../dist/math/chance.js";
import { LONG, manualClock } from "../properties/support/clock.js";
import { fileWith, reference, scratch } from "../properties/support/harness.js";
import { stopped } from "../properties/support/process.js";

/** Code whose `hang()` leaves a mark and never returns, so a run that cannot hear a signal never ends. */
function hanging(code: string): { file: string; hasHung: () => boolean } {
  const mark = join(scratch(), "hung");
  const file = fileWith(
    `import { writeFileSync } from "node:fs";
    function hang() {
      writeFileSync(${JSON.stringify(mark)}, "");
      const cell = new Int32Array(new SharedArrayBuffer(4));
      for (;;) Atomics.wait(cell, 0, 0, 10);
    }
    ${code}`,
    "hanging.js",
  );
  return { file, hasHung: () => existsSync(mark) };
}

const HANGING_CERTIFIER = `export default { family: "partition", certifier: () => ({ k: 1, blocks: hang }) };`;
const endless = () => ["--time", 1e5, "--workers", 1, "--out", scratch()];

describe("a signal", () => {
  const exactRatio = (signal) => {
    const { file, hasHung } = hanging("export default () => hang;");
    const flags = ["--model", "secretary", "--method", "exact", "--algorithm", file, ...endless()];
    return stopped(["ratio", reference("triangle"), ...flags], signal, hasHung);
  };

  test("Ctrl-C ends an exact ratio with nothing to report", async () => {
    const { code, stdout } = await exactRatio("SIGINT");
    expect([code, JSON.parse(stdout)]).toMatchObject([
      3,
      { verdict: "inconclusive", stopped: "signal" },
    ]);
  });

  test("SIGTERM ends it at once", async () => {
    expect(await exactRatio("SIGTERM")).toEqual({ code: null, endedBy: "SIGTERM", stdout: "" });
  });

  test("in the midst of a check leaves verify's checks so far", async () => {
    const { file, hasHung } = hanging(HANGING_CERTIFIER);
    const args = ["verify", reference("partition-1"), "--plugin", file, ...endless()];
    const { code, stdout } = await stopped(args, "SIGTERM", hasHung);
    const { checks, stopped: reason } = JSON.parse(stdout);
    expect([code, reason, checks.at(-1).note]).toEqual([3, "signal", "interrupted"]);
    expect(checks[0].cases).toBeGreaterThan(0);
  });

  test("in the midst of a step leaves a hunt's instance", async () => {
    const { file, hasHung } = hanging("export default () => hang;");
    const flags = ["--family", "partition", "--agents", 2, "--model", "iid", "--algorithm", file];
    const { code, stdout } = await stopped(["hunt", ...flags, ...endless()], "SIGINT", hasHung);
    expect([code, JSON.parse(stdout)]).toMatchObject([
      3,
      { confirmed: false, instance: { system: { type: "partition" } } },
    ]);
  });
});

describe("code that never returns", () => {
  // The clock stands still, so every step has all of these seconds, and only an endless one needs them.
  const time = 4;
  const endlessLoop = (clock) => () => {
    clock.setTo(10 * time);
    for (;;);
  };

  test("from eight elements on gets no pass, and its call is named", async () => {
    const loop = endlessLoop(manualClock());
    const certifier = ({ partOf, elements }) => ({
      k: 1,
      blocks: (a, b) => (elements.length >= 8 ? loop() : partOf[a.element] === partOf[b.element]),
    });
    const found = await verify([], { plugin: { family: "partition", certifier }, time });
    expect(found).toMatchObject({ verdict: "inconclusive", stopped: "time" });
    expect(found.checks.map(({ note }) => note)).toContainEqual(
      expect.stringMatching(
        /blocks\(\(\{.*\) on \{"type":"partition".* had not returned after .* may loop forever/,
      ),
    );
  });

  test("gets no pass after every check has had its minimum either", async () => {
    const loop = endlessLoop(manualClock());
    const certifier = ({ partOf, elements }) =>
      elements.length > 16
        ? loop()
        : { k: 1, blocks: (a, b) => partOf[a.element] === partOf[b.element] };
    const { verdict, checks } = await verify([], {
      plugin: { family: "partition", certifier },
      time,
    });
    expect([verdict, checks.filter((check) => check.verdict !== "supported").length]).toEqual([
      "inconclusive",
      1,
    ]);
  });

  test("on large cases, after slow calls, is taken for brute force and passes with a warning", async () => {
    const clock = manualClock();
    const sampler = (system) => ({
      gamma: 1,
      distribution(profile) {
        if (system.elements.length > 16) endlessLoop(clock)();
        if (clock.read() === 0) clock.pass(0.1);
        return samplerOf(system).distribution(profile);
      },
    });
    const plugin = { family: "partition", sampler };
    const { verdict, stopped: reason, checks } = await verify([], { plugin, cases: 64, time });
    expect([verdict, reason]).toEqual(["supported", "time"]);
    const check = (id) => checks.find(({ law }) => law === id);
    expect(check("sampler.approximation").warning).toContain("lower --max-elements");
    expect(check("sampler.approximation").reach.elements).toBeLessThanOrEqual(16);
    // The sampler took no time from the certifier's checks.
    expect(check("certifier.independent").warning).toBeUndefined();
  });

  test("in a generator leaves fast-check's settings as they were", async () => {
    const loop = endlessLoop(manualClock());
    const before = fc.readConfigureGlobal();
    const family = {
      name: "mine",
      generate: (own, size) => own.constant({}).filter(() => size <= 6 || loop()),
      read: () => ({ system: { elements: ["x"], isMatroid: true, isIndependent: () => true } }),
    };
    const { checks } = await verify([], { plugin: { family }, time });
    expect(checks[0].note).toMatch(/the generator .*discard everything/);
    expect(fc.readConfigureGlobal()).toEqual(before);
  });

  test("in one trial of many voids the interval", async () => {
    const loop = endlessLoop(manualClock());
    let runs = 0;
    const algorithm = () => (++runs > 1_000 ? loop : () => undefined);
    const options = {
      model: "prophet",
      algorithm,
      method: "simulate",
      width: 0.004,
      bound: "0",
      time,
    };
    expect(await ratio(reference("triangle"), options)).toMatchObject({
      verdict: "inconclusive",
      note: expect.stringMatching(/arrival 1 .* may loop forever/),
    });
  });

  test("in a file's top level exits 3, and is named", async () => {
    const sources = [
      "for (;;);",
      "await 0; for (;;);",
      "await new Promise(() => setInterval(() => {}, 100));",
    ];
    const check = async (source) => {
      const plugin = fileWith(`${source} export default {};`, "plugin.mjs");
      const { code, stdout } = await stopped(
        ["verify", "--plugin", plugin, "--time", 8],
        "SIGKILL",
        () => false,
      );
      const note = expect.stringMatching(/plugin.mjs: loading it had not .* may loop forever/);
      expect([code, JSON.parse(stdout)], source).toMatchObject([3, { stopped: "time", note }]);
    };
    await Promise.all(sources.map(check));
  });

  test("inside HiGHS leaves it fit for the next solve", async () => {
    const chance = seededChance("hard");
    const rows = () => [...new Set(range(6).map(() => chance.below(80)))];
    const columns = range(2_000).map(() => ({ rows: rows() }));
    const costs = columns.map((column) => 1_000 * column.rows.length + chance.below(50));
    const hard = () =>
      solveInteger({ limits: range(80).map(() => 1), columns }, costs, Infinity, Infinity);
    manualClock();
    const { stop } = await new RunContext({ time: 0.3 }).step(() => {
      for (;;) hard();
    });
    const easy = solveInteger(
      { limits: [1], columns: [{ rows: [0] }, { rows: [0] }] },
      [2, 3],
      10,
      Infinity,
    );
    expect([stop.reason, easy.chosen]).toEqual(["time", [1]]);
  });
});

describe("the time budget holds", () => {
  test.each([
    ["a hunt that is slow to confirm", { agents: 7 }],
    ["a hunt of many cases", { agents: [2, 3, 4, 5, 6, 7, 8, 9], k: [1, 2, 3, 4, 5, 6, 7, 8] }],
  ])("in %s", async (_, cases) => {
    const { pass, read } = manualClock();
    const algorithm = () => {
      pass(LONG / 1e5);
      return () => undefined;
    };
    await hunt({ ...cases, family: "partition", model: "secretary", time: LONG, algorithm });
    expect(read()).toBeLessThan(1.1 * LONG);
  });

  test("in synth, which gives the rank for matroids that it never reached", async () => {
    const system = { type: "uniform", elements: ["a", "b", "c", "d", "e", "f", "g"], rank: 3 };
    const inputs = Array.from({ length: 3_000 }, () => ({ system }));
    const { results } = await synth(inputs, { time: 1e-9, workers: 1 });
    expect(results.at(-1)).toMatchObject({ k: 3, lowerBound: 2, least: false, proved: false });
  });
});
