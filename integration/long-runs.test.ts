import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { ratio } from "../dist/index.js";
import { drive } from "../dist/run/driver.js";
import { RunContext } from "../dist/run/run.js";
import { range } from "../dist/math/lists.js";
import { manualClock } from "../properties/support/clock.js";
import {
  cli,
  cliJson,
  fileWith,
  reference,
  ROOT,
  scratch,
  withoutTimings,
} from "../properties/support/harness.js";
import { stopped } from "../properties/support/process.js";
import { randomAuction } from "../properties/support/random-instances.js";

const tiedAuction = () => fileWith(randomAuction(1, { agents: 90, items: 25, prices: 3 }));
const essence = (result) => withoutTimings({ ...result, code: undefined, report: undefined });

/** Threads start only once a run has lasted a second, so here every reading of the clock takes one. */
async function onThreads(...args) {
  const clock = manualClock(() => 1);
  return cliJson(...args, "--workers", 3, "--time", 1e12).finally(clock.restore);
}

describe("one seed gives one result", () => {
  const RUNS = [
    ["ratio", () => ["ratio", tiedAuction(), "--model", "secretary", "--trials", 401]],
    [
      "ratio with a sampled optimum",
      () => [
        "ratio",
        fileWith(randomAuction(1, { agents: 12, items: 8, prices: 3 })),
        "--model",
        "iid",
        "--trials",
        500,
      ],
    ],
    [
      "verify",
      () => [
        "verify",
        "--plugin",
        join(ROOT, "examples/greedy-sampler.ts"),
        "--cases",
        16,
        "--time",
        900,
      ],
    ],
    [
      "hunt",
      () => [
        "hunt",
        "--family",
        "hypergraph",
        "--model",
        "secretary",
        "--k",
        "1..3",
        "--agents",
        2,
        "--rounds",
        2,
      ],
    ],
    [
      "hunt against best-online",
      () => [
        "hunt",
        "--family",
        "hypergraph",
        "--k",
        2,
        "--agents",
        "2..4",
        "--model",
        "prophet",
        "--algorithm",
        "best-online",
        "--rounds",
        1,
      ],
    ],
    [
      "hunt in a plug-in's family",
      () => [
        "hunt",
        "--plugin",
        join(ROOT, "fixtures/hunt/one-item.ts"),
        "--agents",
        1,
        "--k",
        "1..3",
        "--model",
        "prophet-secretary",
        "--rounds",
        1,
      ],
    ],
    ["synth", () => ["synth", ...["graphic-1", "explicit-1", "transversal-1"].map(reference)]],
  ];

  test.each(RUNS)("of %s, on any number of workers and in shards", async (_, make) => {
    const args = [...make(), "--out", scratch()];
    const single = essence(await cliJson(...args, "--workers", 1));
    expect(essence(await onThreads(...args))).toEqual(single);
    const shards = [];
    for (const index of [3, 1, 2])
      shards.push(fileWith((await cli(...args, "--shard", `${index}/3`, "--json")).stdout));
    expect(essence(await cliJson("merge", ...shards))).toEqual(single);
    expect((await cli("merge", ...shards)).code).toBe(0);
  });

  test("of a simulation that stops by itself", async () => {
    const args = ["ratio", tiedAuction(), "--model", "secretary", "--width", 0.15];
    expect(essence(await onThreads(...args))).toEqual(
      essence(await cliJson(...args, "--workers", 1)),
    );
  });
});

test("merge refuses repeated, foreign, changed and missing shards", async () => {
  const shard = async (part, seed = 0) =>
    (
      await cli(
        "ratio",
        reference("triangle"),
        "--model",
        "iid",
        "--trials",
        90,
        "--shard",
        part,
        "--seed",
        seed,
        "--json",
      )
    ).stdout;
  const [one, two] = [await shard("1/4"), await shard("2/4")];
  const refusal = async (...texts) => {
    const { code, stderr } = await cli("merge", ...texts.map((text) => fileWith(text)));
    return `${code} ${stderr}`;
  };
  expect(await refusal(one, two)).toMatch(/^2 .*missing: 3\/4, 4\/4/);
  expect(await refusal(one, one)).toMatch(/^2 .*shard 1\/4 is repeated/);
  expect(await refusal(one, await shard("2/4", 1))).toMatch(/^2 .*of another run/);
  expect(await refusal(one.replace('"wanted": 90', '"wanted": 9'))).toMatch(
    /^2 .*changed or damaged/,
  );
  expect(await refusal((await cli("opt", reference("triangle"), "--json")).stdout)).toMatch(
    /^2 .*not a shard/,
  );
});

