// What the inner loops of the simplex method in doubles are made of.

export type Doubles = Float64Array<ArrayBuffer>;

/** The array itself, or a longer copy if it does not reach `index`. */
export function withRoomFor(index: number, array: Doubles): Doubles {
  if (index < array.length) return array;
  const longer = new Float64Array(2 * index + 32);
  longer.set(array);
  return longer;
}

export function sumAt(values: Float64Array, indices: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < indices.length; i++) sum += values[indices[i]!]!;
  return sum;
}

/** target −= times · source. Four entries a turn, since the loop's own tests cost as much as one. */
export function subtractMultiple(
  target: Float64Array,
  times: number,
  source: Float64Array,
  length: number,
): void {
  let i = 0;
  for (; i + 3 < length; i += 4) {
    target[i]! -= times * source[i]!;
    target[i + 1]! -= times * source[i + 1]!;
    target[i + 2]! -= times * source[i + 2]!;
    target[i + 3]! -= times * source[i + 3]!;
  }
  for (; i < length; i++) target[i]! -= times * source[i]!;
}

export function dot(a: Float64Array, b: Float64Array, length: number): number {
  let even = length % 2 === 1 ? a[length - 1]! * b[length - 1]! : 0;
  let odd = 0;
  for (let i = 1; i < length; i += 2) {
    even += a[i - 1]! * b[i - 1]!;
    odd += a[i]! * b[i]!;
  }
  return even + odd;
}

/** A set of small numbers that can be read as a list. Once it has grown, it allocates nothing. */
export class SmallSet {
  size = 0;
  items = new Int32Array(32);
  #has = new Uint8Array(32);

  add(item: number): void {
    if (item >= this.#has.length) this.#widen(2 * item);
    if (this.#has[item] === 1) return;
    this.#has[item] = 1;
    this.items[this.size++] = item;
  }

  /** The last item takes its place. */
  removeAt(place: number): void {
    this.#has[this.items[place]!] = 0;
    this.items[place] = this.items[--this.size]!;
  }

  clear(): void {
    while (this.size > 0) this.removeAt(this.size - 1);
  }

  #widen(length: number): void {
    const kept = this.items.subarray(0, this.size);
    this.items = new Int32Array(length);
    this.#has = new Uint8Array(length);
    this.size = 0;
    for (const item of kept) this.add(item);
  }
}
