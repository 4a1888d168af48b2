import { describe, expect, test } from "vitest";
import { FAMILIES } from "../dist/domain/families/built-in.js";
import { buildInstance } from "../dist/domain/families/instance.js";
import { seededChance } from "../dist/math/chance.js";
import { Fraction } from "../dist/math/fraction.js";
import { range } from "../dist/math/lists.js";
import { stillFits } from "../dist/domain/core/best-assignment.js";
import { optimum } from "../dist/domain/core/optimum.js";
import { offersOf } from "../dist/domain/core/profile.js";
import { branchAndBound } from "../dist/solvers/branch-and-bound.js";
import { totalWorth } from "../dist/solvers/offers.js";
import { bestByBruteForce, subsets } from "./support/brute-force.js";
import { firstProfile, forAll, instances } from "./support/harness.js";
import { randomAuction, randomGraph } from "./support/random-instances.js";

const quickly = ({ sampler }, profile) =>
  new Map(
    profile
      .map(({ agent }) => [agent, sampler.quickly(profile, agent) ?? []])
      .filter(([, lottery]) => lottery.length > 0)
      .sort(([a], [b]) => a - b),
  );

describe("the quick sampler of an auction", () => {
  test.each([3, 1000])(
    "the sampler's floating-point path finds the exact vertex, with prices up to %d",
    (prices) => {
      for (const seed of range(15)) {
        const instance = buildInstance(randomAuction(seed, { agents: 30, items: 15, prices }));
        const rounded = (lotteries) =>
          [...lotteries].map(([agent, lottery]) => [
            agent,
            lottery.map(({ certificate, p }) => [
              certificate.element,
              Math.round(p.toNumber() * 720_720),
            ]),
          ]);
        const profile = firstProfile(instance);
        expect(rounded(quickly(instance, profile.toReversed()))).toEqual(
          rounded(instance.sampler.lotteries(profile)),
        );
      }
    },
  );

  test("weights too small for HiGHS to see still decide the draw", () => {
    const json = randomAuction(1, { agents: 30, items: 15, prices: 1000 });
    json.agents[0].weights[Object.keys(json.agents[0].weights)[0]] = "1e30";
    const instance = buildInstance(json);
    expect(quickly(instance, firstProfile(instance))).toEqual(
      instance.sampler.lotteries(firstProfile(instance)),
    );
  });
});

describe("the offline optimum", () => {
  test.each(FAMILIES.map(({ name }) => name))(
    "equals brute force for %s, with a feasible assignment",
    (name) => {
      forAll(instances(name), (json) => {
        const instance = buildInstance(json);
        const profile = firstProfile(instance);
        const { value, assignment } = optimum(instance, profile);
        const best = bestByBruteForce(instance.system, profile);
        expect(value).toMatchObject({ low: best, high: best });
        const elements = assignment.map(({ element }) => element);
        expect(new Set(elements).size).toBe(elements.length);
        expect(instance.system.isIndependent(elements)).toBe(true);
        expect(
          Fraction.sum(assignment.map(({ agent, element }) => profile[agent].weights.of(element))),
        ).toEqual(best);
      });
    },
  );

  test("by matroid intersection equals exhaustive search on larger graphs with many ties", () => {
    for (const seed of range(150)) {
      const instance = buildInstance(randomGraph(seed, { vertices: 7, edges: 14, agents: 8 }));
      const profile = firstProfile(instance);
      const { best } = branchAndBound(offersOf(profile).offers, stillFits(instance.system));
      expect(optimum(instance, profile).value.low).toEqual(Fraction.of(totalWorth(best)));
    }
  });

  test("by the MIP equals exhaustive search, and lies in every cheaper bracket", () => {
    for (const seed of range(10)) {
      const instance = buildInstance(randomAuction(seed, { agents: 14, items: 10, prices: 1000 }));
      const profile = firstProfile(instance);
      const { low: best } = optimum(instance, profile, {
        search: Infinity,
        nodes: 0,
        offers: 0,
      }).value;
      expect(
        optimum(instance, profile, { search: 0, nodes: Infinity, offers: Infinity }).value,
      ).toMatchObject({ low: best, high: best });
      const brackets = [optimum(instance, profile, { search: 0, nodes: 0, offers: 0 })];
      for (const { value } of brackets)
        expect([value.low.compare(best) <= 0, value.high.compare(best) >= 0]).toEqual([true, true]);
    }
  });

  test("is a bracket, not a claim, where the weights are finer than the MIP can see", () => {
    const chance = seededChance("fine");
    const json = randomAuction(3, { agents: 14, items: 10, prices: 2 });
    for (const { weights } of json.agents)
      for (const name in weights)
        weights[name] = `${weights[name]}.00000000000000000000${chance.below(10)}`;
    const instance = buildInstance(json);
    const profile = firstProfile(instance);
    const best = optimum(instance, profile, { search: Infinity, nodes: 0, offers: 0 }).value.low;
    const { low, high } = optimum(instance, profile, {
      search: 0,
      nodes: Infinity,
      offers: Infinity,
    }).value;
    expect([low.compare(best) <= 0, high.compare(best) >= 0]).toEqual([true, true]);
    expect(high.over(low).toNumber()).toBeCloseTo(1, 8);
  });
});

test.each(FAMILIES.map(({ name }) => name))(
  "the shortcuts of %s agree with its oracle and its arcs",
  (name) => {
    forAll(
      instances(name),
      (json) => {
        const { system, certifier } = buildInstance(json);
        const elements = range(system.elements.length);
        const faults = [];
        for (const set of subsets(elements).filter((subset) => system.isIndependent(subset))) {
          for (const element of elements.filter((other) => !set.includes(other))) {
            const fits = system.isIndependent([...set, element]);
            const replaceable = fits
              ? undefined
              : set.filter((_, i) => system.isIndependent(set.with(i, element)));
            const claimed = system
              .exchanges?.(set)(element)
              ?.toSorted((a, b) => a - b);
            if (system.exchanges && String(claimed) !== String(replaceable))
              faults.push({ set, element });
            if (system.conflict && set.some((other) => system.conflict(other, element)) === fits)
              faults.push({ set, element });
          }
        }
        const all = [...certifier.certificates()].slice(0, 150);
        for (const a of all)
          for (const b of all)
            if (certifier.shutsOut?.(a, b.element) && !certifier.blocks(a, b))
              faults.push({ a, b });
        expect(faults).toEqual([]);
      },
      60,
    );
  },
);
