import * as fc from "fast-check";
import { join } from "node:path";
import { expect, test } from "vitest";
import { MODELS } from "../dist/domain/models/all.js";
import { OBJECTIVES } from "../dist/domain/objectives/all.js";
import {
  compare,
  defineAlgorithm,
  guarantee,
  hunt,
  InputError,
  opt,
  ratio,
  synth,
  verify,
} from "../dist/index.js";
import { range } from "../dist/math/lists.js";
import { LONG } from "./support/clock.js";
import { cli, fileWith, forAllAsync, ROOT } from "./support/harness.js";

const fixture = (name) => join(ROOT, "fixtures/algorithms", name);
const start = () => (arrival) =>
  arrival.weights.find(({ element }) => arrival.fits(element))?.element;
const QUICK = { workers: 1, time: LONG };
const uniform = (n, rank, weights = range(n).map((i) => i + 1)) => ({
  system: { type: "uniform", elements: range(n).map(String), rank },
  agents: weights.map((weight, i) => ({ weights: { [i % n]: weight } })),
});
const graph = (type, ...edges) => ({
  system: { type, edges: Object.fromEntries(edges.map((ends, i) => [i, ends.split("")])) },
  agents: [{ weights: { 0: 1 } }],
});

test("a claim takes n, rank and the parameters that it mentions", async () => {
  const algorithm = defineAlgorithm({
    parameters: { c: 2, other: 1 },
    guarantee: { ratio: "rank / (c * n * m)" },
    start,
  });
  const boundWith = async (options) =>
    (await ratio(uniform(5, 2, [1, 2, 3]), { model: "secretary", algorithm, ...options })).bound
      ?.exact;
  expect(await boundWith({})).toBe("1/15");
  expect(await boundWith({ param: { c: 4 } })).toBe("1/30");
  expect(await boundWith({ param: { other: 3 } })).toBeUndefined();
  expect(await boundWith({ bound: "other / n", param: { other: "1/2" } })).toBe("1/10");
  await expect(boundWith({ bound: "1/typo" })).rejects.toThrow(
    /"typo".*k, m, n, rank, e, c, other/,
  );
});

test("a parameter that is named like a size is never taken for it in silence", async () => {
  const declared = (name) =>
    defineAlgorithm({ parameters: { [name]: 3 }, guarantee: { ratio: `1/${name}` }, start });
  expect(() => declared("rank")).toThrow("rename the parameter");
  const found = await ratio(uniform(2, 1), {
    model: "secretary",
    algorithm: declared("k"),
    param: { k: 2 },
  });
  expect(found.verdict).toBeUndefined();
});

test("a counterexample does not shrink to where the claim is above 1", async () => {
  const algorithm = defineAlgorithm({
    models: ["secretary"],
    guarantee: { ratio: "2.5/n" },
    start,
  });
  const { checks } = await verify([uniform(4, 1, [100, 1, 1, 1])], { algorithm, ...QUICK });
  expect(checks[1].counterexample.instance.system.elements).toHaveLength(3);
});

test.each([
  [{ maxK: 2 }, graph("hypergraph", "ab"), graph("hypergraph", "abc"), "k up to 2"],
  [{ minAgents: 3 }, uniform(3, 1), uniform(2, 1), "at least 3 agents"],
  [{ distinctWeights: true }, uniform(2, 1), uniform(2, 1, [1, 1]), "comes twice"],
  [
    { simpleGraph: true },
    graph("graphic", "ab", "bc"),
    graph("graphic", "ab", "ba"),
    "parallel edges",
  ],
  [{ simpleGraph: true }, graph("hypergraph", "ab"), graph("graphic", "ab", "cc"), "not a pair"],
  [
    { bipartite: true },
    graph("graphic", "ab", "bc"),
    graph("hypergraph", "ab", "bc", "ca"),
    "not bipartite",
  ],
  [
    { where: ({ system, distributions }) => system.rank < distributions.length },
    uniform(3, 2),
    uniform(2, 2),
    "setting.where",
  ],
])("the setting %o refuses what lies outside it", async (setting, inside, outside, reason) => {
  const options = { model: "secretary", algorithm: defineAlgorithm({ setting, start }) };
  expect((await ratio(inside, options)).method).toBe("exact");
  await expect(ratio(outside, options)).rejects.toThrow(reason);
});

