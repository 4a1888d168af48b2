import { withRoomFor } from "../../math/typed-arrays.js";
import { KERNEL_CAPACITY, PERTURBATION, type Basis } from "./basis.js";
import type { Prices } from "./prices.js";
import { LEAST_PIVOT } from "./primal.js";
import type { Variables } from "./variables.js";
import { SmallSet } from "./vectors.js";

/** A value this far below 0 is not rounding. */
const INFEASIBLE = 1e-4 * PERTURBATION;

/**
 * The dual simplex method, which drives the columns that were switched off out of the basis. It
 * ignores columns that gain, and leaves them and the ranks to the primal method.
 */
export class Dual {
  /** By basic variable: the squared length of its row of the inverse, or a guess at that. */
  weight = new Float64Array(0);

  readonly #candidates = new SmallSet();
  // By variable.
  #gain = new Float64Array(0);
  #share = new Float64Array(0);
  #overlaps = new Float64Array(0);
  readonly #overlapsByPlace = new Float64Array(KERNEL_CAPACITY);

  constructor(
    private readonly variables: Variables,
    private readonly basis: Basis,
    private readonly prices: Prices,
  ) {}

  add(variable: number): void {
    this.#candidates.reserve(variable);
    this.weight = withRoomFor(variable, this.weight);
    this.#gain = withRoomFor(variable, this.#gain);
    this.#share = withRoomFor(variable, this.#share);
    this.#overlaps = withRoomFor(variable, this.#overlaps);
    this.weight[variable] = 1;
  }

  /** The primal method does not update the weights. */
  recomputeWeights(): void {
    for (let variable = 0; variable < this.variables.count; variable++) {
      if (!this.basis.isBasic[variable]) continue;
      this.basis.findRow(variable);
      this.weight[variable] = this.basis.row.squaredLength();
    }
  }

  /** Lists the variables that may enter. */
  begin(): void {
    const { on, isSlack } = this.variables;
    const { prices, basis } = this;
    this.#candidates.clear();
    for (let i = 0; i < on.size; i++) {
      const variable = on.items[i]!;
      if (basis.isBasic[variable]) continue;
      const gain = prices.gain(variable);
      this.#gain[variable] = Math.min(0, gain);
      if (isSlack[variable] || gain <= prices.tie) this.#candidates.add(variable);
    }
  }

  /** The basic variable that is furthest out of bounds for its weight, or −1. */
  leaving(): number {
    const { isBasic, value, columnAt, inverse } = this.basis;
    const { slacks, on } = this.variables;
    const { weight } = this;
    const places = inverse.places.extent;
    let leaving = -1;
    let worst = 0;
    // The kernel's columns from the last, and then the slacks.
    for (let i = 0; i < places + slacks.length; i++) {
      const variable = i < places ? columnAt[places - 1 - i]! : slacks[i - places]!;
      if (variable < 0) continue;
      const excess = on.has(variable)
        ? -value[variable]!
        : Math.abs(value[variable]!) + PERTURBATION;
      if (excess <= INFEASIBLE || !isBasic[variable]) continue;
      if (excess * excess <= worst * weight[variable]!) continue;
      worst = (excess * excess) / weight[variable]!;
      leaving = variable;
    }
    return leaving;
  }

  /** Takes a variable out of the basis. False where rounding hides the one that must enter. */
  pivot(leaving: number): boolean {
    const { basis, variables } = this;
    const candidates = this.#candidates;
    const gains = this.#gain;
    const shares = this.#share;
    basis.findRow(leaving);
    for (let i = 0; i < candidates.size; i++)
      shares[candidates.items[i]!] = variables.times(basis.row.values, candidates.items[i]!);
    // A column that is off at the value 0 can leave in either direction.
    const direction = basis.value[leaving]! < -INFEASIBLE ? -1 : 1;
    let entering = this.#entering(direction);
    if (entering < 0 && Math.abs(basis.value[leaving]!) <= INFEASIBLE)
      entering = this.#entering(-1);
    if (entering < 0) return false;

    const step = gains[entering]! / shares[entering]!;
    candidates.delete(entering);
    for (let i = 0; i < candidates.size; i++)
      gains[candidates.items[i]!]! -= step * shares[candidates.items[i]!]!;
    gains[leaving] = -step;
    if (variables.on.has(leaving)) candidates.add(leaving);
    basis.findRates(entering);
    if (!basis.inverse.isSparse) this.#updateWeights(entering, leaving);
    this.prices.pivot(entering, leaving);
    basis.pivot(entering, leaving);
    return true;
  }

  /** The candidate whose gain reaches 0 first. Of near equals, it is the one with the larger pivot. */
  #entering(direction: number): number {
    const { items, size } = this.#candidates;
    const { tie } = this.prices;
    const gains = this.#gain;
    const shares = this.#share;
    let step = Number.MAX_VALUE;
    let entering = -1;
    for (let i = 0; i < size; i++) {
      const share = direction * shares[items[i]!]!;
      const loss = Math.max(0, -gains[items[i]!]!) + tie;
      if (loss >= step * share) continue;
      if (share <= LEAST_PIVOT) continue;
      step = loss / share;
      entering = items[i]!;
    }
    return entering;
  }

  /** Forrest and Goldfarb's recurrence for the steepest edge. */
  #updateWeights(entering: number, leaving: number): void {
    const { basis, variables, weight } = this;
    const { inverse, columnAt, rates } = basis;
    const overlaps = this.#overlaps;
    inverse.multiply(inverse.places, basis.rowByLine.values, this.#overlapsByPlace);
    for (let i = 0; i < rates.count; i++) overlaps[rates.indices[i]!] = 0;
    for (let place = 0; place < inverse.places.extent; place++) {
      const overlap = this.#overlapsByPlace[place]!;
      if (columnAt[place]! < 0) continue;
      overlaps[columnAt[place]!] = overlap;
      if (overlap !== 0) variables.addTo(overlaps, columnAt[place]!, -overlap);
    }
    const own = basis.row.squaredLength();
    const perPivot = 1 / rates.values[leaving]!;
    for (let i = 0; i < rates.count; i++) {
      const variable = rates.indices[i]!;
      const share = rates.values[variable]! * perPivot;
      const length = weight[variable]! + share * (share * own - 2 * overlaps[variable]!);
      weight[variable] = Math.max(length, LEAST_PIVOT);
    }
    weight[entering] = own * perPivot * perPivot;
  }
}
