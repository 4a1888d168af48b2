import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { FAMILIES } from "../dist/domain/families/built-in.js";
import { buildInstance } from "../dist/domain/families/instance.js";
import { seededChance } from "../dist/math/chance.js";
import { Fraction } from "../dist/math/fraction.js";
import { ascending, range } from "../dist/math/lists.js";
import { stillFits } from "../dist/domain/core/best-assignment.js";
import { optimum } from "../dist/domain/core/optimum.js";
import { offersOf } from "../dist/domain/core/profile.js";
import { branchAndBound } from "../dist/solvers/branch-and-bound.js";
import { totalWorth } from "../dist/solvers/offers.js";
import { bestByBruteForce, subsets } from "./support/brute-force.js";
import { firstProfile, forAll, instances } from "./support/harness.js";
import { randomAuction, randomGraph } from "./support/random-instances.js";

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
    forAll(
      fc.nat(),
      (seed) => {
        const instance = buildInstance(randomGraph(seed, { vertices: 7, edges: 14, agents: 8 }));
        const profile = firstProfile(instance);
        const { best } = branchAndBound(offersOf(profile).offers, stillFits(instance.system));
        expect(optimum(instance, profile).value.low).toEqual(Fraction.of(totalWorth(best)));
      },
      150,
    );
  });

  test("by branch and bound equals brute force among copies, and each better assignment is handed out", () => {
    const copies = fc.array(fc.nat(2), { minLength: 5, maxLength: 5 });
    forAll(
      fc.tuple(fc.nat(), fc.integer({ min: 2, max: 120 }), copies),
      ([seed, prices, kinds]) => {
        const { system, agents } = buildInstance(
          randomAuction(seed, { agents: 3, items: 12, prices }),
        );
        const profile = kinds.map((kind, agent) => ({ agent, weights: agents[kind][0].weights }));
        const worths = [];
        const keep = (assignment) => worths.push(Number(totalWorth(assignment)));
        const { best } = branchAndBound(
          offersOf(profile).offers,
          stillFits(system),
          Infinity,
          keep,
        );
        expect(Fraction.of(totalWorth(best))).toEqual(bestByBruteForce(system, profile));
        expect(worths).toEqual(ascending(new Set(worths)));
        expect(worths.at(-1)).toBe(Number(totalWorth(best)));
        expect(worths.length).toBeGreaterThanOrEqual(best.length);
      },
    );
  });

  test("by the MIP equals exhaustive search, and lies in the cheapest bracket", () => {
    forAll(
      fc.nat(),
      (seed) => {
        const instance = buildInstance(
          randomAuction(seed, { agents: 14, items: 10, prices: 1000 }),
        );
        const profile = firstProfile(instance);
        const { low: best } = optimum(instance, profile, {
          search: Infinity,
          nodes: 0,
          offers: 0,
        }).value;
        expect(
          optimum(instance, profile, { search: 0, nodes: Infinity, offers: Infinity }).value,
        ).toMatchObject({ low: best, high: best });
        const { low, high } = optimum(instance, profile, { search: 0, nodes: 0, offers: 0 }).value;
        expect([low.compare(best) <= 0, high.compare(best) >= 0]).toEqual([true, true]);
      },
      10,
    );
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
