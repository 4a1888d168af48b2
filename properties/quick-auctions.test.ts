import * as fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Weights } from "../dist/domain/core/profile.js";
import { KnownOptima } from "../dist/domain/families/hypergraph/known-optima.js";
import { QuickMatching } from "../dist/domain/families/hypergraph/quick-matching.js";
import { WarmAuction } from "../dist/domain/families/hypergraph/warm-auction.js";
import { buildInstance } from "../dist/domain/families/instance.js";
import { oneOf, seededChance, someOf } from "../dist/math/chance.js";
import { Fraction } from "../dist/math/fraction.js";
import { range } from "../dist/math/lists.js";
import { Basis } from "../dist/solvers/packing/basis.js";
import { Variables } from "../dist/solvers/packing/variables.js";
import { firstProfile, forAll } from "./support/harness.js";
import { expectSameLottery } from "./support/lotteries.js";

function auction({ bids, offers, items, size, prices, scale = "" }) {
  const chance = seededChance("quick", bids, offers, items, size, prices);
  const edges = range(bids * offers).map((i) => [`e${i}`, someOf(chance, range(items), size)]);
  const offer = (i) => [`e${i}`, `${1 + chance.below(prices)}${scale}`];
  const agents = range(bids).map((bid) => ({
    weights: Object.fromEntries(range(offers).map((i) => offer(bid * offers + i))),
  }));
  return buildInstance({
    system: { type: "hypergraph", edges: Object.fromEntries(edges) },
    agents,
  });
}

/** Holds every answer to the exact sampler, on iid profiles. Gives the shares of each kind of answer. */
function answersOf(instance, solver, { profiles, asked = 4, from = 0 }) {
  const chance = seededChance("iid");
  const seen = { none: 0, empty: 0, certain: 0, fractional: 0 };
  for (const round of range(profiles)) {
    const profile = instance.agents.map((_, agent) => ({
      agent,
      weights: oneOf(chance, instance.agents)[0].weights,
    }));
    const agents = someOf(chance, range(profile.length), asked);
    const found = agents.map((agent) => solver(profile, agent));
    if (round < from) continue;
    const exact = instance.sampler.lotteries(profile);
    for (const [i, lottery] of found.entries()) {
      if (lottery) expectSameLottery(lottery, exact.get(agents[i]));
      const isCertain = lottery?.[0]?.p === Fraction.ONE;
      const kind = !lottery ? "none" : !lottery[0] ? "empty" : isCertain ? "certain" : "fractional";
      seen[kind] += 1 / asked / (profiles - from);
    }
  }
  return seen;
}

describe("remembered optima", () => {
  const answers = (instance) => {
    const known = new KnownOptima(instance.system);
    return answersOf(instance, (...query) => known.lottery(...query), { profiles: 150, from: 30 });
  };

  test.each([
    { bids: 14, offers: 3, items: 12, size: 4, prices: 1e6 },
    { bids: 33, offers: 1, items: 15, size: 3, prices: 1e6 },
    { bids: 10, offers: 2, items: 14, size: 3, prices: 1e6 },
  ])("answer most iid profiles of %j", (shape) => {
    const seen = answers(auction(shape));
    expect(seen.none).toBeLessThan(0.3);
    expect(Math.min(seen.empty, seen.certain, seen.fractional)).toBeGreaterThan(0);
  });

  test("leave ties to the ranks", () => {
    const { none } = answers(auction({ bids: 12, offers: 2, items: 9, size: 3, prices: 3 }));
    expect(none).toBeGreaterThan(0.1);
    expect(none).toBeLessThan(0.99);
  });

  test.each([
    ["too many bids", { bids: 70 }],
    ["weights past doubles", { bids: 8, scale: "e400" }],
  ])("give up on %s", (_, shape) => {
    const seen = answers(auction({ offers: 1, items: 15, size: 3, prices: 1e6, ...shape }));
    expect(seen.none).toBeCloseTo(1);
  });
});

