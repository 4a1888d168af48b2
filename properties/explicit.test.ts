import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { buildInstance } from "../dist/domain/families/instance.js";
import { range } from "../dist/math/lists.js";
import { satisfiesAugmentation } from "./support/definitions.js";
import { forAll } from "./support/harness.js";

const built = (fields) => buildInstance({ system: { type: "explicit", ...fields } });
const subsets = (n) => range(2 ** n).map((mask) => range(n).filter((e) => (mask >> e) & 1));
const isInside = (small, large) => small.every((e) => large.includes(e));

/** Holds a system to its definition, with the augmentation axiom by brute force. */
function expectSystem({ system, certifier }, n, isIndependent) {
  const independent = subsets(n).filter(isIndependent);
  expect(subsets(n).filter((set) => system.isIndependent(set.toReversed()))).toEqual(independent);
  const isMatroid = satisfiesAugmentation(independent);
  expect(system.isMatroid).toBe(isMatroid);
  expect(certifier.k).toBe(Math.max(1, ...independent.map(({ length }) => length)));
  return isMatroid;
}

describe("explicit", () => {
  test("by maximal sets", () => {
    const sets = (minLength, maxLength) =>
      fc.array(fc.subarray(range(4), { minLength, maxLength }), { minLength: 1, maxLength: 6 });
    const seen = new Set();
    forAll(
      fc.oneof(sets(2, 2), sets(0, 4)),
      (maximal) => {
        const instance = built({ maximal, elements: range(4) });
        seen.add(expectSystem(instance, 4, (set) => maximal.some((one) => isInside(set, one))));
      },
      200,
    );
    expect(seen.size).toBe(2);
  });

  test("by circuits, with or without a rank", () => {
    const circuit = fc.subarray(range(6), { minLength: 1, maxLength: 4 });
    const seen = new Set();
    const listing = fc.tuple(fc.array(circuit, { maxLength: 7 }), fc.constantFrom(undefined, 2, 3));
    forAll(
      listing,
      ([circuits, rank]) => {
        const isFree = (set) => !circuits.some((one) => isInside(one, set));
        fc.pre(subsets(6).some((set) => set.length === (rank ?? 0) && isFree(set)));
        const instance = built({ circuits, rank, elements: range(6) });
        seen.add(expectSystem(instance, 6, (set) => set.length <= (rank ?? 6) && isFree(set)));
      },
      400,
    );
    expect(seen.size).toBe(2);
  });

  test.each([1, 2, 3, 4])("by nonbases of rank %i", (rank) => {
    const all = subsets(6).filter(({ length }) => length === rank);
    const seen = new Set();
    const some = (maxLength) => fc.subarray(all, { maxLength });
    forAll(fc.oneof(some(4), some(all.length - 1)), (nonbases) => {
      const bases = all.filter((set) => !nonbases.includes(set));
      const instance = built({ nonbases, rank, elements: range(6) });
      seen.add(expectSystem(instance, 6, (set) => bases.some((basis) => isInside(set, basis))));
    });
    expect(seen.size).toBe(rank === 1 ? 1 : 2);
  });

  test("a binary matroid is one matroid in all three forms", () => {
    const columns = fc.array(fc.nat(15), { minLength: 7, maxLength: 7 });
    forAll(
      columns,
      (vectors) => {
        const isZero = (set) => set.length > 0 && set.reduce((sum, e) => sum ^ vectors[e], 0) === 0;
        const cycles = subsets(7).filter(isZero);
        const isFree = (set) => !cycles.some((cycle) => isInside(cycle, set));
        const circuits = cycles.filter((set) => isFree(set.slice(1)));
        const rank = Math.max(...subsets(7).map((set) => (isFree(set) ? set.length : 0)));
        const full = subsets(7).filter(({ length }) => length === rank);
        const nonbases = full.filter((set) => !isFree(set));
        for (const form of [{ circuits }, { nonbases, rank }, { maximal: full.filter(isFree) }])
          expect(expectSystem(built({ ...form, elements: range(7) }), 7, isFree)).toBe(true);
      },
      30,
    );
  });

  test("the bases are never listed", () => {
    const elements = range(200);
    const nonbases = range(10).map((i) => elements.slice(20 * i, 20 * i + 20));
    const circuits = range(50).map((i) => elements.slice(4 * i, 4 * i + 4));
    for (const [form, k] of [
      [{ nonbases, rank: 20 }, 20],
      [{ circuits }, 150],
    ] as const)
      expect(built(form)).toMatchObject({ system: { isMatroid: true }, certifier: { k } });
  });

  test.each([
    [{}, /expected maximal, or circuits, or nonbases/],
    [{ maximal: [], circuits: [] }, /circuits: maximal already gives the system/],
    [{ maximal: [], rank: 1 }, /a rank goes with/],
    [{ circuits: [[]] }, /circuits\[0\]: a circuit cannot be empty/],
    [{ circuits: [[1, 2]], elements: [1] }, /circuits\[0\]: "2" is not among the elements/],
    [{ circuits: [[1, 2]], rank: 2 }, /a rank of only 1/],
    [{ nonbases: [[1, 2]] }, /nonbases need the rank/],
    [{ nonbases: [[1, 2], [3]], rank: 2 }, /nonbases\[1\]: a nonbasis has 2 elements, not 1/],
    [{ nonbases: [[1, 2]], rank: 2 }, /no basis; .* list them all under elements/],
    [{ nonbases: [], rank: 2 }, /more than the 0 elements/],
  ])("%j is refused", (fields, message) => {
    expect(() => built(fields)).toThrow(message);
  });
});
