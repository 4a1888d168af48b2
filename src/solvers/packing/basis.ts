import { withRoomFor } from "../../math/typed-arrays.js";
import { Inverse } from "./inverse.js";
import type { Variables } from "./variables.js";
import { NOISE, SparseVector } from "./vectors.js";

/** The inverse takes the square of this in memory. Past it a sparse factorisation does better. */
export const LARGEST_KERNEL = 1_000;
/** Each row's limit is raised by up to this much, so that no primal pivot is degenerate. */
export const PERTURBATION = 1e-8;

/** A pivot adds a place before it releases one, and `Inverse.multiply` writes 3 spare entries. */
export const KERNEL_CAPACITY = LARGEST_KERNEL + 8;
const NONE = -1;

/** A basis of Ax ≤ 1 in doubles. It stores only the inverse of its kernel: the basic columns on the tight rows. */
export class Basis {
  /** The kernel's height and width. */
  size = 0;
  readonly inverse = new Inverse();
  /** By place and by line of the inverse, or −1 where that is not in use. */
  readonly columnAt = new Int32Array(KERNEL_CAPACITY);
  readonly rowAt = new Int32Array(KERNEL_CAPACITY);

  // By variable.
  isBasic = new Uint8Array(0);
  value = new Float64Array(0);
  /** A basic column's place, or a tight row's line. */
  #kernelIndex = new Int32Array(0);
  #sums = new Float64Array(0);

  /** How fast each basic variable falls as the entering one grows. */
  readonly rates = new SparseVector();
  /** The leaving variable's row of the whole inverse. */
  readonly row = new SparseVector();
  /** The parts of those two that lie in the kernel. */
  readonly ratesByPlace = new SparseVector();
  readonly rowByLine = new SparseVector();
  readonly #chosen = new Int32Array(KERNEL_CAPACITY);

  constructor(private readonly variables: Variables) {
    this.ratesByPlace.reserve(KERNEL_CAPACITY);
    this.rowByLine.reserve(KERNEL_CAPACITY);
  }

  /** Makes room for a new variable, and leaves it out of the kernel. */
  add(variable: number): void {
    this.isBasic = withRoomFor(variable, this.isBasic);
    this.value = withRoomFor(variable, this.value);
    this.#kernelIndex = withRoomFor(variable, this.#kernelIndex);
    this.#sums = withRoomFor(variable, this.#sums);
    this.rates.reserve(variable);
    this.row.reserve(variable);
    if (this.variables.isSlack[variable]) this.#makeSlackBasic(variable);
  }

