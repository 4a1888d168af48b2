import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ALGORITHMS } from "../dist/domain/algorithms/all.js";
import { enumeratedValue } from "../dist/evaluate/exact.js";
import { evaluationOf } from "../dist/evaluate/evaluation.js";
import { FAMILIES } from "../dist/domain/families/built-in.js";
import { buildInstance } from "../dist/domain/families/instance.js";
import { ratio, verify } from "../dist/index.js";
import { seededChance, shuffled } from "../dist/math/chance.js";
import { range } from "../dist/math/lists.js";
import * as exported from "../dist/reference.js";
import { cliJson, fileWith, instances, readJson, reference } from "./support/harness.js";

const { certifierOf, InputError, optimum, readSystem, samplerOf, start } = exported;
const { iidTemplate, prophetSecretaryTemplate, secretaryTemplate } = exported;
const TEMPLATES = {
  iid: iidTemplate,
  "prophet-secretary": prophetSecretaryTemplate,
  secretary: secretaryTemplate,
};
const system = { type: "graphic", edges: { ab: ["a", "b"], bc: ["b", "c"], ac: ["a", "c"] } };
const agents = [
  { name: "x", weights: { ab: 5, bc: 1 } },
  { name: "y", weights: { bc: 3 } },
  { name: "z", weights: { ac: 2.5, ab: 4 } },
];

describe("a live run", () => {
  test.each(Object.keys(TEMPLATES))("earns the exact value on average in %s", async (model) => {
    const chance = seededChance(model);
    const runs = 3_000;
    let earned = 0;
    for (const seed of range(runs)) {
      const run = await start({ system, model, agents: model === "secretary" ? 3 : agents, seed });
      const arrivals =
        model === "iid" ? agents.map(() => agents[chance.below(3)]) : shuffled(chance, agents);
      for (const bid of arrivals) earned += bid.weights[run.arrive(bid)] ?? 0;
    }
    // A run earns 0 to 9, so 0.3 is over three and a half standard errors.
    const { alg } = await ratio({ system, agents }, { model });
    expect(Math.abs(earned / runs - alg.value)).toBeLessThan(0.3);
  });

  test("repeats with a seed, and differs without one", async () => {
    const moves = async (seed) => {
      const run = await start({ system, model: "secretary", agents: 3, seed });
      return [run.seed, agents.map((bid) => run.arrive(bid)).join()];
    };
    const unseeded = await Promise.all(range(40).map(() => moves(undefined)));
    expect(new Set(unseeded.map(([, made]) => made)).size).toBeGreaterThan(1);
    expect(await Promise.all(unseeded.map(([seed]) => moves(seed)))).toEqual(unseeded);
  });

  test.each(range(8))("is left as it was by a bad bid, with seed %i", async (seed) => {
    const options = { system, model: "prophet-secretary", agents, seed };
    const [clean, troubled] = [await start(options), await start(options)];
    for (const [place, bid] of agents.entries()) {
      const bad = [
        ...[
          { nope: 1 },
          { ab: -1 },
          { ab: NaN },
          { ab: "x" },
          { ab: 1n },
          new Map([["ab", 1]]),
          undefined,
        ].map((weights) => ({
          ...bid,
          weights,
        })),
        ...[{ name: "nobody" }, { name: undefined }, { agent: 3 }, { wieghts: {} }].map((more) => ({
          ...bid,
          ...more,
        })),
        ...agents.slice(0, place),
        null,
      ];
      for (const one of bad) expect(() => troubled.arrive(one)).toThrow(InputError);
      expect(troubled.arrive(bid)).toBe(clean.arrive(bid));
    }
    expect(() => troubled.arrive(agents[0])).toThrow("all 3 agents have arrived");
  });

  test.each([
    [{ model: "Secretary" }, "model"],
    [{ agents: 0 }, "agents"],
    [{ model: "iid" }, "needs the list of agents"],
    [{ model: "prophet", agents }, "has no template"],
    [{ algorithm: "best" }, "algorithm"],
    [{ sead: 1 }, "unknown field"],
    [{ system: { type: "graphic" } }, "system.edges"],
  ])("refuses %j", async (wrong, message) => {
    const starting = start({ system, model: "secretary", agents: 3, ...wrong });
    await expect(starting).rejects.toThrow(InputError);
    await expect(starting).rejects.toThrow(message);
  });

  test("takes any draw in iid, and no mix of numbered and anonymous bids", async () => {
    const iid = await start({ system, model: "iid", agents });
    expect(() => agents.map(() => iid.arrive({ ...agents[0], agent: 0 }))).not.toThrow();
    for (const seed of range(8)) {
      const run = await start({ system, model: "secretary", agents: 2, seed });
      run.arrive({ weights: {} });
      expect(() => run.arrive({ agent: 0, weights: {} })).toThrow(/none does|already arrived/);
    }
  });

  test("holds a user's algorithm to the oracle", async () => {
    const run = await start({ system, model: "secretary", agents: 2, algorithm: () => () => 0 });
    expect(run.arrive(agents[0])).toBe("ab");
    expect(() => run.arrive(agents[2])).toThrow("not feasible");
  });
});

