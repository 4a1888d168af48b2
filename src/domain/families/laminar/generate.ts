import type { JsonObject } from "../../../input/field.js";
import { between, oneOf, shuffled, type Chance } from "../../../math/chance.js";
import { range } from "../../../math/lists.js";
import { hardGroups, someSize } from "../../generators/hard-systems.js";
import {
  elementName,
  listOf,
  MOST_ELEMENTS,
  type Arbitrary,
  type Fc,
} from "../../generators/pieces.js";

/** Intervals of shuffled elements. One that would cross an earlier one is left out. */
export function smallLaminar(fc: Fc): Arbitrary<JsonObject> {
  const interval = fc.record({
    start: fc.nat(MOST_ELEMENTS - 1),
    length: fc.constantFrom(2, 3, 3, 4, 1),
    capacity: fc.constantFrom(1, 2, 1, 2, 3, 0),
  });
  // Two full sets that compete for the whole's capacity are what takes k to 3.
  const halves = [0, 3].map((start) => ({ start, length: 3, capacity: 2 }));
  return fc
    .tuple(
      fc.shuffledSubarray(range(MOST_ELEMENTS), { minLength: MOST_ELEMENTS }),
      fc.constantFrom(2, 3, 4, 5, 6, 6, 6, 1),
      fc.constantFrom(2, 3, 3, 4, 1, MOST_ELEMENTS),
      fc.constantFrom([], [], halves),
      listOf(fc, interval, 0, 4),
    )
    .map(([order, size, rank, planted, others]) => {
      const names = order.filter((element) => element < size).map(elementName);
      const sets: { elements: string[]; capacity: number }[] = [
        { elements: names, capacity: rank },
      ];
      for (const { start, length, capacity } of [...planted, ...others]) {
        const elements = names.slice(start, start + length);
        if (elements.length > 0 && !sets.some((set) => areCrossing(set.elements, elements)))
          sets.push({ elements, capacity });
      }
      return { sets };
    });
}

function areCrossing(a: readonly string[], b: readonly string[]): boolean {
  const shared = a.filter((name) => b.includes(name)).length;
  return shared > 0 && shared < Math.min(a.length, b.length);
}

/** A balanced tree, a bushy one or a chain, in which most capacities just bind. */
/** Groups under one shared capacity, or a chain of sets around the first element. */
export function hardLaminar(chance: Chance, elements: readonly string[]): JsonObject {
  const groups = hardGroups(chance, elements);
  const isChain = chance.below(2) === 0;
  const capacity = oneOf(chance, [1, 1, 2]);
  const sets = groups.map((group, i) =>
    isChain
      ? { elements: groups.slice(0, i + 1).flat(), capacity: capacity + i }
      : { elements: group, capacity },
  );
  return {
    sets: [
      ...sets,
      {
        elements,
        capacity: oneOf(chance, [1, 2, someSize(chance, elements.length), elements.length]),
      },
    ],
  };
}

export function largeLaminar(chance: Chance, elements: readonly string[]): JsonObject {
  const sets: JsonObject[] = [];
  const cutAt = oneOf(chance, [
    (size: number) => size >> 1,
    (size: number) => between(chance, 1, size - 1),
    (size: number) => between(chance, 1, Math.min(3, size - 1)),
  ]);
  const listsOneIn = oneOf(chance, [1, 1, 2, 4]);
  /** Returns the rank that the added sets leave the members. */
  const addSetsWithin = (members: readonly string[]): number => {
    if (members.length < 2) return members.length;
    const cut = cutAt(members.length);
    const left = addSetsWithin(members.slice(0, cut));
    const right = addSetsWithin(members.slice(cut));
    const isListed = members.length === elements.length || chance.below(listsOneIn) === 0;
    if (!isListed) return left + right;
    const capacity = between(chance, Math.max(left, right), left + right);
    sets.push({ elements: members, capacity });
    return capacity;
  };
  addSetsWithin(shuffled(chance, elements));
  return { sets: sets.length > 0 ? shuffled(chance, sets) : [{ elements, capacity: 1 }] };
}

/** Sets that cover an interval of the elements, and the rank that they leave it. */
interface NestedSets {
  readonly sets: readonly JsonObject[];
  readonly rank: number;
}

/** Every laminar matroid, by its sets that constrain. Any laminar family is one of intervals in some order. */
export function* everyLaminar(size: number): Generator<JsonObject> {
  for (const loops of range(size + 1)) {
    const free = size - loops;
    const frame = [setOf(0, free, free), setOf(free, size, 0)].filter(
      ({ elements }) => elements.length > 0,
    );
    for (const { sets } of forests(0, free, Infinity)) yield { sets: [...frame, ...sets] };
  }
}

/** The ways to split an interval into lone elements and sets of a capacity below `limit`. */
function* forests(start: number, end: number, limit: number): Generator<NestedSets> {
  if (start === end) yield { sets: [], rank: 0 };
  for (let cut = start + 1; cut <= end; cut++) {
    for (const first of trees(start, cut, limit))
      for (const rest of forests(cut, end, limit))
        yield { sets: [...first.sets, ...rest.sets], rank: first.rank + rest.rank };
  }
}

function* trees(start: number, end: number, limit: number): Generator<NestedSets> {
  if (end - start === 1) yield { sets: [], rank: 1 };
  for (let capacity = 1; capacity < Math.min(limit, end - start); capacity++) {
    for (const { sets, rank } of forests(start, end, capacity))
      if (rank > capacity) yield { sets: [setOf(start, end, capacity), ...sets], rank: capacity };
  }
}

function setOf(
  start: number,
  end: number,
  capacity: number,
): { elements: string[]; capacity: number } {
  return { elements: range(end - start).map((i) => elementName(start + i)), capacity };
}
