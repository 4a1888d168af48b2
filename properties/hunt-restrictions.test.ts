import { expect, test } from "vitest";
import { defineAlgorithm, hunt, ratio } from "../dist/index.js";
import { MODELS } from "../dist/domain/models/all.js";
import { LONG } from "./support/clock.js";
import { cli, fileWith } from "./support/harness.js";

const firstFit = () => (arrival) =>
  arrival.weights.find(({ element }) => arrival.fits(element))?.element;
const QUICK = { workers: 1, rounds: 1, time: LONG } as const;
const PATH = { type: "hypergraph", edges: { ab: ["a", "b"], bc: ["b", "c"], cd: ["c", "d"] } };

/** Each agent's outcomes, as their weights. */
const bidsOf = ({ agents }) =>
  agents.flatMap((agent) =>
    Array(agent.count ?? 1).fill((agent.outcomes ?? [agent]).map(({ weights }) => weights)),
  );
const wantedIn = (outcomes) => [...new Set(outcomes.flatMap(Object.keys))];

test.each(["template", "best-online"])(
  "what is reported of %s meets the flags",
  async (algorithm) => {
    const found = await hunt({
      ...QUICK,
      family: "hypergraph",
      model: "prophet-secretary",
      algorithm,
      agents: 3,
      bound: "0.9",
      onePerElement: true,
      bipartite: true,
      simpleGraph: true,
      distinctWeights: true,
      elements: 4,
    });
    expect(found.reach!.elements).toBeLessThanOrEqual(4);
    for (const { instance } of [found, found.simplest!]) {
      const edges: string[][] = Object.values(instance.system.edges!);
      expect(new Set(edges.map((edge) => edge.toSorted().join())).size).toBe(edges.length);
      const vertices = [...new Set(edges.flat())];
      const splits = (mask: number): boolean =>
        edges.every(
          (edge) =>
            edge.length === 2 && edge.filter((v) => (mask >> vertices.indexOf(v)) & 1).length === 1,
        );
      expect(Array.from({ length: 2 ** vertices.length }, (_, mask) => mask).some(splits)).toBe(
        true,
      );
      const wanted = bidsOf(instance).map(wantedIn);
      expect(wanted.every(({ length }) => length <= 1)).toBe(true);
      expect(new Set(wanted.flat()).size).toBe(wanted.flat().length);
      const weights = bidsOf(instance).flat().flatMap(Object.values).map(String);
      expect(new Set(weights).size).toBe(weights.length);
    }
  },
);

test.each(MODELS)("an algorithm meets no instance outside its setting in %s", async (model) => {
  const algorithm = defineAlgorithm({
    setting: { oneItem: true, singleMinded: true },
    start:
      ({ system }) =>
      (arrival) => {
        const all = [...system.elements.keys()];
        const hasPair = all.some((a) => all.some((b) => a < b && system.isIndependent([a, b])));
        if (hasPair || arrival.weights.length > 1) throw new Error("outside the setting");
        return firstFit()(arrival);
      },
  });
  const found = await hunt({
    ...QUICK,
    family: "graphic",
    model,
    agents: 2,
    algorithm,
    bound: "0.7",
  });
  expect((await ratio(found.instance, { model, algorithm })).ratio).toEqual(found.ratio);
});

test("a setting can ask for an agent on each element, and name the family", async () => {
  const setting = { families: ["graphic"], everyElementWanted: true };
  const options = {
    model: "prophet",
    algorithm: defineAlgorithm({ setting, start: firstFit }),
  } as const;
  const found = await hunt({ ...QUICK, ...options, agents: 9 });
  expect(await ratio(found.instance, options)).toMatchObject({ ratio: found.ratio, agents: 9 });
});

test.each([
  ["template", "secretary"],
  ["best-online", "iid"],
] as const)("a fixed system stays whole for %s", async (algorithm, model) => {
  const options = { ...QUICK, model, algorithm } as const;
  const found = await hunt({ ...options, system: fileWith({ system: PATH }), agents: 2 });
  const further = await hunt({ ...options, from: fileWith(found.instance), keepSystem: true });
  expect([found.instance.system, further.instance.system]).toEqual([PATH, PATH]);
});

test("the objective probability is hunted, and a theorem on weights is not its bound", async () => {
  const options = { model: "secretary", objective: "probability" } as const;
  const found = await hunt({ ...QUICK, ...options, family: "graphic", agents: 3 });
  expect([found.bound, found.objective]).toEqual([undefined, "probability"]);
  expect((await ratio(found.instance, options)).ratio).toEqual(found.ratio);
});

test.each([
  [["--system", { system: PATH }, "--one-per-element"], /3 elements to assign, and 4 agents/],
  [["--family", "graphic", "--one-per-element", "--elements", 3], /--elements allows 3/],
  [["--family", "graphic", "--bipartite"], /for bundles of items/],
  [["--family", "hypergraph", "--bipartite", "--k", 1], /edges have k = 2/],
  [["--family", "graphic", "--one-per-element", "--model", "iid"], /all agents are alike/],
  [["--family", "graphic", "--objective", "probability", "--model", "iid"], /one optimal/],
  [["--family", "graphic", "--keep-system"], /needs --from/],
  [
    [
      "--from",
      { system: PATH, agents: [{ count: 4, weights: { ab: 1, cd: 2 } }] },
      "--single-minded",
    ],
    /values "ab" and "cd"/,
  ],
])("a restriction that cannot be met exits 2 (%#)", async (given, message) => {
  const flags = given.map((flag) => (typeof flag === "object" ? fileWith(flag) : flag));
  expect(await cli("hunt", "--model", "secretary", "--agents", 4, ...flags)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(message),
  });
});