test("the rule of best-online earns its value", () => {
  const definition = ALGORITHMS.find(({ name }) => name === "best-online");
  for (const model of definition.models) {
    const instance = buildInstance(readJson(reference("jackpot")));
    const { experiment, exactValue } = evaluationOf(instance, model, definition);
    expect(enumeratedValue(experiment, 1e5).alg).toEqual(exactValue({ states: 1e5 }).alg);
  }
});

describe("the parts compose", () => {
  test.each(Object.entries(TEMPLATES))("into the template of %s", async (model, template) => {
    for (const type of ["graphic", "hypergraph"]) {
      const instance = {
        system: { ...system, type },
        agents: agents.slice(model === "iid" ? 1 : 0),
      };
      const algorithm = template({ certifier: certifierOf, sampler: samplerOf });
      const found = await ratio(instance, { model, algorithm });
      expect(found.ratio).toEqual((await ratio(instance, { model })).ratio);
    }
  });

  test("into a file with another p, whose program agrees with all its runs", async () => {
    const file = (body) =>
      fileWith(`import { secretaryTemplate } from "prophet-check/reference"; ${body}`, "own.ts");
    const ratioOf = async (body) =>
      (
        await cliJson(
          "ratio",
          fileWith({ system, agents }),
          "--model",
          "secretary",
          "--algorithm",
          file(body),
        )
      ).ratio.exact;
    const direct = await ratioOf("export default secretaryTemplate({ p: 0.4 });");
    const wrapped = await ratioOf(
      "export default (run) => secretaryTemplate({ p: 0.4 })({ ...run });",
    );
    const papers = await ratioOf("export default secretaryTemplate();");
    expect([direct === wrapped, direct === papers, direct]).toEqual([
      true,
      false,
      expect.stringContaining("/"),
    ]);
  });

  test.each(["graphic", "hypergraph"])("into a plug-in for %s", async (family) => {
    const plugin = { family, certifier: certifierOf, sampler: samplerOf };
    expect(
      (await verify([{ system: { ...system, type: family }, agents }], { plugin })).verdict,
    ).toBe("supported");
  });

  test.each(FAMILIES.map((family) => [family.name, family]))(
    "into the family %s, written again as a plug-in",
    async (name, family) => {
      const plugin = {
        family: {
          name,
          generate: (...args) => family.generate(...args),
          read(field) {
            const own = readSystem(field.value);
            const { elements, isMatroid } = own;
            return {
              system: { elements, isMatroid, own, isIndependent: (set) => own.isIndependent(set) },
            };
          },
        },
        certifier: ({ own }) => certifierOf(own),
        sampler: ({ own }) => samplerOf(own),
      };
      for (const json of fc.sample(instances(name, "iid"), { seed: 3, numRuns: 2 })) {
        const builtIn = await ratio(json, { model: "secretary" });
        expect((await ratio(json, { model: "secretary", plugin })).ratio).toEqual(builtIn.ratio);
      }
    },
  );

  test("into a family whose system is a built-in one, which keeps its certifier", async () => {
    const auction = { ...system, type: "hypergraph" };
    const plugin = {
      family: {
        name: "own",
        generate: (arbitraries) => arbitraries.constant({}),
        read: () => ({ system: readSystem(auction) }),
      },
      certifier: certifierOf,
      sampler: samplerOf,
    };
    const options = { model: "secretary" };
    const { k, ratio: found } = await ratio(
      { system: { type: "own" }, agents },
      { ...options, plugin },
    );
    expect([k, found]).toEqual([2, (await ratio({ system: auction, agents }, options)).ratio]);
  });

  test("and refuse what is not theirs", () => {
    const forests = readSystem(system);
    const wrong = [
      () => optimum(system, []),
      () => optimum(forests, [{ weights: [{ element: 9, value: 1 }] }]),
      () => optimum(forests, [{ agent: 1, weights: {} }, { weights: {} }]),
      () => certifierOf(forests, "other"),
      () => certifierOf(forests).blocks({ set: [0, 1, 2], element: 0 }, { set: [0], element: 0 }),
      () => secretaryTemplate({ p: 2 }),
      () => iidTemplate({ p: 0.5 }),
    ];
    for (const call of wrong) expect(call).toThrow(InputError);
  });
});
