import type { JsonObject } from "../../input/field.js";
import { listOf, MOST_ELEMENTS, type Arbitrary, type Fc } from "./pieces.js";

/**
 * Agents as a function of a system's elements. Elements are picked by number, modulo however many there turn
 * out to be, so that the system and the agents shrink apart and stay valid together.
 */
type AgentsDraft = (elements: readonly string[]) => JsonObject[];

type WeightDraft = number | string;
type WeightsDraft = (elements: readonly string[]) => Record<string, WeightDraft>;

const PICKS = 60;

/** Small integers give many ties and zeros. Near-equal ones make LP optima fractional. */
function weightArbitrary(fc: Fc): Arbitrary<WeightDraft> {
  return fc.oneof(
    { weight: 4, arbitrary: fc.constantFrom(1, 2, 3, 0) },
    { weight: 3, arbitrary: fc.integer({ min: 10, max: 14 }) },
    {
      weight: 1,
      arbitrary: fc
        .tuple(fc.integer({ min: 1, max: 20 }), fc.integer({ min: 2, max: 7 }))
        .map(([n, d]) => `${n}/${d}`),
    },
    {
      weight: 1,
      arbitrary: fc
        .tuple(fc.integer({ min: 1, max: 9 }), fc.integer({ min: -24, max: 24 }))
        .map(([n, e]) => `${n}e${e}`),
    },
  );
}

function pick(elements: readonly string[], number: number): string[] {
  return elements.length === 0 ? [] : [elements[number % elements.length]!];
}

function someWeights(fc: Fc, most: number): Arbitrary<WeightsDraft> {
  return listOf(fc, fc.tuple(fc.nat(PICKS - 1), weightArbitrary(fc)), 1, most).map(
    (entries) => (elements) =>
      Object.fromEntries(
        entries.flatMap(([number, w]) => pick(elements, number).map((name) => [name, w])),
      ),
  );
}

/** One element worth far more than all else. */
function prize(number: number, digits: number): WeightsDraft {
  return (elements) =>
    Object.fromEntries(pick(elements, number).map((name) => [name, `1e${digits}`]));
}

/** An agent's outcomes: certain, a fair or biased toss, or a rare outcome that is huge. */
function distribution(
  fc: Fc,
  weights: Arbitrary<WeightsDraft>,
): Arbitrary<(elements: readonly string[]) => JsonObject> {
  const either =
    (odds: number, first: WeightsDraft, second: WeightsDraft) =>
    (elements: readonly string[]): JsonObject => ({
      outcomes: [
        { p: `1/${odds}`, weights: first(elements) },
        { p: `${odds - 1}/${odds}`, weights: second(elements) },
      ],
    });
  return fc.oneof(
    {
      weight: 3,
      arbitrary: weights.map((draft) => (elements: readonly string[]) => ({
        weights: draft(elements),
      })),
    },
    {
      weight: 1,
      arbitrary: fc
        .tuple(fc.integer({ min: 2, max: 5 }), weights, weights)
        .map((parts) => either(...parts)),
    },
    {
      weight: 1,
      arbitrary: fc
        .tuple(fc.integer({ min: 1, max: 6 }), fc.nat(PICKS - 1), weights)
        .map(([digits, number, usual]) => either(10 ** digits, prize(number, 3 * digits), usual)),
    },
  );
}

/** A few unrelated agents. */
function assorted(fc: Fc, most: number): Arbitrary<AgentsDraft> {
  return listOf(fc, distribution(fc, someWeights(fc, 3)), 1, most).map(
    (agents) => (elements) => agents.map((agent) => agent(elements)),
  );
}

/** Single-minded rivals of nearly equal weight, one for each element in turn. */
function rivals(fc: Fc, most: number): Arbitrary<AgentsDraft> {
  return listOf(fc, fc.integer({ min: 10, max: 12 }), Math.max(2, most - 2), most).map(
    (worths) => (elements) =>
      worths.map((worth, i) => ({
        weights: Object.fromEntries(pick(elements, i).map((name) => [name, worth])),
      })),
  );
}

/**
 * Agents who want every element, at one scale. A best choice then often stands in another's way,
 * and a tiny or huge scale shows up any fixed tolerance.
 */
function generalists(fc: Fc, most: number): Arbitrary<AgentsDraft> {
  const worths = listOf(fc, fc.integer({ min: 1, max: 20 }), MOST_ELEMENTS, MOST_ELEMENTS);
  return fc.tuple(listOf(fc, worths, 2, most), fc.constantFrom(0, -20, 20)).map(
    ([rows, exponent]) =>
      (elements) =>
        rows.map((row) => ({
          weights: Object.fromEntries(
            elements.map((name, i) => {
              const worth = row[i % row.length]!;
              return [name, exponent === 0 ? worth : `${worth}e${exponent}`];
            }),
          ),
        })),
  );
}

/**
 * A crowd that would take nearly anything, and a prize that it gets in the way of. Unrelated agents
 * lie far above the bounds, and this is the kind of instance that comes near them.
 */
function crowd(fc: Fc, most: number, isIid: boolean): Arbitrary<AgentsDraft> {
  // Too short a learning phase costs nothing until the crowd is large, so the largest is common.
  const sizes = fc
    .integer({ min: 2, max: isIid ? most : 2 * most })
    .map((size) => Math.min(size, most));
  // Where a system has a planted, contested element, it comes first.
  const prizes = fc.oneof(fc.constant(0), fc.nat(PICKS - 1));
  return fc
    .tuple(sizes, prizes, fc.boolean(), fc.boolean())
    .map(([size, number, rarePrize, wantsPrize]) => (elements) => {
      const wanted = elements.filter(
        (name) => wantsPrize || elements.length === 1 || name !== pick(elements, number)[0],
      );
      const weightsOf = (i: number): Record<string, number> =>
        Object.fromEntries(wanted.map((name, j) => [name, (10 + j) * 2 ** i]));
      const huge = prize(number, 15)(elements);
      const gamble = (usual: JsonObject): JsonObject[] => [
        { p: "1/10000", weights: huge },
        { p: "9999/10000", weights: usual },
      ];
      if (isIid) return [{ count: size, outcomes: gamble(weightsOf(0)) }];
      const members = Array.from({ length: size - 1 }, (_, i) => ({ weights: weightsOf(i) }));
      return [...members, rarePrize ? { outcomes: gamble({}) } : { weights: huge }];
    });
}

/** Agents few enough for exact evaluation. In `iid` that allows fewer kinds of outcome. */
export function agentsDraft(fc: Fc, isIid = false): Arbitrary<AgentsDraft> {
  const copies = fc
    .tuple(distribution(fc, someWeights(fc, 4)), fc.integer({ min: 1, max: 4 }))
    .map(([agent, count]): AgentsDraft => (elements) => [{ count, ...agent(elements) }]);
  return fc.oneof(
    { weight: 4, arbitrary: assorted(fc, isIid ? 3 : 4) },
    { weight: isIid ? 2 : 3, arbitrary: rivals(fc, isIid ? 3 : 5) },
    { weight: 2, arbitrary: generalists(fc, isIid ? 2 : 3) },
    { weight: isIid ? 2 : 1, arbitrary: copies },
    { weight: isIid ? 2 : 3, arbitrary: crowd(fc, 5, isIid) },
  );
}