test("a worker that dies loses no task and repeats none, and one that always dies is reported", async () => {
  const module = fileWith(
    `import { existsSync, writeFileSync } from "node:fs";
    export const openJob = async ({ mark }) => ({ echo(task) {
      if (task === "always") process.exit(1);
      if (task === 3 && !existsSync(mark)) { writeFileSync(mark, ""); process.exit(1); }
      return task;
     } });`,
    "job.mjs",
  );
  const mark = join(scratch(), "died");
  const setup = { mark, options: { workers: 2 } };
  const job = { module: pathToFileURL(module).href, setup, size: "large" };
  await drive(new RunContext({ time: 1e6 }), job, async (driver) => {
    const outcomes = await Promise.all(range(8).map((task) => driver.perform("echo", task)));
    expect(outcomes.map(({ value }) => value)).toEqual(range(8));
    await expect(driver.perform("echo", "always")).rejects.toThrow("died three times");
  });
  expect(existsSync(mark)).toBe(true);
});

test.each([
  ["an option", {}, { label: new WeakMap() }],
  ["a part of the instance", { $schema: Symbol("no clone") }, {}],
])("%s that no thread can be given leaves the run on this one", async (_, fields, more) => {
  const instance = { ...randomAuction(1, { agents: 300, items: 25, prices: 30 }), ...fields };
  const options = { model: "secretary", trials: 5, time: 1e6 };
  const found = await ratio(new Proxy(instance, {}), { ...options, ...more, workers: 2 });
  expect(withoutTimings(found)).toEqual(
    withoutTimings(await ratio(instance, { ...options, workers: 1 })),
  );
});

describe("a long run", () => {
  const hasCheckpoint = (out) => () =>
    existsSync(join(out, "checkpoints")) &&
    readdirSync(join(out, "checkpoints")).some((name) => name.endsWith(".json"));
  // An algorithm that waits keeps the run long on any machine, without using its cores.
  const slow = () =>
    fileWith(
      `const cell = new Int32Array(new SharedArrayBuffer(4));
      export default ({ random }) => { Atomics.wait(cell, 0, 0, 2); return ({ weights, fits }) => (random.flip(0.5) ? weights.find((w) => fits(w.element))?.element : undefined); };`,
      "slow.js",
    );

  test("that is killed resumes from its checkpoint, to the same result", async () => {
    const out = scratch();
    const args = [
      "ratio",
      reference("triangle"),
      "--model",
      "secretary",
      "--algorithm",
      slow(),
      "--trials",
      1_500,
      "--out",
      out,
    ];
    await stopped([...args, "--workers", 1], "SIGKILL", hasCheckpoint(out));
    const resumed = await cli(...args, "--resume", "--workers", 4, "--json");
    expect([resumed.stderr, hasCheckpoint(out)()]).toEqual([
      expect.stringContaining("going on from"),
      false,
    ]);
    expect(essence(JSON.parse(resumed.stdout))).toEqual(
      essence(await cliJson(...args, "--workers", 4)),
    );
  });

  test("of hunt that is killed leaves a checkpoint, from which it goes on", async () => {
    const out = scratch();
    const args = [
      "hunt",
      "--family",
      "partition",
      "--agents",
      3,
      "--model",
      "iid",
      "--rounds",
      "unlimited",
      "--out",
      out,
    ];
    await stopped([...args, "--time", 900], "SIGKILL", hasCheckpoint(out));
    const resumed = await cli(...args, "--time", 1e-9, "--json");
    expect(resumed.stderr).toContain("going on from");
    expect(JSON.parse(resumed.stdout).evaluations).toBeGreaterThan(0);
  });

  test("gives the interval so far on Ctrl-C, and a damaged checkpoint is not used", async () => {
    const out = scratch();
    const args = [
      "ratio",
      reference("triangle"),
      "--model",
      "secretary",
      "--trials",
      1e11,
      "--out",
      out,
    ];
    const { code, stdout } = await stopped(args, "SIGINT", hasCheckpoint(out));
    const { ratio: found, note, stopped: reason } = JSON.parse(stdout);
    expect([code, reason, found.low < 71 / 128, found.high > 71 / 128, note]).toEqual([
      3,
      "signal",
      true,
      true,
      expect.stringContaining("interrupted after"),
    ]);
    writeFileSync(join(out, "checkpoints", readdirSync(join(out, "checkpoints"))[0]), "{");
    expect((await cli(...args, "--time", 0.2)).stderr).toContain("the checkpoint is damaged");
  });

  test("keeps a hunt's best instance on Ctrl-C", async () => {
    const mark = join(scratch(), "started");
    const algorithm = fileWith(
      `import { writeFileSync } from "node:fs";
      let runs = 0;
      export default () => { if (++runs === 500) writeFileSync(${JSON.stringify(mark)}, ""); return () => undefined; };`,
      "idle.js",
    );
    const args = [
      "hunt",
      "--family",
      "partition",
      "--agents",
      2,
      "--model",
      "iid",
      "--algorithm",
      algorithm,
      "--time",
      900,
      "--out",
      scratch(),
    ];
    const { code, stdout } = await stopped(args, "SIGINT", () => existsSync(mark));
    // Whether it is also confirmed, which decides the exit code, depends on the machine's speed.
    const { confirmed, saved, stopped: reason } = JSON.parse(stdout);
    expect([code, reason, existsSync(saved)]).toEqual([confirmed ? 0 : 3, "signal", true]);
  });
});
