import { readFileSync } from "node:fs";
import { extname } from "node:path";
import { expect, test } from "vitest";
import {
  withBundlesNamedByItems,
  withEqualOutcomesJoined,
} from "../dist/commands/hunt/plain-form.js";
import { FAMILIES } from "../dist/domain/families/built-in.js";
import { shortNear } from "../dist/commands/hunt/short-numbers.js";
import { hunt, ratio } from "../dist/index.js";
import { parseNumber } from "../dist/input/numbers.js";
import { total } from "../dist/math/lists.js";
import { fileWith, readJson, scratch } from "./support/harness.js";

const ONLINE = { algorithm: "best-online", workers: 1, time: 600 } as const;
const PAIRS = { ...ONLINE, family: "hypergraph", k: 2, model: "prophet" } as const;
const ONE_ITEM = { system: { type: "partition", parts: [["x"]] } };

test.each([
  [{ ...PAIRS, singleMinded: true, bipartite: true, agents: 4 }, "0.4446"],
  [{ ...ONLINE, system: ONE_ITEM, model: "prophet-secretary", agents: 200 }, "0.724"],
  [{ ...ONLINE, system: ONE_ITEM, model: "iid", agents: 10 }, "0.7724"],
] as const)("from a random start it reaches a known value (%#)", async (options, bound) => {
  const found = await hunt({ ...options, bound, rounds: 12 });
  expect(found.verdict).toBe("refuted");
  const { model, algorithm } = options;
  expect((await ratio(found.instance, { model, algorithm })).ratio).toEqual(found.ratio);
  expect(found.exhibit!.ratio.value).toBeLessThan(Number(bound));
});

test.each(FAMILIES)("the score in doubles is the confirmed ratio in $name", async ({ name }) => {
  const found = await hunt({ ...ONLINE, family: name, model: "prophet", agents: 2, rounds: 1 });
  expect(found.ratio.value).toBeCloseTo(found.history.at(-1)!.ratio, 6);
  expect(found.ratio.value).toBeLessThan(0.52);
});

test("many agents keep to a low cap on elements", async () => {
  const found = await hunt({ ...PAIRS, agents: 8, elements: 1, rounds: 1 });
  expect(found).toMatchObject({ confirmed: true, reach: { elements: 1 } });
});

test("an exhibit drops idle agents, and is drawn, explained and checked by its script", async () => {
  const gamble = [
    { p: "0.00123456", weights: { ab: 812.345 } },
    { p: "0.99876544", weights: {} },
  ];
  const from = fileWith({
    system: { type: "hypergraph", edges: { ab: ["a", "b"] } },
    agents: [{ weights: {} }, { weights: { ab: 1.0123 } }, { outcomes: gamble }],
  });
  const found = await hunt({ ...PAIRS, from, keepSystem: true, rounds: 1, out: scratch() });
  const { agents, ratio: own, bids, saved, instance } = found.exhibit!;
  expect([agents, own.value - found.ratio.value <= 5e-5]).toEqual([2, true]);
  expect(JSON.stringify(instance.agents).length).toBeLessThan(140);
  expect(total(bids!.map(({ loss }) => loss))).toBeCloseTo(1 - own.value, 9);
  expect(found.history.length).toBeGreaterThan(1);
  const files = Object.fromEntries(saved!.map((path) => [extname(path), path]));
  expect(readJson(files[".json"])).toEqual(instance);
  expect(readFileSync(files[".svg"], "utf8")).toMatch(/^<svg[^]*#2: /);
  expect(readFileSync(files[".tex"], "utf8")).toMatch(/tikzpicture[^]*\\#2: /);
});

test.each([
  ["0.3334", 1e-3, "1/3"],
  ["3.14159", 1e-3, "22/7"],
  ["0.000123456", 0.05, "3/25000"],
  ["123456", 0.3, "100000"],
])("%s within %d is %s", (value, tolerance, short) => {
  expect(String(shortNear(parseNumber(value), tolerance))).toBe(short);
});

test("an exhibit's equal outcomes are one, and its bundles are named by their items", () => {
  const outcomes = [
    { p: "1/6", weights: { ab: 2 } },
    { p: 0.5, weights: { ac: 2 } },
    { p: "1/3", weights: { ab: 2 } },
  ];
  const system = { type: "hypergraph", edges: { ab: ["a"], ac: ["a"], bc: ["b", "c"] } };
  const json = { system, agents: [{ count: 2, outcomes }, { weights: { bc: 1 } }] };
  expect(withBundlesNamedByItems(withEqualOutcomesJoined(json))).toEqual({
    system: { type: "hypergraph", edges: { a: ["a"], a2: ["a"], bc: ["b", "c"] } },
    agents: [
      {
        count: 2,
        outcomes: [
          { p: 0.5, weights: { a: 2 } },
          { p: 0.5, weights: { a2: 2 } },
        ],
      },
      { weights: { bc: 1 } },
    ],
  });
});