describe("bounds on a matching's edges", () => {
  const answers = (shape) => {
    const instance = auction({ bids: 100, offers: 1, size: 2, prices: 1e6, ...shape });
    const solver = (...query) => QuickMatching.of(instance.system).lottery(...query);
    return answersOf(instance, solver, { profiles: 25, asked: 40 });
  };

  // On a few vertices the optimum is often fractional, and its edges must stay open.
  test.each([
    [9, 0.5],
    [25, 0.15],
    [70, 0.15],
  ])("settle most edges on %d vertices", (items, mostOpen) => {
    const seen = answers({ items });
    expect(seen.none).toBeLessThan(mostOpen);
    expect(seen.certain).toBeGreaterThan(0);
  });

  test("leave ties to the ranks", () => {
    const seen = answers({ items: 70, prices: 3 });
    expect(Math.min(seen.none, seen.certain)).toBeGreaterThan(0.05);
  });

  test.each([{ offers: 2 }, { scale: "e400" }, { scale: "e-400" }])(
    "serve nobody for %j",
    (shape) => {
      expect(answers({ items: 30, ...shape }).certain).toBe(0);
    },
  );

  test("do not tell apart two bids that doubles cannot", () => {
    const { system, agents } = auction({ bids: 70, offers: 1, items: 500, size: 2, prices: 9 });
    const profile = agents.map(([{ weights }], agent) => ({ agent, weights }));
    const [element] = profile[0].weights.elements;
    const bid = (agent, extra) => ({
      agent,
      weights: new Weights([[element, Fraction.of(10n ** 20n + extra, 10n ** 18n)]]),
    });
    const close = [...profile, bid(70, 0n), bid(71, 1n)];
    expect(QuickMatching.of(system).lottery(close, 70)).toBeUndefined();
    expect(QuickMatching.of(system).lottery(close.slice(0, -1), 70)).toHaveLength(1);
  });
});

test.each([
  ["dense, from the optimum of all bids", { bids: 50, offers: 2, items: 30, size: 6, prices: 1e6 }],
  ["dense and full of ties", { bids: 40, offers: 2, items: 24, size: 5, prices: 2 }],
  ["sparse, from nothing", { bids: 120, offers: 1, items: 150, size: 2, prices: 1e6 }],
  ["sparse and full of ties", { bids: 100, offers: 1, items: 110, size: 3, prices: 2 }],
])("the warm simplex method answers every iid profile: %s", (_, shape) => {
  const instance = auction(shape);
  const warm = new WarmAuction(instance.system);
  const seen = answersOf(instance, (...query) => warm.lottery(...query), {
    profiles: 40,
    asked: 20,
  });
  expect(seen.none).toBe(0);
  expect(seen.fractional + seen.certain).toBeGreaterThan(0.05);
});

test("weights that differ near the tolerance make no cycle of pivots", () => {
  const { system, agents } = auction({ bids: 90, offers: 1, items: 40, size: 2, prices: 10 });
  const profile = agents.map(([{ weights }], agent) => ({
    agent,
    weights: new Weights([
      [weights.elements[0], weights.top.over(Fraction.of(1e12)).plus(Fraction.ONE)],
    ]),
  }));
  const pivot = vi.spyOn(Basis.prototype, "pivot");
  onTestFinished(() => pivot.mockRestore());
  const warm = new WarmAuction(system);
  for (const { agent } of profile) warm.lottery(profile, agent);
  expect(pivot.mock.calls.length).toBeGreaterThan(10);
  expect(pivot.mock.calls.length).toBeLessThan(500);
});

test("a call that is stopped halfway does not change later lotteries", () => {
  const addTo = Object.getOwnPropertyDescriptor(Variables.prototype, "addTo").value;
  onTestFinished(() => void (Variables.prototype.addTo = addTo));
  const stopAfter = (calls) => {
    Variables.prototype.addTo = function (...args) {
      if (calls-- === 0) throw new Error("stopped");
      addTo.apply(this, args);
    };
  };
  forAll(
    fc.nat(40),
    (calls) => {
      const instance = auction({ bids: 14, offers: 2, items: 10, size: 3, prices: 1e6 });
      const { sampler } = instance;
      const profile = firstProfile(instance);
      stopAfter(calls);
      expect(() => sampler.warmLottery(profile, 0)).toThrow("stopped");
      const exact = sampler.lotteries(profile);
      for (const { agent } of profile)
        expectSameLottery(sampler.warmLottery(profile, agent), exact.get(agent));
    },
    15,
  );
});
