// Containers for the inner loops of the packing simplex. Once grown, they allocate nothing.
import { withRoomFor } from "../../math/typed-arrays.js";

/** Anything smaller is rounding. */
export const NOISE = 1e-13;

/** A vector that lists its nonzeros. */
export class SparseVector {
  values = new Float64Array(0);
  indices = new Int32Array(0);
  count = 0;

  reserve(index: number): void {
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
  #placePlusOne = new Int32Array(0);

  reserve(item: number): void {
    this.items = withRoomFor(item, this.items);
    this.#placePlusOne = withRoomFor(item, this.#placePlusOne);
  }

  has(item: number): boolean {
    return this.#placePlusOne[item] !== 0;
  }

  add(item: number): void {
    if (this.#placePlusOne[item] !== 0) return;
    this.items[this.size] = item;
    this.#placePlusOne[item] = ++this.size;
  }

  /** The last item takes its place. */
  delete(item: number): void {
    const place = this.#placePlusOne[item]! - 1;
    if (place < 0) return;
    const last = this.items[--this.size]!;
    this.items[place] = last;
    this.#placePlusOne[last] = place + 1;
    this.#placePlusOne[item] = 0;
  }

  pop(): number {
    const item = this.items[--this.size]!;
    this.#placePlusOne[item] = 0;
    return item;
  }

  clear(): void {
    while (this.size > 0) this.pop();
  }
}