test("a claim that holds only inside a setting passes only there", async () => {
  const within = (distributions) => {
    const values = distributions.flat().flatMap(({ weights }) => weights.map(({ value }) => value));
    return Math.max(...values) <= 2 * Math.min(...values);
  };
  const verdictWith = async (where) => {
    const algorithm = defineAlgorithm({
      models: ["secretary"],
      setting: { matroid: true, onePerElement: true, where },
      guarantee: { ratio: "1/2" },
      start,
    });
    return (await verify([], { algorithm, cases: 10, ...QUICK })).verdict;
  };
  expect(await verdictWith(({ distributions }) => within(distributions))).toBe("supported");
  expect(await verdictWith(undefined)).toBe("refuted");
  await expect(verdictWith(() => false)).rejects.toThrow("no generated instance is in the setting");
});

test("prepare runs once for an instance, on draws of its own", async () => {
  const prices = [];
  const algorithm = defineAlgorithm({
    prepare: ({ agents }) => prices[prices.push(agents - Math.random()) - 1],
    start:
      ({ prepared }) =>
      ({ weights: [{ element, value }], fits }) =>
        value > prepared && fits(element) ? element : undefined,
  });
  for (const seed of ["a", "b"]) {
    const found = await ratio(uniform(4, 1), { model: "prophet-secretary", algorithm, seed });
    expect([found.method, found.ratio.exact]).toEqual(["exact", "1"]);
  }
  expect(prices).toEqual([prices[0], prices[0]]);
});

test("a hunt holds each instance to its own claim", async () => {
  const thinned = await hunt({
    plugin: fixture("thinned-sampler.ts"),
    model: "iid",
    k: 3,
    agents: 2,
    rounds: 1,
    ...QUICK,
  });
  expect(thinned.verdict).toBe("supported");
  const text = (claim) =>
    `export default { setting: { onePerElement: true }, guarantee: { ratio: "${claim}" }, start: ${String(start)} };`;
  const huntFor = (claim) =>
    cli(
      "hunt",
      "--algorithm",
      fileWith(text(claim), "rule.mjs"),
      "--family",
      "uniform",
      "--model",
      "secretary",
      "--agents",
      4,
      "--rounds",
      1,
      "--workers",
      1,
      "--time",
      LONG,
    );
  const [right, wrong] = [await huntFor("rank / m"), await huntFor("min(1, (rank + 1) / m)")];
  expect([right.code, wrong.code]).toEqual([0, 1]);
  expect(wrong.stdout).toMatch(/lowest ratio +claim/);
  expect(wrong.stdout.match(/"system"/g)).toHaveLength(1);
});

test("one agent gets the item with chance 1 − 1/e", async () => {
  const found = await ratio(fixture("one-agent.json"), {
    model: "secretary",
    objective: "probability",
  });
  expect(found.ratio.value).toBeCloseTo(1 - 1 / Math.E, 12);
});

test("no command fails as a tool, on any model, objective or tiny instance", async () => {
  const systems = [
    { type: "hypergraph", edges: { 0: ["a"], 1: ["a", "b"] } },
    { type: "hypergraph", edges: { 0: ["a"], 1: ["a"] } },
    ...range(3).map((rank) => uniform(2, rank).system),
    graph("graphic", "aa", "ab").system,
  ];
  const weights = fc.dictionary(fc.constantFrom("0", "1"), fc.nat(3), { noNullPrototype: true });
  const agent = fc.oneof(
    { weight: 4, arbitrary: fc.record({ weights }) },
    weights.map((own) => ({
      outcomes: [
        { p: 0.5, weights: own },
        { p: 0.5, weights: {} },
      ],
    })),
  );
  const instances = fc.record({
    system: fc.constantFrom(...systems),
    agents: fc.array(agent, { minLength: 1, maxLength: 3 }),
  });
  const answered = new Set();
  for (const model of MODELS) {
    for (const objective of OBJECTIVES) {
      await forAllAsync(
        instances,
        async (given) => {
          const instance = JSON.parse(JSON.stringify(given));
          const calls = ["template", "best-online", start].flatMap((algorithm) => {
            const options = { model, objective, algorithm, ...QUICK };
            return [
              [ratio, instance, options],
              [compare, [instance], { ...options, algorithm: [algorithm] }],
            ];
          });
          if (model === "secretary")
            calls.push(
              [opt, instance, {}],
              [synth, [instance], QUICK],
              [guarantee, [instance], { objective, ...QUICK }],
              [verify, [instance], { cases: 2, ...QUICK }],
            );
          for (const [command, ...args] of calls) {
            await command(...args).then(
              () => answered.add(command),
              (error) => expect(error).toBeInstanceOf(InputError),
            );
          }
        },
        6,
      );
    }
  }
  for (const agents of [1, 2, 3]) {
    const options = {
      family: "partition",
      model: "secretary",
      objective: "probability",
      agents,
      rounds: 1,
    };
    expect((await hunt({ ...options, ...QUICK })).confirmed).toBe(true);
  }
  expect(answered.size).toBe(6);
});
