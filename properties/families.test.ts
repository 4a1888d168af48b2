import { readFileSync } from "node:fs";
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { FAMILIES } from "../dist/domain/families/built-in.js";
import { readDiagram } from "../dist/domain/families/diagram.js";
import { systemArbitraryOf } from "../dist/domain/families/family.js";
import { heads } from "../dist/domain/families/graphic/system.js";
import { buildInstance } from "../dist/domain/families/instance.js";
import { Field } from "../dist/input/field.js";
import { Fraction } from "../dist/math/fraction.js";
import { range } from "../dist/math/lists.js";
import { isPrime } from "../dist/math/primes.js";
import { optimum } from "../dist/domain/core/optimum.js";
import { offersOf } from "../dist/domain/core/profile.js";
import { solveExactly } from "../dist/solvers/lp.js";
import { greedy } from "../dist/domain/core/system.js";
import { subsets } from "./support/brute-force.js";
import { DEFINITIONS, satisfiesAugmentation } from "./support/definitions.js";
import { firstProfile, forAll, instances } from "./support/harness.js";
import { randomMatchoid } from "./support/random-instances.js";

function expectDefinition(json, isIndependent = DEFINITIONS[json.type](json)) {
  const { system } = buildInstance({ system: json });
  const wrong = subsets(range(system.elements.length)).filter(
    (set) => system.isIndependent(set) !== isIndependent(set.map((e) => system.elements[e])),
  );
  expect(wrong).toEqual([]);
  return system;
}

// These need nothing but the list, so they also check a family that has no entry in DEFINITIONS.
describe.each(FAMILIES)("$name", (family) => {
  const systems = systemArbitraryOf(family, fc);
  const read = (json) => buildInstance({ system: json }).system;

  test("has an oracle that keeps the axioms and the bounds that it claims", () => {
    forAll(systems, (json) => {
      const system = read(json);
      const all = subsets(range(system.elements.length));
      const independent = all.filter((set) => system.isIndependent(set));
      expect(independent).toContainEqual([]);
      expect(all.filter((set) => system.isIndependent(set.toReversed()))).toEqual(independent);
      const hasDependentPart = (set) =>
        set.some((_, i) => !system.isIndependent(set.toSpliced(i, 1)));
      const isTooLarge = (set) => set.length > (system.rankAtMost ?? Infinity);
      expect(independent.filter((set) => hasDependentPart(set) || isTooLarge(set))).toEqual([]);
      if (system.isMatroid) expect(satisfiesAugmentation(independent)).toBe(true);
    });
  });

  test.runIf(family.diagram)("has a diagram that a saved result can hold", () => {
    const diagramOf = (field) =>
      FAMILIES.find(({ name }) => name === field.value.type).diagram?.(field, diagramOf);
    forAll(
      systems,
      (json) => {
        const diagram = diagramOf(new Field(json));
        const saved = JSON.stringify(diagram);
        expect(readDiagram(new Field(JSON.parse(saved)))).toEqual(diagram);
        expect(read(json).elements.filter((name) => !saved.includes(`"${name}"`))).toEqual([]);
      },
      30,
    );
  });
});

test("a call of heads that is stopped halfway does not spoil the next", () => {
  const ends = [
    [0, 1],
    [2, 1],
  ];
  heads(ends, [0, 1]);
  // There is no edge 9, so this throws after edge 0 has been recorded.
  expect(() => heads(ends, [0, 9])).toThrow(TypeError);
  expect(heads(ends, [1])).toEqual(new Map([[1, 2]]));
});

test.each(Object.keys(DEFINITIONS))("the oracle of %s is its definition", (name) => {
  forAll(instances(name), ({ system }) => expectDefinition(system), 150);
});

test.each([
  {},
  { stars: 2 },
  {
    critical: [
      [
        [0, 1],
        [1, 2],
        [2, 0],
      ],
    ],
  },
  { critical: [range(5).map((i) => [i, (i + 1) % 5])] },
])(
  "on larger graphs, packings with %j match their definition, their slots and their witnesses",
  (kind) => {
    const edges = fc.array(fc.uniqueArray(fc.nat(8), { minLength: 2, maxLength: 2 }), {
      minLength: 6,
      maxLength: 13,
      size: "max",
    });
    forAll(
      edges,
      (pairs) => {
        const json = { type: "packing", edges: pairs.map((pair) => pair.map(String)), ...kind };
        const definition = DEFINITIONS.packing(json);
        const system = expectDefinition(json, definition);
        const bySlots = DEFINITIONS.transversal({ neighbors: system.neighbors });
        const allowed = new Set(definition.copies.map((copy) => copy.toSorted().join()));
        const wrong = subsets(range(system.elements.length)).filter((set) => {
          if (!system.isIndependent(set)) return bySlots(set);
          const copies = [...new Set(system.copiesFor(set).values())];
          const areCopies = copies.every((copy) =>
            allowed.has(
              copy
                .map((v) => system.elements[v])
                .toSorted()
                .join(),
            ),
          );
          return !bySlots(set) || !areCopies || new Set(copies.flat()).size < copies.flat().length;
        });
        expect(wrong).toEqual([]);
      },
      60,
    );
  },
);

test("primality agrees with trial division, and on a strong pseudoprime", () => {
  const byTrial = (n) => n > 1 && range(n).every((d) => d < 2 || n % d !== 0);
  expect(range(2000).filter((n) => isPrime(BigInt(n)) !== byTrial(n))).toEqual([]);
  expect([isPrime(3825123056546413051n), isPrime(2n ** 61n - 1n)]).toEqual([false, true]);
});

describe("matchoids", () => {
  test("have the LP value that listing every rank inequality gives", () => {
    const larger = fc.nat().map((seed) => randomMatchoid(seed, { elements: 7, agents: 6 }));
    forAll(fc.oneof(instances("matchoid"), larger), (json) => {
      const instance = buildInstance(json);
      const { offers, denominator } = offersOf(firstProfile(instance));
      const rows = [
        ...instance.agents.map((_, agent) => ({ limit: 1, has: (offer) => offer.agent === agent })),
        ...instance.system.members.flatMap((member) =>
          subsets(range(instance.system.elements.length).filter((e) => member.has(e))).map(
            (set) => ({
              limit: greedy(member, set).length,
              has: (offer) => set.includes(offer.element),
            }),
          ),
        ),
      ];
      const { x } = solveExactly({
        limits: rows.map(({ limit }) => limit),
        columns: offers.map((offer) => ({
          rows: range(rows.length).filter((i) => rows[i].has(offer)),
        })),
        objectives: [offers.map(({ worth }) => worth)],
      });
      const value = Fraction.sum(
        offers.map(({ worth }, j) => x[j].times(Fraction.of(worth, denominator))),
      );
      expect(instance.relaxation.value(firstProfile(instance))).toEqual(value);
    });
  });

  test("have the same optimum by the MIP with lazy circuits as by search", () => {
    for (const seed of range(10)) {
      const instance = buildInstance(randomMatchoid(seed, { elements: 14, agents: 9 }));
      const solve = (effort) => optimum(instance, firstProfile(instance), effort).value;
      expect(solve({ search: 0, nodes: Infinity, offers: Infinity })).toMatchObject(
        solve({ search: Infinity, nodes: 0, offers: 0 }),
      );
    }
  });
});

test("the manual has a row for every family", () => {
  const page = readFileSync(new URL("../docs/families.md", import.meta.url), "utf8");
  expect(FAMILIES.filter(({ name }) => !page.includes(`\n| \`${name}\` `))).toEqual([]);
});
