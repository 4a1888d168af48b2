// What the inner loops of the simplex method in doubles are made of. Once grown, they allocate nothing.
import { withRoomFor } from "../../math/typed-arrays.js";

/** Anything smaller is rounding. */
export const NOISE = 1e-13;

/** A vector that lists its nonzeros. */
export class SparseVector {
  values = new Float64Array(0);
  indices = new Int32Array(0);
  count = 0;

  reach(index: number): void {
    this.values = withRoomFor(index, this.values);
    this.indices = withRoomFor(index, this.indices);
  }

  /** The entry must have been 0. */
  push(index: number, value: number): void {
    this.values[index] = value;
    this.indices[this.count++] = index;
  }

  clear(): void {
    const { values, indices, count } = this;
    for (let i = 0; i < count; i++) values[indices[i]!] = 0;
    this.count = 0;
  }

  squaredLength(): number {
    const { values, indices, count } = this;
    let sum = 0;
    for (let i = 0; i < count; i++) sum += values[indices[i]!]! * values[indices[i]!]!;
    return sum;
  }
}

/** A set of small numbers that can be read as a list. */
export class SmallSet {
  size = 0;
  items = new Int32Array(0);
  /** One more than an item's place in the list, or 0. */
  #after = new Int32Array(0);

  reach(item: number): void {
    this.items = withRoomFor(item, this.items);
    this.#after = withRoomFor(item, this.#after);
  }

  has(item: number): boolean {
    return this.#after[item] !== 0;
  }

  add(item: number): void {
    if (this.#after[item] !== 0) return;
    this.items[this.size] = item;
    this.#after[item] = ++this.size;
  }

  /** The last item takes its place. */
  delete(item: number): void {
    const after = this.#after[item]!;
    if (after === 0) return;
    const last = this.items[--this.size]!;
    this.items[after - 1] = last;
    this.#after[last] = after;
    this.#after[item] = 0;
  }

  pop(): number {
    const item = this.items[--this.size]!;
    this.#after[item] = 0;
    return item;
  }

  clear(): void {
    while (this.size > 0) this.pop();
  }
}
