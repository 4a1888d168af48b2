import * as fc from "fast-check";
import { expect, test } from "vitest";
import { templateAlgorithm } from "../dist/domain/algorithms/template/algorithm.js";
import { capacityOf, FlatAgents, groupsIn } from "../dist/domain/doubles/flat-agents.js";
import { Reachable } from "../dist/domain/doubles/reachable.js";
import { stateTable } from "../dist/domain/doubles/state-table.js";
import { samplerInDoubles } from "../dist/domain/doubles/template/sampler-for.js";
import { FULL_BUDGET } from "../dist/evaluate/exact.js";
import { FAMILIES } from "../dist/domain/families/built-in.js";
import { systemArbitraryOf } from "../dist/domain/families/family.js";
import { buildInstance } from "../dist/domain/families/instance.js";
import { between, oneOf, seededChance, someOf } from "../dist/math/chance.js";
import { Fraction } from "../dist/math/fraction.js";
import { range } from "../dist/math/lists.js";
import { forAll, instances } from "./support/harness.js";

/** No two sums of weights are equal, since doubles may break ties their own way. */
function withAgents(system, seed, model) {
  const chance = seededChance("templates in doubles", seed);
  const { elements } = buildInstance({ system }).system;
  const weights = (scale) =>
    Object.fromEntries(
      someOf(chance, elements, chance.below(4)).map((name) => [
        name,
        scale * between(chance, 1e6, 3e6),
      ]),
    );
  const outcomes = (chances) =>
    chances.map((p) => ({ p, weights: weights(p === "1/1000" ? 1000 : 1) }));
  const chances = () => oneOf(chance, [[1], ["1/3", "2/3"], ["1/1000", "999/1000"]]);
  const m = between(chance, 2, 4);
  const agents =
    model === "iid"
      ? [{ count: m, outcomes: outcomes(["1/2", "1/1000", "499/1000"]) }]
      : range(m).map(() => ({ outcomes: outcomes(chances()) }));
  return buildInstance({ system, agents });
}

function expectExactValue(instance, model, template = templateAlgorithm()) {
  const { system, agents } = instance;
  const groups = groupsIn(model, agents);
  const flat = new FlatAgents(capacityOf(groups)).load(groups, (e) => e, Fraction.ONE);
  const reachable = new Reachable(
    stateTable(system, range(system.elements.length), 1e6),
    groups.length,
  );
  reachable.explore(flat);
  const evaluator = template.inDoubles(model, samplerInDoubles(instance));
  const exact = template.exactValue(instance, model, FULL_BUDGET).alg.low.toNumber();
  // The second call meets what the first left in the arrays.
  for (const _ of range(2))
    expect(Math.abs(evaluator.of(flat, reachable) - exact)).toBeLessThanOrEqual(1e-11 * exact);
  return exact;
}

test.each(FAMILIES.filter(({ name }) => name !== "matchoid"))(
  "doubles give the templates' exact values in the family $name",
  (family) => {
    const values = [];
    forAll(
      fc.tuple(systemArbitraryOf(family, fc), fc.nat()),
      ([json, seed]) => {
        for (const model of templateAlgorithm().models)
          values.push(expectExactValue(withAgents(json, seed, model), model));
      },
      family.name === "hypergraph" ? 40 : 16,
    );
    expect(values.filter((value) => value > 0).length).toBeGreaterThan(values.length / 3);
  },
);

test("and with another p, and with more certificates than one word holds", () => {
  const system = { type: "uniform", elements: range(8), rank: 4 };
  const agents = range(6).map((i) => ({ weights: { [i]: 2 ** i + 100, [i + 2]: 3 ** i } }));
  const instance = buildInstance({ system, agents }, { certifier: "canonical" });
  expect(
    expectExactValue(instance, "secretary", templateAlgorithm(Fraction.of(1, 5))),
  ).toBeGreaterThan(0);
});

test("Algorithm 6 has no sampler in doubles", () => {
  forAll(
    instances("matchoid"),
    (json) => expect(samplerInDoubles(buildInstance(json))).toBeUndefined(),
    3,
  );
});
