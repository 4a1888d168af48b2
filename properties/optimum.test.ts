import { describe, expect, test } from "vitest";
import { bestAssignment, stillFits } from "../dist/domain/core/best-assignment.js";
import { withoutSpareCopies } from "../dist/domain/core/copies.js";
import { FULL_EFFORT, optimum } from "../dist/domain/core/optimum.js";
import { certifyAssignment } from "../dist/domain/core/optimum-sampler.js";
import { offersOf, withTiesBroken } from "../dist/domain/core/profile.js";
import { exchangeableSetOf, growingSetOf } from "../dist/domain/core/system.js";
import { FAMILIES } from "../dist/domain/families/built-in.js";
import { packingPolytope } from "../dist/domain/families/hypergraph/relaxation.js";
import { lpSampler } from "../dist/domain/families/hypergraph/sampler.js";
import { buildInstance } from "../dist/domain/families/instance.js";
import { oneOf, seededChance, shuffled } from "../dist/math/chance.js";
import { Fraction } from "../dist/math/fraction.js";
import { ascending, range } from "../dist/math/lists.js";
import { OptimumSearch } from "../dist/domain/core/optimum.js";
import { branchAndBound } from "../dist/solvers/branch-and-bound.js";
import { MatroidAssignment } from "../dist/solvers/matroid-intersection.js";
import { totalWorth } from "../dist/solvers/offers.js";
import { WeightedMatching } from "../dist/solvers/weighted-matching.js";
import { bestByBruteForce } from "./support/brute-force.js";
import { firstProfile, forAll, instances } from "./support/harness.js";
import { randomAuction, randomGraph } from "./support/random-instances.js";

const NAMES = FAMILIES.map(({ name }) => name);
const NO_SEARCH = { ...FULL_EFFORT, search: 0 };

/** Each element has an agent who wants only that. */
const singleMinded = (system, names, weight) =>
  buildInstance({ system, agents: names.map((name) => ({ weights: { [name]: weight() } })) });
const distinct = (chance, pool, count) => shuffled(chance, range(pool)).slice(0, count);
const named = (count, make) => Object.fromEntries(range(count).map((i) => [`e${i}`, make(i)]));

describe("a matching of greatest weight", () => {
  /** By dynamic programming over the sets of vertices. */
  function heaviest(vertices, edges) {
    const best = [0n];
    for (let set = 1; set < 2 ** vertices; set++) {
      best[set] = best[set & (set - 1)];
      for (const { ends, weight } of edges) {
        const both = (1 << ends[0]) | (1 << ends[1]);
        if ((set & both) !== both || !(both & set & -set)) continue;
        if (best[set ^ both] + weight > best[set]) best[set] = best[set ^ both] + weight;
      }
    }
    return best.at(-1);
  }

  test.each([
    [1n, 3],
    [20n, 8],
    [1n, 1000],
    [10n ** 30n, 50],
  ])("equals brute force, with weights from %d in a range of %d", (least, spread) => {
    const chance = seededChance("matching", spread);
    for (const _ of range(400)) {
      const vertices = 2 + chance.below(11);
      const edges = range(chance.below(3 * vertices)).map(() => ({
        ends: distinct(chance, vertices, 2),
        weight: least + BigInt(chance.below(spread)),
      }));
      const matching = new WeightedMatching(vertices, edges);
      matching.solve();
      const chosen = matching.matched.map((edge) => edges[edge]);
      expect(new Set(chosen.flatMap(({ ends }) => ends)).size).toBe(2 * chosen.length);
      expect(chosen.reduce((sum, { weight }) => sum + weight, 0n)).toBe(heaviest(vertices, edges));
    }
  });

  test("equals the MIP on graphs where blossoms nest, and rests on no doubles", () => {
    for (const seed of range(6)) {
      const chance = seededChance("nested", seed);
      const edges = named(60, () => distinct(chance, 21, 2));
      const weight = () => 100 + chance.below(seed % 2 ? 10 : 100);
      const instance = singleMinded({ type: "hypergraph", edges }, Object.keys(edges), weight);
      const general = { ...instance, system: { ...instance.system, bestIfEasy: undefined } };
      const { low } = optimum(general, firstProfile(instance), NO_SEARCH).value;
      const { value } = optimum(instance, firstProfile(instance), NO_SEARCH);
      expect(value).toEqual({ low, high: low });
    }
  });
});

test.each(NAMES)("a set of %s that changes in place agrees with the oracle", (name) => {
  forAll(instances(name), (json) => {
    const { system } = buildInstance(json);
    const chance = seededChance("changes");
    const set = system.isMatroid ? exchangeableSetOf(system) : growingSetOf(system);
    let members = [];
    for (const _ of range(4 * system.elements.length)) {
      const element = chance.below(system.elements.length);
      if (members.includes(element)) continue;
      const fits = system.isIndependent([...members, element]);
      expect(set.fits(element)).toBe(fits);
      if (fits) {
        set.add(element);
        members.push(element);
      }
      if (fits || !system.isMatroid) continue;
      const circuit = members.filter((_member, i) =>
        system.isIndependent(members.with(i, element)),
      );
      expect(ascending(set.circuit(element))).toEqual(ascending(circuit));
      if (circuit.length === 0) continue;
      const leaving = oneOf(chance, circuit);
      set.exchange([leaving], [element]);
      members = members.with(members.indexOf(leaving), element);
    }
  });
});

test("agents with one offer and with several share a matroid as exhaustive search has it", () => {
  for (const seed of range(100)) {
    const json = randomGraph(seed, { vertices: 7, edges: 14, agents: 10 });
    for (const agent of json.agents.slice(4))
      agent.weights = Object.fromEntries(Object.entries(agent.weights).slice(0, 1));
    const instance = buildInstance(json);
    const { offers } = offersOf(firstProfile(instance));
    const { best } = branchAndBound(offers, stillFits(instance.system));
    const solver = new MatroidAssignment(exchangeableSetOf(instance.system));
    solver.start(offers);
    expect(totalWorth(solver.assignment)).toBe(totalWorth(best));
  }
});

