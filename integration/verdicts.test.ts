import { defaultCheck } from "../properties/support/internals.js";
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { opt, ratio, verify } from "../dist/index.js";
import { judge } from "../dist/laws/verdict.js";
import { cli, cliJson, fileWith, reference, ROOT, scratch } from "../properties/support/harness.js";

const SEEDS = ["0", "1", "2", "3", "4"];
const fixture = (name) => join(ROOT, "fixtures/verdicts", name);
const premise = ({ premises }, id) => premises.find((one) => one.id === id)?.verdict;

test("a verdict is no stronger than its weakest premise", () => {
  const verdict = (holds, id, standing) =>
    judge({ holds, isComplete: true }, [{ id, verdict: standing, note: "" }]).verdict;
  const standings = ["proved", "supported", "inconclusive", "refuted"];
  expect(standings.map((standing) => verdict(true, "matroid", standing))).toEqual([
    "proved",
    "supported",
    "inconclusive",
    "inconclusive",
  ]);
  expect(verdict(false, "run-whole", "inconclusive")).toBe("refuted");
  expect(verdict(false, "runs-independent", "refuted")).toBe("inconclusive");
});

describe.each(SEEDS)("with seed %s", (seed) => {
  test.each([
    ["path7-log-rounds.ts", "certifier.same-element", 9],
    ["sort-elements.ts", "certifier.directed", 12],
    ["logk-union-by-size.ts", "certifier.directed", 24],
    ["float32-near-tie.ts", "sampler.approximation"],
    ["draw-half-bias-25.ts", "sampler.approximation"],
    ["greedy-one-over-k.ts", "sampler.approximation"],
  ])("the default run refutes %s", async (name, law, mostElements) => {
    const { verdict, counterexample } = await defaultCheck({ plugin: fixture(name), seed }, law);
    expect(verdict).toBe("refuted");
    const { system, agents } = counterexample.instance;
    if (!mostElements) expect(agents.length).toBeLessThanOrEqual(5);
    if (seed !== "0") return;
    if (mostElements)
      expect(Object.keys(system.edges ?? system.elements).length).toBeLessThanOrEqual(mostElements);
    const saved = fileWith({ ...counterexample, plugin: fixture(name) });
    expect((await cli("replay", saved)).code).toBe(1);
  });

  test("a generator that stays small draws a warning", async () => {
    const check = await defaultCheck(
      { plugin: fixture("weak-gen-tiny.ts"), seed },
      "certifier.independent",
    );
    expect(check.warning).toContain("no system had over 2 elements or a circuit of 3");
  });

  test("an unsound certifier refutes the ratio, on the certificates that were used", async () => {
    const plugin = fixture("one-bad-part.ts");
    const found = await ratio(fixture("one-bad-part.json"), { plugin, model: "secretary", seed });
    expect([found.verdict, premise(found, "certifier-sound")]).toEqual(["refuted", "refuted"]);
    expect(found.witness.summary).toContain("{a7, b7} is not independent");
  });

  test("an algorithm that keeps state between runs gets no pass", async () => {
    const flags = ["--model", "secretary", "--bound", 0.7, "--seed", seed];
    const [file, algorithm] = [fixture("alg-state.json"), fixture("alg-state.ts")];
    const found = await cliJson("ratio", file, ...flags, "--algorithm", algorithm);
    expect([found.code, premise(found, "runs-independent")]).toEqual([3, "refuted"]);
  });

  test("a saved counterexample that no longer reads bars a pass", async () => {
    const folder = scratch();
    cpSync(fixture("stale"), folder, { recursive: true });
    const flags = ["--out", join(folder, "saved"), "--cases", 5, "--seed", seed];
    const { code, checks } = await cliJson(
      "verify",
      "--plugin",
      join(folder, "plugin.ts"),
      ...flags,
    );
    const { note } = checks.find(({ law }) => law === "certifier.independent");
    expect([code, note]).toEqual([3, expect.stringMatching(/f0a28e1093.json no longer reads/)]);
  });

  test.each([
    ["bundle4-three-items.ts", 3],
    ["name-contiguous-parts.ts", 4],
  ])("--exhaustive refutes %s", async (name, size) => {
    const flags = ["--exhaustive", size, "--cases", 24, "--seed", seed];
    const { code, checks } = await cliJson("verify", "--plugin", fixture(name), ...flags);
    const verdicts = checks.filter(({ law }) => law === "certifier.independent");
    expect([code, verdicts.some(({ verdict }) => verdict === "proved")]).toEqual([1, false]);
  });
});

