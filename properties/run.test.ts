import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compare, guarantee, hunt, opt, ratio, synth, verify } from "../dist/index.js";
import { Stopped } from "../dist/run/stop.js";
import { seededChance } from "../dist/math/chance.js";
import { LONG, manualClock } from "./support/clock.js";
import { forAllAsync, reference, scratch, withoutTimings } from "./support/harness.js";
import { randomAuction } from "./support/random-instances.js";

const partition = (onCall = () => {}) => ({
  family: "partition",
  certifier: ({ partOf }) => ({
    k: 1,
    blocks(a, b) {
      onCall();
      return partOf[a.element] === partOf[b.element];
    },
  }),
});
const plugin = partition();
const coin =
  ({ random }) =>
  ({ weights, fits }) =>
    random.flip(0.5) ? weights.find(({ element }) => fits(element))?.element : undefined;
const auction = randomAuction(1, { agents: 14, items: 8, prices: 50 });
const uniform = (rank) => ({ system: { type: "uniform", rank, elements: ["a", "b", "c", "d"] } });

const COMMANDS = Object.entries({
  verify: (common) => verify([reference("triangle")], common),
  "verify --plugin": (common) => verify([reference("partition-1")], { ...common, plugin }),
  "verify --algorithm": (common) => verify([], { ...common, algorithm: "half-sample", cases: 16 }),
  ratio: (common) => ratio(auction, { ...common, model: "secretary", width: 0.3 }),
  compare: (common) =>
    compare([reference("triangle")], {
      ...common,
      model: "iid",
      algorithm: ["template", coin],
      trials: 200,
    }),
  hunt: (common) =>
    hunt({ ...common, family: "partition", model: "secretary", agents: [2, 3], rounds: 2 }),
  guarantee: (common) =>
    guarantee([uniform(1), uniform(2)], { ...common, algorithm: ["template", "singla"] }),
  synth: (common) => synth([uniform(2), reference("explicit-1")], common),
  opt: (common) => opt(auction, common),
});

const essence = (result, out) =>
  JSON.parse(JSON.stringify(withoutTimings(result)).replaceAll(out, ""));

/** The result under a clock that moves by `tick(i)` seconds at its i-th reading, and the number of readings. */
async function underClock(command, tick, out = scratch()) {
  let readings = 0;
  const clock = manualClock(() => tick(readings++));
  try {
    const result = await command({ time: LONG, workers: 1, out, resume: true });
    return { result: essence(result, out), readings };
  } finally {
    clock.restore();
  }
}

describe.each(COMMANDS)("%s", (_, command) => {
  let known;
  const whole = () => (known ??= underClock(command, () => 0));

  test("gives one result however the clock runs, so long as the time lasts", async () => {
    const { result, readings } = await whole();
    expect(result.stopped).toBeUndefined();
    await forAllAsync(
      fc.nat(),
      async (seed) => {
        const chance = seededChance("clock", seed);
        // Pauses of up to a minute, in all far less than the budget.
        const tick = () => (chance.below(readings) < 300 ? chance.below(60) : 1e-4);
        expect((await underClock(command, tick)).result).toEqual(result);
      },
      1,
    );
  });

  test("says so wherever it is cut short, and then resumes to the same result", async () => {
    const { result, readings } = await whole();
    await forAllAsync(
      fc.noBias(fc.integer({ min: 1, max: 99 })),
      async (percent) => {
        const out = scratch();
        const at = Math.ceil((readings * percent) / 100);
        const cut = await underClock(command, (i) => (i === at ? 2 * LONG : 0), out).catch(
          (error) => {
            expect(error).toBeInstanceOf(Stopped);
            return { result: { stopped: error.stop.reason } };
          },
        );
        if (cut.result.stopped === undefined) expect(cut.result).toEqual(result);
        else expect(cut.result.stopped).toBe("time");
        expect(cut.result.verdict).not.toBe("refuted");
        expect((await underClock(command, () => 0, out)).result).toEqual(result);
        const checkpoints = join(out, "checkpoints");
        expect(existsSync(checkpoints) ? readdirSync(checkpoints) : []).toEqual([]);
      },
      3,
    );
  });
});

describe("a slow, right plug-in", () => {
  /** Each call takes a second. */
  function slowly(time, more = {}) {
    const clock = manualClock();
    return verify([], { plugin: partition(() => clock.pass(1)), time, ...more });
  }

  test("is supported, with a warning, once every check has had its minimum", async () => {
    const { verdict, stopped, warnings, checks } = await slowly(40_000);
    expect([verdict, stopped]).toEqual(["supported", "time"]);
    expect(warnings).toEqual([expect.stringContaining("passed on fewer and smaller cases")]);
    expect(
      checks.find(({ law }) => law === "certifier.directed").reach.elements,
    ).toBeLessThanOrEqual(16);
  });

  test("is inconclusive before that", async () => {
    expect(await slowly(2_000)).toMatchObject({ verdict: "inconclusive", stopped: "time" });
  });

  test("is inconclusive on a signal, however far it got", async () => {
    const controller = new AbortController();
    const onProgress = ({ done, total }) => done > total / 2 && controller.abort();
    const found = await slowly(Infinity, { signal: controller.signal, onProgress });
    expect(found).toMatchObject({ verdict: "inconclusive", stopped: "signal" });
  });

  test("gets no system past --max-elements", async () => {
    const { checks, stopped } = await verify([], { plugin, maxElements: 8, cases: 16, time: LONG });
    expect([stopped, Math.max(...checks.map(({ reach }) => reach.elements))]).toEqual([
      undefined,
      8,
    ]);
  });
});

test("a set-up of any length is no fault", async () => {
  const clock = manualClock();
  let isReady = false;
  const prepared = partition(() => {
    if (!isReady) clock.pass(LONG / 2);
    isReady = true;
  });
  const found = await verify([reference("partition-1")], { plugin: prepared, time: LONG });
  expect([found.verdict, found.stopped]).toEqual(["supported", undefined]);
});

test("a counterexample outlives a cut that falls while it shrinks", async () => {
  const clock = manualClock();
  let builds = 0;
  const counting = {
    family: "partition",
    certifier() {
      // The file is built once, and once more to see that the failure repeats.
      if (++builds === 3) clock.pass(2 * LONG);
      return { k: 1, blocks: () => false };
    },
  };
  const { checks, stopped } = await verify([reference("partition-1")], {
    plugin: counting,
    time: LONG,
  });
  const refuted = checks.find(({ verdict }) => verdict === "refuted");
  expect([stopped, refuted.counterexample.witness.summary]).toEqual([
    "time",
    expect.stringContaining("does not block"),
  ]);
});

test("the user's code in one run leaves no trace in the next", async () => {
  const before = [
    fc.readConfigureGlobal(),
    Math.random,
    Object.getOwnPropertyDescriptor(process, "exit"),
  ];
  await expect(verify([], { plugin: partition(() => process.exit(0)) })).rejects.toThrow(
    "process.exit",
  );
  expect([
    fc.readConfigureGlobal(),
    Math.random,
    Object.getOwnPropertyDescriptor(process, "exit"),
  ]).toEqual(before);
  // A built-in family would get a plug-in's cases if the run still took it for the user's.
  const plain = () => verify([], { family: ["partition"], cases: 8, workers: 1, time: LONG });
  const first = withoutTimings(await plain());
  await verify([reference("partition-1")], { plugin, time: LONG });
  expect(withoutTimings(await plain())).toEqual(first);
});
