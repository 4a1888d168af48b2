import * as fc from "fast-check";
import { expect, test } from "vitest";
import {
  expectedOptimum,
  meanOverProfiles,
  solvingCost,
} from "../dist/domain/core/expected-optimum.js";
import { buildInstance, type Instance } from "../dist/domain/families/instance.js";
import { Fraction } from "../dist/math/fraction.js";
import { exactly } from "../dist/math/interval.js";
import { range, total } from "../dist/math/lists.js";
import { everyProfile } from "../dist/domain/core/agents.js";
import { bestByBruteForce } from "./support/brute-force.js";
import { forAll } from "./support/harness.js";

const PATH = { type: "hypergraph", edges: { a: ["1"], b: ["1", "2"], c: ["2", "3"], d: ["3"] } };

const outcome = fc.record({
  odds: fc.integer({ min: 1, max: 7 }),
  weights: fc.dictionary(fc.constantFrom("a", "b", "c", "d"), fc.constantFrom(1, 2, "7/3", 50)),
});
const agent = fc.array(outcome, { minLength: 1, maxLength: 3 }).map((outcomes) => {
  const allOdds = total(outcomes.map(({ odds }) => odds));
  return { outcomes: outcomes.map(({ odds, weights }) => ({ p: `${odds}/${allOdds}`, weights })) };
});
/** Up to six agents of three kinds, in any order, so that equal ones are often apart. */
const agentsWithRepeats = fc
  .tuple(fc.tuple(agent, agent, agent), fc.array(fc.nat(2), { minLength: 1, maxLength: 6 }))
  .map(([kinds, picks]) => picks.map((pick) => kinds[pick]));

test("E[OPT] over multisets equals brute force over every ordered profile", () => {
  forAll(agentsWithRepeats, (agents) => {
    const instance = buildInstance({ system: PATH, agents });
    const terms = [...everyProfile(instance.agents)].map(({ profile, p }) =>
      p.times(bestByBruteForce(instance.system, profile)),
    );
    const { low, high } = expectedOptimum(instance, instance.agents);
    const truth = Fraction.sum(terms).toString();
    expect([low.toString(), high.toString()]).toEqual([truth, truth]);
  });
});

const THREE_OUTCOMES = [
  { p: "1/10", weights: { a: 2 } },
  { p: "1/5", weights: { a: 1 } },
  { p: "7/10", weights: {} },
];
const withAgents = (agents: object[]): Instance => buildInstance({ system: PATH, agents });

test("40 equal agents get the closed form for one item", () => {
  const instance = withAgents([{ count: 40, outcomes: THREE_OUTCOMES }]);
  const allMiss = [Fraction.of(9, 10), Fraction.of(7, 10)].map((p) => p.power(40));
  const truth = Fraction.of(2).minus(Fraction.sum(allMiss));
  expect(expectedOptimum(instance, instance.agents).low.toString()).toBe(truth.toString());
});

test("the cost counts the profiles that are solved, however equal agents are listed", () => {
  const { agents } = withAgents(
    range(10).map((i) => ({ outcomes: i % 2 ? THREE_OUTCOMES : THREE_OUTCOMES.toReversed() })),
  );
  let solved = 0;
  meanOverProfiles(agents, () => exactly(Fraction.of(solved++)));
  expect([solved, solvingCost(agents), solvingCost(agents, 3 ** 10)]).toEqual([66, 66, 3 ** 10]);
});