describe("right plug-ins pass", () => {
  test.each(["ok-non-directed.ts", "ok-class-instance.ts", "ok-async-import.ts"])(
    "%s",
    async (name) => {
      // One sampler is brute force, and would use up any --time on large systems.
      const flags = ["--cases", 40, "--max-elements", 12, "--time", 600];
      const found = await cliJson("verify", "--plugin", fixture(name), ...flags);
      expect([found.code, found.verdict]).toEqual([0, "supported"]);
    },
  );

  test("one of classes with private fields and caches", async () => {
    class Free {
      #size;
      isMatroid = true;
      cache = {};
      constructor(size) {
        this.#size = size;
      }
      get elements() {
        return Array.from({ length: this.#size }, (_, i) => `e${i}`);
      }
      isIndependent(set) {
        return (this.cache[set.length] ??= set.length <= 1);
      }
      size() {
        return this.#size;
      }
    }
    class Plugin {
      made = 0;
      family = {
        name: "free",
        generate: (fc, size) => fc.record({ n: fc.integer({ min: 1, max: size }) }),
        read: (field) => ({ system: new Free(field.get("n").integer(1, 100)) }),
      };
      certifier(system) {
        this.made++;
        return { k: 1, blocks: () => system instanceof Free && system.size() > 0 };
      }
    }
    const { verdict, checks, warnings } = await verify([], { plugin: new Plugin(), cases: 16 });
    expect([verdict, warnings]).toEqual(["supported", undefined]);
    expect(Math.max(...checks.map(({ reach }) => reach.elements))).toBeGreaterThan(20);
    const misspelt = Object.assign(new Plugin(), { samplr: () => undefined });
    await expect(verify([], { plugin: misspelt })).rejects.toThrow('unknown field "samplr"');
  });
});

describe("an oracle that breaks its axioms gives no number", () => {
  const [file, plugin] = [fixture("no-matroid.json"), fixture("no-matroid.ts")];
  test.each([
    ["opt", () => opt(file, { plugin })],
    ["best-online", () => ratio(file, { plugin, model: "prophet", algorithm: "best-online" })],
    ["a simulation", () => ratio(file, { plugin, model: "iid", trials: 10 })],
  ])("%s", (_, run) => expect(run()).rejects.toThrow("breaks the exchange axiom"));

  test("and in verify, what rests on it is no pass", async () => {
    const { checks } = await verify([file], { plugin });
    const verdictOf = (id) => checks.find(({ law }) => law === id).verdict;
    expect(verdictOf("system.exchange")).toBe("refuted");
    expect(["refuted", "inconclusive"]).toContain(verdictOf("sampler.blocking"));
  });
});

test("a sound certifier of the user's is proved on the certificates that were used", async () => {
  const plugin = {
    family: "partition",
    certifier: ({ partOf }) => ({
      k: 1,
      blocks: (a, b) => partOf[a.element] === partOf[b.element],
    }),
  };
  const found = await ratio(fixture("one-bad-part.json"), { plugin, model: "secretary" });
  expect(found.verdict).toBe("proved");
  expect(found.premises.map(({ id }) => id)).toEqual(
    expect.arrayContaining(["downward-closed", "matroid", "certifier-sound", "optimum-exact"]),
  );
});

test("an optimum that only HiGHS vouches for gives supported at most", async () => {
  // Each triangle makes the LP fractional, and 270 offers are past the exact search.
  const triangles = (count) => {
    const bundles = Array.from({ length: 3 * count }, (_, i) => [
      `e${i}`,
      [`v${i}`, `v${i % 3 === 2 ? i - 2 : i + 1}`, `t${i}`, `t${i % 3 === 2 ? i - 2 : i + 1}`],
    ]);
    const agents = bundles.map(([name]) => ({ weights: { [String(name)]: 2 } }));
    return { system: { type: "hypergraph", edges: Object.fromEntries(bundles) }, agents };
  };
  const instance = triangles(90);
  const algorithm =
    () =>
    ({ weights: [{ element }], fits }) =>
      fits(element) ? element : undefined;
  const options = { model: "prophet", algorithm, bound: "1/2" };
  const [many, few] = [await ratio(instance, options), await ratio(triangles(1), options)];
  expect([many.opt.exact, many.verdict, few.verdict]).toEqual(["180", "supported", "proved"]);
  expect(premise(await opt(instance), "optimum-exact")).toBe("supported");
});

test("a saved counterexample that is damaged bars a pass", async () => {
  const out = scratch();
  mkdirSync(join(out, "counterexamples"));
  writeFileSync(join(out, "counterexamples/cut.json"), '{ "version": 1, "law"');
  const { code, checks } = await cliJson(
    "verify",
    "--family",
    "uniform",
    "--cases",
    20,
    "--out",
    out,
  );
  expect([code, checks.at(-1).note]).toEqual([3, expect.stringContaining("cut.json")]);
});

test("a set number of trials that is interrupted gives no pass, alone or merged", async () => {
  const controller = new AbortController();
  const shard = await ratio(reference("triangle"), {
    model: "secretary",
    trials: 1e9,
    shard: { index: 1, count: 1 },
    workers: 1,
    signal: controller.signal,
    onProgress: ({ done }) => done > 5_000 && controller.abort(),
  });
  expect(shard.ratio.low).toBeGreaterThan(shard.bound.value);
  const merged = await cliJson("merge", fileWith(JSON.stringify(shard)));
  expect([shard.verdict, merged.code, premise(merged, "run-whole")]).toEqual([
    "inconclusive",
    3,
    "inconclusive",
  ]);
});

test("a k that grows with size is said to, where the systems may not grow far enough to refute it", async () => {
  const plugin = { family: "uniform", certifier: () => ({ k: 500, blocks: () => true }) };
  const check = await defaultCheck({ plugin, maxElements: 100 }, "certifier.directed");
  expect([check.verdict, check.warning]).toEqual([
    "supported",
    expect.stringMatching(/k grows with size.*k = 500 may fail/),
  ]);
  expect(check.growth.records.at(-1).k).toBeGreaterThan(50);
});

describe.each(SEEDS)("a sampler that only draws, with seed %s", (seed) => {
  const lottery = (coin) => ({
    family: "uniform",
    certifier: () => ({ k: 1_000, blocks: () => true }),
    sampler: () => ({
      gamma: "1/2",
      draw(profile, random) {
        const [bid] = profile.filter(({ weights }) => weights.length > 0);
        const certificate = { set: [0], element: 0 };
        return bid && coin(random) ? [{ agent: bid.agent, certificate }] : [];
      },
    }),
  });
  const instance = {
    system: { type: "uniform", elements: ["x"], rank: 1 },
    agents: [{ weights: { x: 1 } }],
  };
  const approximation = (coin) =>
    defaultCheck({ plugin: lottery(coin), seed }, "sampler.approximation", [instance]);

  test("is refuted when it falls 3% short", async () => {
    expect((await approximation((random) => random.uniform() < 0.485)).verdict).toBe("refuted");
  });

  test("passes with a tight claim, and the margin is stated", async () => {
    expect(await approximation((random) => random.uniform() < 0.5)).toMatchObject({
      verdict: "supported",
      margin: 0.025,
      note: expect.stringContaining("2.5%"),
    });
  });
});