describe("a bracket", () => {
  /** What the search has found when it is stopped after so many questions to the oracle. */
  function cutShort({ system, relaxation }, profile, questions) {
    const cut = new Error("cut");
    let left = questions;
    const isIndependent = (set) => {
      if (left-- <= 0) throw cut;
      return system.isIndependent(set);
    };
    const slow = { isIndependent, grower: undefined, exchanges: undefined, conflict: undefined };
    const search = new OptimumSearch({ relaxation, system: { ...system, ...slow } }, profile);
    try {
      search.narrow(FULL_EFFORT);
    } catch (error) {
      if (error !== cut) throw error;
    }
    return search.found;
  }

  test.each(NAMES)("holds the optimum of %s wherever the search is cut short", (name) => {
    forAll(instances(name), (json) => {
      const instance = buildInstance(json);
      const profile = firstProfile(instance);
      const best = bestByBruteForce(instance.system, profile);
      for (const questions of [0, 2, 5, 12]) {
        const { value, assignment } = cutShort(instance, profile, questions);
        expect([value.low.compare(best) <= 0, value.high.compare(best) >= 0]).toEqual([true, true]);
        expect(instance.system.isIndependent(assignment.map(({ element }) => element))).toBe(true);
      }
    });
  });

  test("of a linear matroid keeps the set so far, below the number of rows", () => {
    const chance = seededChance("columns");
    const columns = named(300, () =>
      Object.fromEntries(distinct(chance, 200, 3).map((row) => [row, 1])),
    );
    const instance = singleMinded({ type: "sparse", columns }, Object.keys(columns), () => 1);
    const { low, high } = cutShort(instance, firstProfile(instance), 50).value;
    expect(low.toNumber()).toBe(50);
    expect(high.toNumber()).toBeLessThanOrEqual(200);
  });

  test("of an auction with no time at all is greedy below, and near that above", () => {
    const chance = seededChance("no time");
    const edges = named(2000, () => distinct(chance, 50, 5));
    const weight = () => 1 + chance.below(1e9);
    const instance = singleMinded({ type: "hypergraph", edges }, Object.keys(edges), weight);
    const taken = [];
    for (const offer of offersOf(firstProfile(instance)).offers.sort((a, b) =>
      Number(b.worth - a.worth),
    ))
      if (instance.system.isIndependent([...taken, offer].map(({ element }) => element)))
        taken.push(offer);
    const search = new OptimumSearch(instance, firstProfile(instance));
    search.bracketCheaply();
    const { low, high } = search.found.value;
    expect(low).toEqual(Fraction.of(totalWorth(taken)));
    expect(high.over(low).toNumber()).toBeLessThan(2);
  });

  test("closes where the assignment meets the exact LP, however fine the weights", () => {
    // Intervals make an LP with an integral optimum.
    const chance = seededChance("intervals");
    const edges = named(80, (i) => range(3 + chance.below(3)).map((offset) => (i >> 1) + offset));
    const weight = () => `0.${1 + chance.below(1e7)}${1 + chance.below(1e7)}`;
    const instance = singleMinded({ type: "hypergraph", edges }, Object.keys(edges), weight);
    const lp = instance.relaxation.value(firstProfile(instance));
    expect(optimum(instance, firstProfile(instance), NO_SEARCH).value).toEqual({
      low: lp,
      high: lp,
    });
  });
});

describe("copies of one agent", () => {
  const copied = (json) => ({
    ...json,
    agents: json.agents.map((agent) => ({ ...agent, count: 150 })),
  });

  test("leave only as many as the agent has elements, even when listed one by one", () => {
    const instance = buildInstance({
      system: { type: "hypergraph", edges: { ab: ["a", "b"], bc: ["b", "c"], ac: ["a", "c"] } },
      agents: range(2000).map(() => ({ weights: { ab: 2, bc: 2, ac: 3 } })),
    });
    const profile = firstProfile(instance);
    expect(withoutSpareCopies(profile)).toHaveLength(3);
    expect(optimum(instance, profile).value.high.toString()).toBe("3");
    expect(instance.relaxation.value(profile).toString()).toBe("7/2");
  });

  test.each([
    [
      "an auction",
      randomAuction(1, { agents: 2, items: 5, prices: 3 }),
      (system, profile) =>
        lpSampler((offers) => packingPolytope(system, offers)).lotteries(profile),
    ],
    [
      "a graph",
      randomGraph(1, { vertices: 5, edges: 7, agents: 2 }),
      (system, profile) =>
        certifyAssignment(bestAssignment(system, withTiesBroken(offersOf(profile).offers))),
    ],
  ])("on %s get the lotteries that the whole profile gives", (_, json, literal) => {
    const { system, sampler, agents } = buildInstance(copied(json));
    const rounded = (lottery = []) =>
      lottery.map(({ certificate, p }) => [certificate, p.toNumber().toFixed(9)]);
    for (const seed of range(3)) {
      const bids = shuffled(seededChance("copies", seed), firstProfile({ agents }));
      for (const profile of [bids, bids.slice(0, 200), bids.slice(0, 201), bids.slice(100)]) {
        const expected = literal(system, profile);
        expect(sampler.lotteries(profile)).toEqual(expected);
        expect(profile.map(({ agent }) => rounded(sampler.warmLottery(profile, agent)))).toEqual(
          profile.map(({ agent }) => rounded(expected.get(agent))),
        );
      }
    }
  });
});
