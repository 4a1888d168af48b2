import { withRoomFor } from "../../math/typed-arrays.js";
import { KERNEL_CAPACITY, PERTURBATION, type Basis } from "./basis.js";
import type { Prices } from "./prices.js";
import type { Variables } from "./variables.js";
import { SmallSet } from "./vectors.js";

export const LEAST_PIVOT = 1e-7;
const LEAST_GAIN_IN_RANK = 1e-9;
/** With a sparse inverse, a pivot costs less than a look at many more candidates than this. */
const FEW_CANDIDATES = 8;
/** From this size of a dense kernel, the true lengths of the edges repay their cost. */
const SIZE_FOR_EDGES = 64;

/**
 * The primal simplex method's choice of pivots. A variable that is in none of its lists, and in no
 * row that has become cheaper, is known to have a negative gain.
 */
export class Primal {
  /** Variables to be priced, from the last to the first. */
  readonly unpriced = new SmallSet();
  /** Variables that gained in cost when they were priced. */
  readonly #candidates = new SmallSet();
  /** Variables that may tie in cost and gain in rank. */
  readonly #tied = new SmallSet();
  #tracksEdges = false;

  // By variable, for the candidates.
  #gain = new Float64Array(0);
  /** The squared length of the edge along which it would enter, or a guess at that. */
  #edge = new Float64Array(0);
  #overlaps = new Float64Array(0);
  readonly #overlapsByLine = new Float64Array(KERNEL_CAPACITY);

  constructor(
    private readonly variables: Variables,
    private readonly basis: Basis,
    private readonly prices: Prices,
  ) {}

