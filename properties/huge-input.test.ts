import { availableParallelism } from "node:os";
import { isHuge } from "../dist/commands/open.js";
import { requireSolvable } from "../dist/commands/ratio/problem.js";
import { Driver } from "../dist/run/driver.js";
import { RunContext } from "../dist/run/run.js";
import { expect, test } from "vitest";
import { isPastLp } from "../dist/domain/core/expected-optimum.js";
import { Weights } from "../dist/domain/core/profile.js";
import { buildInstance } from "../dist/domain/families/instance.js";
import { seededChance } from "../dist/math/chance.js";
import { Fraction } from "../dist/math/fraction.js";
import { range } from "../dist/math/lists.js";
import { heaviestFirst } from "../dist/solvers/offers.js";
import { randomAuction } from "./support/random-instances.js";

const small = buildInstance(randomAuction(1, { agents: 250, items: 60, prices: 100 }));
const everything = () => new Weights(range(500).map((element) => [element, Fraction.ONE]));
const withBidders = (count) => ({
  ...small,
  agents: range(count).map(() => [{ p: Fraction.ONE, weights: everything() }]),
});

test("the template is refused past an LP's limit, where copies count once", () => {
  const [atLimit, past] = [withBidders(500), withBidders(501)];
  const copies = { ...past, agents: past.agents.map(() => past.agents[0]) };
  expect([atLimit, past, copies].map(isPastLp)).toEqual([false, true, false]);
  expect(() =>
    requireSolvable({ name: "big.json", instance: past }, { usesCertifier: true }),
  ).toThrow(
    "big.json: the template solves an LP at each arrival, and the weights are past an LP's limit of 250,000",
  );
});

test("only the command line keeps a huge instance on one thread, and --workers overrules it", () => {
  expect([[withBidders(300)], [small]].map(isHuge)).toEqual([true, false]);
  const widthOf = (ownProcess, workers) =>
    new Driver(new RunContext({}, ownProcess), { setup: { options: { workers } }, size: "huge" })
      .width;
  expect([widthOf({}), widthOf({}, 3), widthOf(undefined)]).toEqual([1, 3, availableParallelism()]);
});

test.each([1n, 2n ** 30n, 2n ** 60n])("many offers sort stably, in units of %d", (unit) => {
  const chance = seededChance("sort");
  const offers = range(3_000).map((agent) => ({
    agent,
    worth: unit * BigInt(chance.below(99)) + 1n,
  }));
  const sorted = offers.toSorted((a, b) => Number(b.worth - a.worth));
  expect(heaviestFirst(offers)).toEqual(sorted);
});
