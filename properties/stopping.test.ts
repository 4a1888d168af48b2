import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { hunt, synth, verify } from "../dist/index.js";
import { checkDeadline, secondsLeft, unlessLongerThan } from "../dist/run/deadline.js";
import { fileWith, reference, scratch } from "./support/harness.js";
import { stopped } from "./support/process.js";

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
  test.each(["SIGINT", "SIGTERM"])("%s ends an exact ratio", async (signal) => {
    const { file, hasHung } = hanging("export default () => hang;");
    const flags = ["--model", "secretary", "--method", "exact", "--algorithm", file, ...endless()];
    expect(await stopped(["ratio", reference("triangle"), ...flags], signal, hasHung)).toEqual({
      code: null,
      endedBy: signal,
      stdout: "",
    });
  });

  test("in the midst of a check leaves verify's checks so far", async () => {
    const { file, hasHung } = hanging(HANGING_CERTIFIER);
    const args = ["verify", reference("partition-1"), "--plugin", file, ...endless()];
    const { code, stdout } = await stopped(args, "SIGTERM", hasHung);
    const { checks } = JSON.parse(stdout);
    expect([code, checks[0].verdict, checks.at(-1).note]).toEqual([3, "proved", "interrupted"]);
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

/** Stops the clocks, and gives the function that moves them by some seconds and reads them. */
function manualClock(): (seconds?: number) => number {
  const date = Date.now();
  const start = performance.now();
  let passed = 0;
  vi.spyOn(Date, "now").mockImplementation(() => date + passed * 1000);
  vi.spyOn(performance, "now").mockImplementation(() => start + passed * 1000);
  onTestFinished(() => void vi.restoreAllMocks());
  return (seconds = 0) => (passed += seconds);
}

test("work that may be given up sees its whole budget, and leaves nothing if it is", () => {
  const pass = manualClock();
  expect(unlessLongerThan(1, secondsLeft)).toEqual({ result: Infinity });
  expect(unlessLongerThan(1, () => pass(2))).toBeUndefined();
  expect(unlessLongerThan(1, () => [pass(2), checkDeadline()])).toBeUndefined();
  expect(secondsLeft()).toBe(Infinity);
});

describe("the time budget holds", () => {
  test.each([
    ["a hunt that is slow to confirm", { agents: 7 }],
    ["a hunt of many cases", { agents: [2, 3, 4, 5, 6, 7, 8, 9], k: [1, 2, 3, 4, 5, 6, 7, 8] }],
  ])("in %s", async (_, cases) => {
    const pass = manualClock();
    const algorithm = () => {
      pass(0.05);
      return () => undefined;
    };
    await hunt({ ...cases, family: "partition", model: "secretary", time: 10, algorithm });
    expect(pass()).toBeLessThan(11);
  });

  test("in verify, where a call of the user's does not return", async () => {
    // The call is made just before the end, so it cannot yet be told from a slow one.
    const pass = manualClock();
    const blocks = () => {
      pass(0.9 - pass());
      for (;;);
    };
    const plugin = { family: "partition", certifier: () => ({ k: 1, blocks }) };
    const { verdict } = await verify([reference("partition-1")], { plugin, time: 1 });
    expect(verdict).toBe("inconclusive");
  });

  test("in synth, which gives the rank for matroids that it never reached", async () => {
    const system = { type: "uniform", elements: ["a", "b", "c", "d", "e", "f", "g"], rank: 3 };
    const inputs = Array.from({ length: 3_000 }, () => ({ system }));
    const { results } = await synth(inputs, { time: 0.001, workers: 1 });
    expect([results[0], results.at(-1)]).toMatchObject([
      { k: 3, lowerBound: 2 },
      { k: 3, lowerBound: 1, least: false, proved: false },
    ]);
  });
});
