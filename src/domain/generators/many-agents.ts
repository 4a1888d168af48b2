import type { JsonObject } from "../../input/field.js";
import { between, oneOf, shuffled, someOf, type Chance } from "../../math/chance.js";
import { range } from "../../math/lists.js";

type WeightStyle = (chance: Chance) => number | string;

/**
 * One style serves a whole instance. The near ties stop at the twelfth digit, so that code which
 * compares two weights as doubles is still right.
 */
const WEIGHT_STYLES: readonly WeightStyle[] = [
  () => 1,
  (chance) => between(chance, 1, 4),
  (chance) => between(chance, 100, 110),
  (chance) => between(chance, 1, 1_000),
  (chance) => between(chance, 1, 99_999) / 100,
  (chance) => `${between(chance, 1, 30)}/${between(chance, 2, 9)}`,
  (chance) => 2 ** chance.below(40),
  (chance) => 20_000_000 + chance.below(8),
  (chance) => `1.0000000${chance.below(10)}`,
  (chance) => 100_000_000_000 + chance.below(1_000),
  (chance) => `${between(chance, 1, 99)}e-12`,
];

/** `count` agents of certain weights, who spread over the elements or crowd onto a few, and may be copies. */
export function manyAgents(
  chance: Chance,
  elements: readonly string[],
  count: number,
): JsonObject[] {
  const start = chance.below(elements.length);
  const wanted = oneOf(chance, [
    elements,
    someOf(chance, elements, count),
    someOf(chance, elements, 6),
    [...elements.slice(start), ...elements.slice(0, start)].slice(0, count),
  ]);
  const turns = shuffled(chance, wanted);
  const mostOffers = oneOf(chance, [1, 1, 2, 3, 5, count <= 10 ? 12 : 3]);
  const weight = oneOf(chance, WEIGHT_STYLES);
  const generalists = oneOf(chance, [0, 0, 0, 2]);
  const copies = oneOf(chance, [1, 1, 1, 1, between(chance, 2, count)]);
  return range(Math.ceil(count / copies)).map((kind) => {
    // Taking the first element in turn leaves few unwanted, so that long circuits are contested.
    const first = turns.slice(kind % turns.length).slice(0, 1);
    const more = kind < generalists ? wanted : someOf(chance, wanted, chance.below(mostOffers));
    const weights = Object.fromEntries([...first, ...more].map((e) => [e, weight(chance)]));
    return copies === 1 ? { weights } : { count: Math.min(copies, count - kind * copies), weights };
  });
}