  add(variable: number): void {
    for (const set of [this.unpriced, this.#candidates, this.#tied]) set.reserve(variable);
    this.#gain = withRoomFor(variable, this.#gain);
    this.#edge = withRoomFor(variable, this.#edge);
    this.#overlaps = withRoomFor(variable, this.#overlaps);
  }

  clear(): void {
    for (const set of [this.unpriced, this.#candidates, this.#tied]) set.clear();
  }

  priceAllAgain(): void {
    const { on } = this.variables;
    this.#candidates.clear();
    this.prices.cheaperRows.clear();
    for (let i = 0; i < on.size; i++) this.unpriced.add(on.items[i]!);
  }

  /** A variable that gains in cost, or −1. */
  enteringByCost(): number {
    const wantsEdges = !this.basis.inverse.isSparse && this.basis.size >= SIZE_FOR_EDGES;
    if (wantsEdges !== this.#tracksEdges && (wantsEdges || this.basis.size === 0)) {
      this.#tracksEdges = wantsEdges;
      while (this.#candidates.size > 0) this.unpriced.add(this.#candidates.pop());
    }
    for (;;) {
      if (this.basis.inverse.isSparse) this.#priceUntil(FEW_CANDIDATES);
      const best = this.#steepest();
      if (best >= 0) return best;
      if (this.unpriced.size === 0) this.#listCheaper();
      if (this.unpriced.size === 0) return -1;
      if (!this.basis.inverse.isSparse) this.#priceUntil(Infinity);
    }
  }

  /** Where none gains in cost: a variable that ties and gains in rank, or −1. */
  enteringByRank(): number {
    const { prices } = this;
    while (this.#tied.size > 0) {
      const variable = this.#tied.pop();
      const isTied = this.#mayEnter(variable) && prices.gain(variable) >= -prices.tie;
      if (isTied && prices.gainInRank(variable) > LEAST_GAIN_IN_RANK) return variable;
    }
    return -1;
  }

  #mayEnter(variable: number): boolean {
    return this.basis.isBasic[variable] === 0 && this.variables.on.has(variable);
  }

  #listCheaper(): void {
    const { cheaperRows } = this.prices;
    const { inRow, on } = this.variables;
    if (cheaperRows.size > 0 && !this.basis.inverse.isSparse) {
      cheaperRows.clear();
      for (let i = 0; i < on.size; i++) this.unpriced.add(on.items[i]!);
    }
    while (cheaperRows.size > 0) {
      const variables = inRow[cheaperRows.pop()]!;
      for (let i = 0; i < variables.length; i++)
        if (this.#mayEnter(variables[i]!)) this.unpriced.add(variables[i]!);
    }
  }

  #priceUntil(enough: number): void {
    const { unpriced, prices } = this;
    const candidates = this.#candidates;
    while (unpriced.size > 0 && candidates.size < enough) {
      const variable = unpriced.pop();
      if (!this.#mayEnter(variable)) continue;
      const gain = prices.gain(variable);
      this.#gain[variable] = gain;
      if (gain > prices.tie && !candidates.has(variable)) {
        candidates.add(variable);
        this.#edge[variable] = this.#edgeOf(variable);
      } else if (Math.abs(gain) <= prices.tie) this.#tied.add(variable);
    }
  }

  /** A true length counts the columns that move, and not the slacks. */
  #edgeOf(variable: number): number {
    if (!this.#tracksEdges) return 1 + this.variables.height(variable);
    this.basis.findKernelRates(variable);
    return 1 - this.variables.isSlack[variable]! + this.basis.ratesByPlace.squaredLength();
  }

  /** The candidate that gains most for the length of its edge. It drops the candidates that lose. */
  #steepest(): number {
    const { prices } = this;
    const { tie } = prices;
    const candidates = this.#candidates;
    const edges = this.#edge;
    let best = -1;
    let steepest = 0;
    for (let i = candidates.size - 1; i >= 0; i--) {
      const variable = candidates.items[i]!;
      const gain = this.#tracksEdges ? this.#gain[variable]! : prices.gain(variable);
      if (gain <= tie) {
        if (gain >= -tie) this.#tied.add(variable);
        // A loser whose edge is tracked stays, since finding its length again costs more.
        if (!this.#tracksEdges) candidates.delete(variable);
      } else if (gain * gain > steepest * edges[variable]!) {
        best = variable;
        steepest = (gain * gain) / edges[variable]!;
      }
    }
    return best;
  }

  /** Brings a variable into the basis. False where rounding hides the one that must leave. */
  pivot(entering: number): boolean {
    const { basis } = this;
    basis.findRates(entering);
    const leaving = this.#leaving();
    if (leaving < 0) return false;
    basis.findRow(leaving);
    this.#candidates.delete(entering);
    if (this.#tracksEdges) this.#updateEdges(entering, leaving);
    this.prices.pivot(entering, leaving);
    basis.pivot(entering, leaving);
    return true;
  }

  /** The basic variable that reaches 0 first, or −1. */
  #leaving(): number {
    const { value, rates } = this.basis;
    let step = Number.MAX_VALUE;
    let leaving = -1;
    for (let i = 0; i < rates.count; i++) {
      const variable = rates.indices[i]!;
      const rate = rates.values[variable]!;
      // The rarer test comes first, since a branch that is hard to predict costs more than a product.
      if (value[variable]! >= step * rate || rate <= LEAST_PIVOT) continue;
      step = value[variable]! / rate;
      leaving = variable;
    }
    return step < -PERTURBATION ? -1 : leaving;
  }

  /** Goldfarb and Reid's recurrence for the edges, and with it the candidates' gains. */
  #updateEdges(entering: number, leaving: number): void {
    const { basis, variables } = this;
    const { inverse, rowAt } = basis;
    const { rows, start } = variables;
    const candidates = this.#candidates;
    const edges = this.#edge;
    const gains = this.#gain;
    const overlaps = this.#overlaps;
    const pivotRow = basis.row.values;
    const perPivot = 1 / basis.rates.values[leaving]!;
    const gain = this.prices.gain(entering);
    const edge = 1 - variables.isSlack[entering]! + basis.ratesByPlace.squaredLength();

    inverse.multiply(inverse.lines, basis.ratesByPlace.values, this.#overlapsByLine);
    overlaps.fill(0);
    for (let line = 0; line < inverse.lines.extent; line++)
      if (rowAt[line]! >= 0) overlaps[rowAt[line]!] = this.#overlapsByLine[line]!;
    for (let at = 0; at < candidates.size; at++) {
      const variable = candidates.items[at]!;
      let share = 0;
      let overlap = 0;
      for (let i = start[variable]!, end = start[variable + 1]!; i < end; i++) {
        share += pivotRow[rows[i]!]!;
        overlap += overlaps[rows[i]!]!;
      }
      share *= perPivot;
      gains[variable]! -= gain * share;
      const length = edges[variable]! + share * (share * edge - 2 * overlap);
      edges[variable] = Math.max(length, LEAST_PIVOT);
    }
    candidates.add(leaving);
    gains[leaving] = -gain * perPivot;
    edges[leaving] = edge * perPivot * perPivot;
  }
}
