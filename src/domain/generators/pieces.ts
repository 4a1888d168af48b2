import type * as FastCheck from "fast-check";
import type { JsonObject } from "../../input/field.js";
import { seededChance, type Chance } from "../../math/chance.js";
import { randomNames } from "./names.js";

/** Generators take fast-check as an argument, so that only the commands that generate load it. */
export type Fc = typeof FastCheck;
export type Arbitrary<T> = FastCheck.Arbitrary<T>;

/** Small enough to check completely, and for a person to check on paper. */
export const MOST_ELEMENTS = 6;

/** What `build` makes from a random stream. It shrinks by its file form, not by its generator. */
export function fromChance<T>(fc: Fc, build: (chance: Chance) => T): Arbitrary<T> {
  return fc.noShrink(fc.nat()).map((seed) => build(seededChance("generated", seed)));
}

/** Makes the fields of a system with about these elements. */
export type LargeSystem = (chance: Chance, elements: readonly string[]) => JsonObject;

/** A family's generator: `small` up to the size that is checked completely, and `large` past it. */
export function bySize(
  small: (fc: Fc) => Arbitrary<JsonObject>,
  large: LargeSystem,
): (fc: Fc, size?: number) => Arbitrary<JsonObject> {
  return (fc, size = MOST_ELEMENTS) =>
    size <= MOST_ELEMENTS
      ? small(fc)
      : fromChance(fc, (chance) => large(chance, randomNames(chance, size, "e")));
}

export function elementName(index: number): string {
  return `e${index}`;
}

export function letter(index: number): string {
  return index < 26 ? String.fromCharCode(97 + index) : `z${index}`;
}

/** Names the values e0, e1, and so on. */
export function byElement<T>(values: readonly T[]): Record<string, T> {
  return Object.fromEntries(values.map((value, index) => [elementName(index), value]));
}

/** A list whose length is spread evenly, where fast-check would favour short ones. */
export function listOf<T>(fc: Fc, item: Arbitrary<T>, least: number, most: number): Arbitrary<T[]> {
  return fc.array(item, { minLength: least, maxLength: most, size: "max" });
}

/** Some of the first `pool` letters, sorted. */
export function someLetters(
  fc: Fc,
  pool: number,
  least: number,
  most: number,
): Arbitrary<string[]> {
  return fc
    .uniqueArray(fc.nat(pool - 1), { minLength: least, maxLength: most, size: "max" })
    .map((indices) => indices.map(letter).sort());
}

/** A cycle through distinct vertices in a random order, as its edges. */
export function cycle(fc: Fc, least: number, most: number): Arbitrary<string[][]> {
  return fc
    .uniqueArray(fc.nat(most), { minLength: least, maxLength: most, size: "max" })
    .map((order) =>
      order.map((vertex, i) => [letter(vertex), letter(order[(i + 1) % order.length]!)]),
    );
}

/** Edges on few vertices, where loops and parallels abound, or a long cycle with a few more. */
export function multigraph(fc: Fc): Arbitrary<string[][]> {
  const edgeOn = (vertices: number): Arbitrary<string[]> =>
    fc.tuple(fc.nat(vertices - 1), fc.nat(vertices - 1)).map((ends) => ends.map(letter));
  return fc.oneof(
    listOf(fc, edgeOn(4), 1, MOST_ELEMENTS),
    listOf(fc, someLetters(fc, 5, 2, 2), 2, MOST_ELEMENTS),
    fc
      .tuple(cycle(fc, 3, MOST_ELEMENTS), listOf(fc, edgeOn(5), 0, 2))
      .map(([ring, more]) => [...ring, ...more].slice(0, MOST_ELEMENTS)),
  );
}
