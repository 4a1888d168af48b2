import { NOISE, type SparseVector } from "./vectors.js";

const BITS = 32;

/** The rows of the matrix, or its columns. A number that is given back is used again. */
class Axis {
  /** Every number in use is below this. */
  extent = 0;
  free: number[] = [];
  /** The distance in the matrix from one to the next. */
  step = 1;
  /** For each, the bits of the other axis at which it has a nonzero. */
  pattern = new Int32Array(0);
}

/**
 * A square matrix that gains and loses rows ("places") and columns ("lines"). While it is sparse it
 * knows where its nonzeros are, so that a pivot costs what it changes. Unused entries are 0.
 */
export class Inverse {
  readonly places = new Axis();
  readonly lines = new Axis();
  /** It may be turned off at any time, but on only by `clear`. */
  isSparse = true;
  #words = 0;
  #entries = new Float64Array(0);

  clear(isSparse: boolean): void {
    this.#entries.fill(0, 0, this.places.extent * this.places.step);
    for (const axis of [this.places, this.lines]) {
      axis.pattern.fill(0, 0, axis.extent * this.#words);
      axis.extent = axis.free.length = 0;
    }
    this.isSparse = isSparse;
  }

  /** Becomes a dense copy. */
  copy(source: Inverse): void {
    this.clear(false);
    if (this.#words < source.#words) this.#resize(source.#words);
    this.#copyRows(source.#entries, source.places.step, source.places.extent);
    this.places.extent = source.places.extent;
    this.lines.extent = source.lines.extent;
    this.places.free.push(...source.places.free);
    this.lines.free.push(...source.lines.free);
  }

  #copyRows(entries: Float64Array, step: number, count: number): void {
    const own = this.places.step;
    if (step === own) return this.#entries.set(entries.subarray(0, count * step));
    for (let place = 0; place < count; place++)
      this.#entries.set(entries.subarray(place * step, (place + 1) * step), place * own);
  }

  #resize(words: number): void {
    const { places, lines } = this;
    const entries = this.#entries;
    const { step } = places;
    // An odd step keeps a column's entries from sharing a few lines of the cache.
    places.step = words * BITS + 1;
    this.#entries = new Float64Array(words * BITS * places.step);
    this.#copyRows(entries, step, places.extent);
    for (const axis of [places, lines]) {
      const pattern = new Int32Array(words * BITS * words);
      for (let i = 0; i < axis.extent; i++)
        pattern.set(axis.pattern.subarray(i * this.#words, (i + 1) * this.#words), i * words);
      axis.pattern = pattern;
    }
    this.#words = words;
  }

  /** The index of a new row or column of zeros. */
  allocate(axis: Axis): number {
    if (axis.free.length > 0) return axis.free.pop()!;
    if (axis.extent === this.#words * BITS) this.#resize(Math.floor(1.25 * this.#words) + 1);
    return axis.extent++;
  }

  /** Gives back a row or column that the last update cancelled, and erases what rounding left. */
  release(axis: Axis, index: number): void {
    const isPlace = axis === this.places;
    const across = isPlace ? this.lines : this.places;
    axis.free.push(index);
    if (!this.isSparse) {
      for (let i = 0; i < across.extent; i++)
        this.#entries[index * axis.step + i * across.step] = 0;
      return;
    }
    for (let word = 0; word * BITS < across.extent; word++) {
      for (let bits = axis.pattern[index * this.#words + word]!; bits !== 0; bits &= bits - 1) {
        const other = word * BITS + lowestBit(bits);
        this.#write(isPlace ? index : other, isPlace ? other : index, 0);
      }
    }
  }

  /** A multiple of the sum of the first `count` of some rows, or of some columns. */
  sum(axis: Axis, chosen: Int32Array, count: number, factor: number, into: SparseVector): void {
    const { extent, step } = axis === this.places ? this.lines : this.places;
    const { pattern, step: ownStep } = axis;
    const entries = this.#entries;
    const words = this.#words;
    into.clear();
    for (let word = 0; word * BITS < extent; word++) {
      let bits = this.isSparse ? 0 : (-1 >>> Math.max(0, (word + 1) * BITS - extent)) | 0;
      for (let i = 0; this.isSparse && i < count; i++) bits |= pattern[chosen[i]! * words + word]!;
      for (; bits !== 0; bits &= bits - 1) {
        const index = word * BITS + lowestBit(bits);
        const first = index * step;
        let sum = 0;
        for (let i = 0; i < count; i++)
          sum += entries[(first + Math.imul(chosen[i]!, ownStep)) | 0]!;
        if (Math.abs(sum) > NOISE) into.push(index, factor * sum);
      }
    }
  }

  /** Subtracts `factor` times the outer product of two vectors. */
  subtractProduct(byPlace: SparseVector, byLine: SparseVector, factor: number): void {
    const entries = this.#entries;
    const { step } = this.places;
    const { extent } = this.lines;
    const { values, indices, count } = byLine;
    for (let i = 0; i < byPlace.count; i++) {
      const place = byPlace.indices[i]!;
      const times = factor * byPlace.values[place]!;
      const first = place * step;
      if (this.isSparse) {
        for (let j = 0; j < count; j++) {
          const line = indices[j]!;
          this.#write(place, line, entries[first + line]! - times * values[line]!);
        }
      } else if (i + 3 < byPlace.count) {
        this.#subtractFromFour(byPlace, i, factor, values);
        i += 3;
      } else
        for (let line = 0; line < extent; line++) entries[first + line]! -= times * values[line]!;
    }
  }

  /** This loop is much of the time on a dense matrix. Four rows a turn share its tests and a load. */
  #subtractFromFour(byPlace: SparseVector, at: number, factor: number, byLine: Float64Array): void {
    const entries = this.#entries;
    const { indices, values } = byPlace;
    const { step } = this.places;
    const a = indices[at]! * step;
    const b = indices[at + 1]! * step;
    const c = indices[at + 2]! * step;
    const d = indices[at + 3]! * step;
    const timesA = factor * values[indices[at]!]!;
    const timesB = factor * values[indices[at + 1]!]!;
    const timesC = factor * values[indices[at + 2]!]!;
    const timesD = factor * values[indices[at + 3]!]!;
    for (let line = 0, end = this.lines.extent; line < end; line++) {
      const value = byLine[line]!;
      entries[(a + line) | 0]! -= timesA * value;
      entries[(b + line) | 0]! -= timesB * value;
      entries[(c + line) | 0]! -= timesC * value;
      entries[(d + line) | 0]! -= timesD * value;
    }
  }

  /** Without a branch, since whether an entry cancels cannot be predicted. */
  #write(place: number, line: number, value: number): void {
    const bit = +(Math.abs(value) > NOISE);
    this.#entries[place * this.places.step + line] = value * bit;
    setBit(this.places.pattern, place * this.#words + (line >> 5), line, bit);
    setBit(this.lines.pattern, line * this.#words + (place >> 5), place, bit);
  }

  /** The product with a vector along the other axis, as a vector along `axis`. It may write 3 spare entries. */
  multiply(axis: Axis, vector: Float64Array, into: Float64Array): void {
    const entries = this.#entries;
    const { extent, step } = axis === this.places ? this.lines : this.places;
    const apart = axis.step;
    for (let index = 0; index < axis.extent; index += 4) {
      let a = 0;
      let b = 0;
      let c = 0;
      let d = 0;
      for (let i = 0, at = index * apart; i < extent; i++, at = (at + step) | 0) {
        const value = vector[i]!;
        a += value * entries[at]!;
        b += value * entries[(at + apart) | 0]!;
        c += value * entries[(at + 2 * apart) | 0]!;
        d += value * entries[(at + 3 * apart) | 0]!;
      }
      into[index] = a;
      into[index + 1] = b;
      into[index + 2] = c;
      into[index + 3] = d;
    }
  }
}

function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}

function setBit(words: Int32Array, word: number, shift: number, bit: number): void {
  words[word] = (words[word]! & ~(1 << shift)) | (bit << shift);
}
