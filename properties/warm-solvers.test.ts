import { describe, expect, test } from "vitest";
import { buildInstance } from "../dist/domain/families/instance.js";
import { seededChance, shuffled } from "../dist/math/chance.js";
import { Fraction } from "../dist/math/fraction.js";
import { Weights } from "../dist/domain/core/profile.js";
import { range } from "../dist/math/lists.js";
import { WarmAuction } from "../dist/domain/families/hypergraph/warm-auction.js";
import { certificateKey } from "../dist/domain/core/certifier.js";
import { firstProfile } from "./support/harness.js";
import { randomAuction, randomGraph } from "./support/random-instances.js";

describe("warm solvers give the exact sampler's lotteries at every arrival", () => {
  const rounded = (lottery = []) =>
    lottery.map(({ certificate, p }) => [
      certificateKey(certificate),
      Math.round(p.toNumber() * 720_720_000),
    ]);
  function* arrivals(instance, orders) {
    for (const order of range(orders)) {
      const profile = shuffled(seededChance("order", order), firstProfile(instance));
      for (const t of profile.keys()) yield [profile.slice(0, t + 1), profile[t].agent];
    }
  }

  test.each([
    ["an auction full of ties", randomAuction(2, { agents: 40, items: 14, prices: 2 })],
    ["an auction without ties", randomAuction(3, { agents: 60, items: 40, prices: 1e6 })],
    ["a graph full of ties", randomGraph(4, { vertices: 15, edges: 40, agents: 40 })],
  ])("on %s", (_, json) => {
    const instance = buildInstance(json);
    for (const [profile, agent] of arrivals(instance, 3)) {
      expect(rounded(instance.sampler.quickly(profile, agent))).toEqual(
        rounded(instance.sampler.lotteries(profile).get(agent)),
      );
    }
  });

  test("on changing profiles of single-minded agents", () => {
    const { sampler } = buildInstance(randomGraph(6, { vertices: 8, edges: 16, agents: 1 }));
    const chance = seededChance("single-minded");
    for (const _ of range(100)) {
      const profile = range(12).map((agent) => ({
        agent,
        weights: new Weights([[chance.below(16), Fraction.of(1 + chance.below(3))]]),
      }));
      expect(rounded(sampler.quickly(profile, 5))).toEqual(
        rounded(sampler.lotteries(profile).get(5)),
      );
    }
  });

  test("on an auction so dense that the simplex method tracks its edges", () => {
    const chance = seededChance("dense");
    const bundle = () => shuffled(chance, range(90)).slice(0, 6);
    const edges = Object.fromEntries(range(400).map((i) => [`e${i}`, bundle()]));
    const agents = range(400).map((i) => ({ weights: { [`e${i}`]: 900 + chance.below(100) } }));
    const instance = buildInstance({ system: { type: "hypergraph", edges }, agents });
    const warm = new WarmAuction(instance.system);
    // The first LP shows how dense the pivots are, and a far profile starts the second.
    const bids = firstProfile(instance);
    for (const profile of [bids, bids.slice(0, 250), bids.slice(0, 260), bids.slice(20, 270)]) {
      const exact = instance.sampler.lotteries(profile);
      for (const { agent } of profile) {
        const chanceIn = (lottery) => lottery[0]?.p.toNumber() ?? 0;
        expect(chanceIn(warm.lottery(profile, agent))).toBeCloseTo(
          chanceIn(exact.get(agent) ?? []),
          9,
        );
      }
    }
  });

  test.each([2, 20, 1e6])("as bids leave and come back, with prices up to %d", (prices) => {
    const instance = buildInstance(randomAuction(5, { agents: 40, items: 30, prices }));
    const warm = new WarmAuction(instance.system);
    const chance = seededChance("switches");
    const bids = firstProfile(instance);
    for (const _ of range(60)) {
      const profile = shuffled(chance, bids).slice(chance.below(8));
      profile[0] = { agent: profile[0].agent, weights: bids[chance.below(40)].weights };
      const exact = instance.sampler.lotteries(profile);
      const quick = profile.map(({ agent }) => warm.lottery(profile, agent));
      expect(quick).not.toContain(undefined);
      expect(quick.map(rounded)).toEqual(profile.map(({ agent }) => rounded(exact.get(agent))));
    }
  });
});
