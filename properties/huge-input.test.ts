import { expect, onTestFinished, test } from "vitest";
import { fittedTo, isPastLp } from "../dist/commands/huge-input.js";
import { poseProblem } from "../dist/commands/ratio/problem.js";
import { optimum } from "../dist/domain/core/optimum.js";
import { Weights } from "../dist/domain/core/profile.js";
import { buildInstance } from "../dist/domain/families/instance.js";
import { seededChance } from "../dist/math/chance.js";
import { Fraction } from "../dist/math/fraction.js";
import { range } from "../dist/math/lists.js";
import { countStartUp, OutOfTime, secondsLeft } from "../dist/run/deadline.js";
import { stopAllCodeAfter, watched } from "../dist/run/user-code.js";
import { heaviestFirst } from "../dist/solvers/offers.js";
import { firstProfile } from "./support/harness.js";
import { randomAuction } from "./support/random-instances.js";

const small = buildInstance(randomAuction(1, { agents: 250, items: 60, prices: 100 }));
const everything = () => new Weights(range(500).map((element) => [element, Fraction.ONE]));
const withBidders = (count) => ({
  ...small,
  agents: range(count).map(() => [{ p: Fraction.ONE, weights: everything() }]),
});

test("the engine stops built-in code that never looks at the clock, and the bracket survives", () => {
  const guide = () => {
    for (;;);
  };
  const stuck = { ...small, relaxation: { ...small.relaxation, guide } };
  const undo = stopAllCodeAfter(1);
  onTestFinished(undo);
  let soFar;
  const search = () => optimum(stuck, firstProfile(small), undefined, (read) => (soFar = read));
  expect(() => watched(1, search)).toThrow(OutOfTime);
  expect(secondsLeft()).toBe(Infinity);
  const { value, assignment } = soFar();
  const worths = assignment.map(({ agent, element }) => small.agents[agent][0].weights.of(element));
  expect(value.low).toEqual(Fraction.sum(worths));
  expect(value.low.sign).toBe(1);
  expect(value.high.compare(small.relaxation.value(firstProfile(small)))).toBeGreaterThan(-1);
});

test("the template is refused past an LP's limit, where copies count once", () => {
  const [atLimit, past] = [withBidders(500), withBidders(501)];
  const copies = { ...past, agents: past.agents.map(() => past.agents[0]) };
  expect([atLimit, past, copies].map(isPastLp)).toEqual([false, true, false]);
  expect(() => poseProblem("big.json", past, { usesCertifier: true }, { model: "iid" })).toThrow(
    "big.json: the template solves an LP at each arrival, and the weights are past an LP's limit of 250,000",
  );
});

test("only the command line keeps a huge instance on one thread, and --workers overrules it", () => {
  const [huge, options] = [withBidders(300), { signal: new AbortController().signal }];
  expect(fittedTo([huge], options)).toBe(options);
  countStartUp();
  onTestFinished(() => countStartUp(false));
  expect(fittedTo([huge], options)).toEqual({ workers: 1 });
  expect(fittedTo([small], options)).toBe(options);
  expect(fittedTo([huge], { workers: 3 })).toEqual({ workers: 3 });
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
