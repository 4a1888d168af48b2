import { oneOf, shuffled, type Chance } from "../../math/chance.js";
import { range } from "../../math/lists.js";

/** Names that trip code which parses, joins, folds or sorts them, or keys a plain object by them. */
const AWKWARD = ["a", "A", "ab", "a b", "a,b", "a-b", "1", "01", "11", "1.0", "é", "Z", "_", "😀"];
const RESERVED = ["__proto__", "constructor", "length"];

/**
 * Distinct names for the parts of a structure. Parts are numbered in the order of their names, so
 * the names decide whether that order follows the structure, opposes it or ignores it.
 */
export function randomNames(chance: Chance, count: number, prefix: string): string[] {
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
export function keyed<T>(keys: readonly string[], values: readonly T[]): Record<string, T> {
  return Object.fromEntries(keys.map((key, i) => [key, values[i]!]));
}
