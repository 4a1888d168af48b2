import { elementName } from "../../generators/pieces.js";
import type { JsonObject } from "../../../input/field.js";
import { range } from "../../../math/lists.js";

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

/** The ways to part an interval into lone elements and sets of a capacity below `limit`. */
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
