import { withRoomFor } from "../../math/typed-arrays.js";
import type { Basis } from "./basis.js";
import type { Variables } from "./variables.js";
import { SmallSet } from "./vectors.js";

/** A gain below this share of the largest cost counts as 0. */
const TIE = 1e-11;

/** The two objectives, cost and then rank, and the rows' prices in each at the present basis. */
export class Prices {
  /** Gains in cost up to this size are ties. */
  tie = 0;
  /** The rows whose price has fallen since their variables were last priced. */
  readonly cheaperRows = new SmallSet();

  // By variable.
  cost = new Float64Array(0);
  #rank = new Float64Array(0);
  #price = new Float64Array(0);
  #rankPrice = new Float64Array(0);

  constructor(
    private readonly variables: Variables,
    private readonly basis: Basis,
  ) {}

  add(variable: number, cost: number): void {
    this.cost = withRoomFor(variable, this.cost);
    this.#rank = withRoomFor(variable, this.#rank);
    this.#price = withRoomFor(variable, this.#price);
    this.#rankPrice = withRoomFor(variable, this.#rankPrice);
    this.cheaperRows.reserve(variable);
    this.cost[variable] = cost;
    this.tie = Math.max(this.tie, TIE * cost);
  }

  clear(): void {
    this.#price.fill(0);
    this.#rankPrice.fill(0);
    this.cheaperRows.clear();
  }

  /** Takes the prices of another basis, and the ranks that they were made for. */
  copy(source: Prices, known: number): void {
    if (this.cost.length < known) this.add(known - 1, 0);
    this.#rank.set(source.#rank.subarray(0, known));
    this.#price.fill(0, known).set(source.#price.subarray(0, known));
    this.#rankPrice.fill(0, known).set(source.#rankPrice.subarray(0, known));
  }

  /** The reduced cost. */
  gain(variable: number): number {
    return this.cost[variable]! - this.variables.times(this.#price, variable);
  }

  gainInRank(variable: number): number {
    return this.#rank[variable]! - this.variables.times(this.#rankPrice, variable);
  }

  setRank(column: number, rank: number): void {
    const rise = rank - this.#rank[column]!;
    this.#rank[column] = rank;
    if (rise === 0 || !this.basis.isBasic[column]) return;
    this.basis.findRow(column);
    this.#addRow(0, rise);
  }

  /** Before a pivot: moves the prices until the entering variable gains nothing. */
  pivot(entering: number, leaving: number): void {
    const pivotRate = this.basis.rates.values[leaving]!;
    this.#addRow(this.gain(entering) / pivotRate, this.gainInRank(entering) / pivotRate);
  }

  /** Adds multiples of the basis's last row. */
  #addRow(toPrice: number, toRankPrice: number): void {
    const { indices, values, count } = this.basis.row;
    const { tie, cheaperRows } = this;
    const price = this.#price;
    const rankPrice = this.#rankPrice;
    for (let i = 0; i < count; i++) {
      const row = indices[i]!;
      const rise = toPrice * values[row]!;
      const riseInRank = toRankPrice * values[row]!;
      price[row]! += rise;
      rankPrice[row]! += riseInRank;
      if (rise < 0 || (rise <= 2 * tie && riseInRank < 0)) cheaperRows.add(row);
    }
  }

  /** Corrects the prices where rounding has given a basic column a gain. True if it had to. */
  repair(): boolean {
    const { basis } = this;
    let wasWrong = false;
    for (let place = 0; place < basis.inverse.places.extent; place++) {
      const column = basis.columnAt[place]!;
      if (column < 0 || Math.abs(this.gain(column)) <= 0.1 * this.tie) continue;
      basis.findRow(column);
      this.#addRow(this.gain(column), this.gainInRank(column));
      wasWrong = true;
    }
    return wasWrong;
  }
}