  #makeSlackBasic(row: number): void {
    const scatter = row * row * 0.618033988749895 + row * Math.SQRT2;
    this.value[row] = 1 + PERTURBATION * (0.1 + scatter - Math.floor(scatter));
    this.isBasic[row] = 1;
  }

  /** Goes back to x = 0. */
  clear(isSparse: boolean): void {
    this.inverse.clear(isSparse);
    this.isBasic.fill(0);
    for (const row of this.variables.slacks) this.#makeSlackBasic(row);
    this.size = 0;
  }

  /** Becomes the same as another basis, which may know fewer of the variables. */
  copy(source: Basis, known: number): void {
    if (this.isBasic.length < known) this.add(known - 1);
    this.inverse.copy(source.inverse);
    this.size = source.size;
    this.columnAt.set(source.columnAt.subarray(0, source.inverse.places.extent));
    this.rowAt.set(source.rowAt.subarray(0, source.inverse.lines.extent));
    this.isBasic.fill(0, known).set(source.isBasic.subarray(0, known));
    this.value.set(source.value.subarray(0, known));
    this.#kernelIndex.set(source.#kernelIndex.subarray(0, known));
    const { slacks } = this.variables;
    for (let i = slacks.length - 1; i >= 0 && slacks[i]! >= known; i--)
      this.#makeSlackBasic(slacks[i]!);
  }

  /** A column's value with the rows' true limits. */
  trueValue(column: number): number {
    if (!this.isBasic[column]) return 0;
    this.findRow(column);
    let value = 0;
    for (let i = 0; i < this.row.count; i++) value += this.row.values[this.row.indices[i]!]!;
    return value;
  }

  /** Finds `ratesByPlace` alone. */
  findKernelRates(entering: number): void {
    const { rows, start } = this.variables;
    let count = 0;
    for (let i = start[entering]!; i < start[entering + 1]!; i++)
      if (!this.isBasic[rows[i]!]) this.#chosen[count++] = this.#kernelIndex[rows[i]!]!;
    this.inverse.sum(this.inverse.lines, this.#chosen, count, 1, this.ratesByPlace);
  }

  findRates(entering: number): void {
    this.findKernelRates(entering);
    const { variables, rates, ratesByPlace, columnAt } = this;
    rates.clear();
    variables.addTo(this.#sums, entering, 1);
    for (let i = 0; i < ratesByPlace.count; i++) {
      const place = ratesByPlace.indices[i]!;
      rates.push(columnAt[place]!, ratesByPlace.values[place]!);
      variables.addTo(this.#sums, columnAt[place]!, -ratesByPlace.values[place]!);
    }
    if (ratesByPlace.count * variables.height(entering) > variables.slacks.length) {
      for (let i = 0; i < variables.slacks.length; i++) this.#collect(variables.slacks[i]!);
      return;
    }
    this.#collectRowsOf(entering);
    for (let i = 0; i < ratesByPlace.count; i++) this.#collectRowsOf(rates.indices[i]!);
  }

  #collectRowsOf(variable: number): void {
    const { rows, start } = this.variables;
    for (let i = start[variable]!; i < start[variable + 1]!; i++) this.#collect(rows[i]!);
  }

  #collect(row: number): void {
    const rate = this.#sums[row]!;
    this.#sums[row] = 0;
    if (this.isBasic[row] && Math.abs(rate) > NOISE) this.rates.push(row, rate);
  }

  /** Finds `row` for a basic variable. */
  findRow(variable: number): void {
    const { inverse, row, rowByLine, isBasic } = this;
    const chosen = this.#chosen;
    row.clear();
    if (this.variables.isSlack[variable]) {
      // A slack is 1 less the basic columns in its row.
      const columns = this.variables.inRow[variable]!;
      let count = 0;
      for (let i = 1; i < columns.length; i++)
        if (isBasic[columns[i]!]) chosen[count++] = this.#kernelIndex[columns[i]!]!;
      inverse.sum(inverse.places, chosen, count, -1, rowByLine);
      row.push(variable, 1);
    } else {
      chosen[0] = this.#kernelIndex[variable]!;
      inverse.sum(inverse.places, chosen, 1, 1, rowByLine);
    }
    for (let i = 0; i < rowByLine.count; i++) {
      const line = rowByLine.indices[i]!;
      row.push(this.rowAt[line]!, rowByLine.values[line]!);
    }
  }

  /** Swaps the variables for which the rates and the row were last found. */
  pivot(entering: number, leaving: number): void {
    const { inverse, rates, value } = this;
    const { isSlack } = this.variables;
    const kernelIndex = this.#kernelIndex;
    const pivotRate = rates.values[leaving]!;
    const step = value[leaving]! / pivotRate;
    for (let i = 0; i < rates.count; i++)
      value[rates.indices[i]!]! -= step * rates.values[rates.indices[i]!]!;
    value[entering] = step;

    if (isSlack[leaving]) {
      kernelIndex[leaving] = inverse.allocate(inverse.lines);
      this.rowAt[kernelIndex[leaving]] = leaving;
      this.rowByLine.push(kernelIndex[leaving], 1);
    }
    if (!isSlack[entering]) {
      kernelIndex[entering] = inverse.allocate(inverse.places);
      this.columnAt[kernelIndex[entering]] = entering;
      this.ratesByPlace.push(kernelIndex[entering], -1);
      this.size++;
    }
    inverse.subtractProduct(this.ratesByPlace, this.rowByLine, 1 / pivotRate);
    if (isSlack[entering]) {
      inverse.release(inverse.lines, kernelIndex[entering]!);
      this.rowAt[kernelIndex[entering]!] = NONE;
    }
    if (!isSlack[leaving]) {
      inverse.release(inverse.places, kernelIndex[leaving]!);
      this.columnAt[kernelIndex[leaving]!] = NONE;
      this.size--;
    }
    this.isBasic[entering] = 1;
    this.isBasic[leaving] = 0;
  }
}
