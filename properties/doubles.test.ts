import * as fc from "fast-check";
import { expect, test } from "vitest";
import {
  bestOnlineEnclosure,
  onlineValueInDoubles,
} from "../dist/domain/algorithms/best-online-enclosure.js";
import { bestOnline, bestOnlineValue } from "../dist/domain/algorithms/best-online.js";
import { expectedOptimum } from "../dist/domain/core/expected-optimum.js";
import { oneItemOptimum } from "../dist/domain/core/one-item-optimum.js";
import { capacityOf, FlatAgents, groupsIn } from "../dist/domain/doubles/flat-agents.js";
import { OfflineValue } from "../dist/domain/doubles/offline-value.js";
import { Reachable } from "../dist/domain/doubles/reachable.js";
import { bundleTable, stateTable } from "../dist/domain/doubles/state-table.js";
import { FAMILIES } from "../dist/domain/families/built-in.js";
import { systemArbitraryOf } from "../dist/domain/families/family.js";
import { buildInstance } from "../dist/domain/families/instance.js";
import { bundlesOf } from "../dist/domain/algorithms/graph-setting.js";
import { ratio } from "../dist/index.js";
import { between, oneOf, seededChance } from "../dist/math/chance.js";
import { Fraction } from "../dist/math/fraction.js";
import { range } from "../dist/math/lists.js";
import { distributionsIn } from "../dist/domain/models/all.js";
import { forAll } from "./support/harness.js";

const ONE_ITEM = { type: "partition", parts: [["x", "y"]] };

/** Groups with ties, idle outcomes, and rare large ones. */
function withAgents(system, seed: number, mostCount: number) {
  const chance = seededChance("doubles", seed);
  const { elements } = buildInstance({ system }).system;
  const weights = (scale = 1) =>
    Object.fromEntries(
      range(elements.length > 0 ? chance.below(4) : 0).map(() => [
        oneOf(chance, elements),
        scale * between(chance, 1, 5),
      ]),
    );
  const outcomes = () =>
    oneOf(chance, [
      [{ p: 1, weights: weights() }],
      [
        { p: "1e-7", weights: weights(1e7) },
        { p: "0.9999999", weights: weights() },
      ],
      ["1/2", "1/3", "1/6"].map((p) => ({ p, weights: weights() })),
    ]);
  const agents = range(between(chance, 1, mostCount > 1 ? 2 : 4)).map(() => ({
    count: between(chance, 1, mostCount),
    outcomes: outcomes(),
  }));
  return buildInstance({ system, agents });
}

function expectClose(double: number, exact: Fraction): void {
  expect(Math.abs(double - exact.toNumber())).toBeLessThanOrEqual(1e-12 * exact.toNumber());
}

function expectWithin({ low, high }, exact: Fraction): void {
  expect([low.compare(exact) <= 0, high.compare(exact) >= 0]).toEqual([true, true]);
  expectClose(low.toNumber(), exact);
}

test.each(FAMILIES)("doubles give the exact values in the family $name", (family) => {
  forAll(
    fc.tuple(systemArbitraryOf(family, fc), fc.nat()),
    ([json, seed]) => {
      const instance = withAgents(json, seed, seed % 2 === 0 ? 1 : 2);
      const { system, agents } = instance;
      const bundles = bundlesOf(system);
      const tables = [stateTable(system, range(system.elements.length), 1e6)];
      if (bundles) tables.push(bundleTable(bundles, Math.max(...bundles.flat()) + 1));
      for (const model of bestOnline.models) {
        const alg = bestOnlineValue(system, model, agents, 1e6);
        const opt = expectedOptimum(instance, distributionsIn(model, agents)).low;
        const groups = groupsIn(model, agents);
        const flat = new FlatAgents(capacityOf(groups)).load(groups, (e) => e, Fraction.ONE);
        for (const table of tables) {
          const reachable = new Reachable(table, groups.length);
          reachable.explore(flat);
          expectClose(onlineValueInDoubles(model).of(flat, reachable), alg);
          expectClose(new OfflineValue(flat.capacity).of(flat, reachable), opt);
        }
        expectWithin(bestOnlineEnclosure(system, model, groups, 1e6), alg);
      }
    },
    12,
  );
});

test("the closed form for one item is E[OPT]", () => {
  forAll(
    fc.nat(),
    (seed) => {
      const instance = withAgents(ONE_ITEM, seed, 7);
      const { low, high } = expectedOptimum(instance, instance.agents);
      expect(oneItemOptimum(instance.system, instance.agents)).toEqual({ low, high });
    },
    8,
  );
});

test("a long closed form is enclosed, and two items have none", () => {
  const outcomes = [
    { p: "1/1000003", weights: { x: 1 } },
    { p: "1000002/1000003", weights: {} },
  ];
  const { system, agents } = buildInstance({
    system: ONE_ITEM,
    agents: [{ count: 800, outcomes }],
  });
  const found = oneItemOptimum(system, agents)!;
  expectWithin(found, Fraction.ONE.minus(Fraction.of(1000002, 1000003).power(800)));
  expect(found.low.equals(found.high)).toBe(false);
  const two = buildInstance({
    system: { type: "partition", parts: [["x"], ["y"]] },
    agents: [{ count: 2, weights: { x: 1, y: 1 } }],
  });
  expect(oneItemOptimum(two.system, two.agents)).toBeUndefined();
});

test("ratio encloses thousands of equal agents, at any scale", async () => {
  const group = (x: string) => ({
    count: 3_000,
    outcomes: [
      { p: "1/3000", weights: { x } },
      { p: "2999/3000", weights: {} },
    ],
  });
  for (const x of ["1e-400", "1e400"]) {
    const options = {
      model: "prophet-secretary",
      algorithm: "best-online",
      bound: "0.999",
    } as const;
    const found = await ratio({ system: ONE_ITEM, agents: [group(x)] }, options);
    // With one positive value, taking the first bid is optimal.
    expect(found).toMatchObject({
      verdict: "proved",
      ratio: { value: expect.closeTo(1, 9), high: 1 },
    });
  }
});
