import type * as FastCheck from "fast-check";
import type { JsonObject } from "../../input/field.js";
import { oneOf, seededChance, shuffled, type Chance } from "../../math/chance.js";
import { range } from "../../math/lists.js";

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
type LargeSystem = (chance: Chance, elements: readonly string[]) => JsonObject;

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

/** Names that trip code which parses, joins, folds or sorts them, or keys a plain object by them. */
const AWKWARD = ["a", "A", "ab", "a b", "a,b", "a-b", "1", "01", "11", "1.0", "é", "Z", "_", "😀"];
const RESERVED = ["__proto__", "constructor", "length"];

/**
 * Distinct names for the parts of a structure. Parts are numbered in the order of their names, so
 * the names decide whether that order follows the structure, opposes it or ignores it.
 */
function randomNames(chance: Chance, count: number, prefix: string): string[] {
  const padded = range(count).map((i) => `${prefix}${String(i).padStart(3, "0")}`);
  const styles = [
    () => padded,
    () => padded.toReversed(),
    () => shuffled(chance, padded),
    () => shuffled(chance, padded),
    () => range(count).map((i) => `${prefix}${i}`),
    () => shuffled(chance, range(count).map(String)),
    () => {
      const unusual = shuffled(chance, [...AWKWARD, ...RESERVED]);
      return shuffled(chance, [...unusual, ...padded].slice(0, count));
    },
  ];
  return oneOf(chance, styles)();
}

/** Lists of numbers as lists of names, with one name for each number. */
export function withRandomNames(
  chance: Chance,
  lists: readonly (readonly number[])[],
  prefix: string,
): string[][] {
  const names = randomNames(chance, Math.max(0, ...lists.flat()) + 1, prefix);
  return lists.map((list) => list.map((number) => names[number]!));
}

/** The object with these keys and these values. */
export function zipObject<T>(keys: readonly string[], values: readonly T[]): Record<string, T> {
  return Object.fromEntries(keys.map((key, i) => [key, values[i]!]));
}
