import { Basis, LARGEST_KERNEL } from "./basis.js";
import { Dual } from "./dual.js";
import { Prices } from "./prices.js";
import { Primal } from "./primal.js";
import { Variables } from "./variables.js";

const MOST_REPAIRS = 5;
/** Pivots are dense where they move more than this share of the basic columns. */
const DENSE_SHARE = 0.25;
/** The density is judged once in this many pivots. */
const DENSITY_INTERVAL = 64;

/** An optimum to come back to, for the first `known` variables. */
interface Saved {
  readonly known: number;
  readonly basis: Basis;
  readonly prices: Prices;
  readonly weight: Float64Array;
}

/**
 * The simplex method in doubles, for max cx with Ax ≤ 1 over columns of zeros and ones. A simulation
 * solves thousands of programs that differ in which columns are on, and a call into HiGHS costs far
 * more than the few pivots that are needed.
 *
 * Ties in cost go to the greater rank, so the optimum is unique and no warm start can change it.
 */
export class PackingSimplex {
  /** The pivots since the last cold start or saved optimum. Rounding grows with them. */
  pivots = 0;
  /** Whether pivots have lately moved much of the basis. A cold start then wastes many. */
  isDense = false;

  readonly #variables = new Variables();
  readonly #basis = new Basis(this.#variables);
  readonly #prices = new Prices(this.#variables, this.#basis);
  readonly #primal = new Primal(this.#variables, this.#basis, this.#prices);
  readonly #dual = new Dual(this.#variables, this.#basis, this.#prices);
  #saved: Saved | undefined;
  /** Set when columns were switched off, or the known gains may be out of date. */
  #needsDualPhase = false;
  readonly #recent = { pivots: 0, moved: 0, basic: 0 };

  addRow(): number {
    return this.#add(this.#variables.addSlack(), 0);
  }

  /** Gives the new column's number. It starts out off. */
  addColumn(rows: readonly number[], cost: number): number {
    return this.#add(this.#variables.addColumn(rows), cost);
  }

  #add(variable: number, cost: number): number {
    const { tie } = this.#prices;
    this.#basis.add(variable);
    this.#prices.add(variable, cost);
    this.#primal.add(variable);
    this.#dual.add(variable);
    // A larger cost widens the tolerance, so earlier gains may now count as ties.
    if (this.#prices.tie > tie && this.#basis.size > 0) this.#needsDualPhase = true;
    return variable;
  }

  /** `rank` should be near 1. Columns are tried from the last that was switched on. */
  switchOn(column: number, rank: number): void {
    this.#variables.on.add(column);
    this.#prices.setRank(column, rank);
    this.#primal.unpriced.add(column);
  }

  switchOff(column: number): void {
    this.#variables.on.delete(column);
    this.#needsDualPhase ||= this.#basis.size > 0;
  }

  /** Goes back to x = 0. Each column that is to be on must then be switched on again. */
  startCold(): void {
    this.#basis.clear(!this.isDense);
    this.#prices.clear();
    this.#primal.clear();
    this.#dual.weight.fill(1);
    this.#needsDualPhase = false;
    this.pivots = 0;
  }

  /** Keeps the present optimum for `startFromSaved`. */
  save(): void {
    const known = this.#variables.count;
    const basis = new Basis(this.#variables);
    const prices = new Prices(this.#variables, basis);
    basis.copy(this.#basis, known);
    prices.copy(this.#prices, known);
    this.#dual.recomputeWeights();
    this.#saved = { known, basis, prices, weight: this.#dual.weight.slice(0, known) };
  }

  /** Each column that is to be on must then be switched on again. */
  startFromSaved(): void {
    const { known, basis, prices, weight } = this.#saved!;
    this.#basis.copy(basis, known);
    this.#prices.copy(prices, known);
    this.#dual.weight.fill(1, known).set(weight);
    this.#needsDualPhase = true;
    this.pivots = 0;
  }

  valueOf(column: number): number {
    return this.#basis.trueValue(column);
  }

  priceOf(row: number): number {
    return -this.#prices.gain(row);
  }

  /** Whether another vertex may have the same cost, so that the ranks or rounding chose this one. */
  mayTie(): boolean {
    const { items, size } = this.#variables.on;
    return items
      .subarray(0, size)
      .some((v) => !this.#basis.isBasic[v] && !this.#hasNegativeGain(v));
  }

  #hasNegativeGain(variable: number): boolean {
    return !this.#basis.isBasic[variable] && this.#prices.gain(variable) < -this.#prices.tie;
  }

  /**
   * Finds the optimum, or enough of it to know the values of the `wanted` columns. False where
   * rounding or the size limit stops it. The caller must then restart it.
   */
  solve(wanted: readonly number[]): boolean {
    const primal = this.#primal;
    const mostPivots = this.pivots + 100 + 20 * this.#variables.slacks.length;
    let repaired = this.pivots;
    if (this.#needsDualPhase && !this.#removeColumns(mostPivots)) return false;
    for (let repairs = 0; repairs < MOST_REPAIRS;) {
      let entering = primal.enteringByCost();
      // A column that loses is 0 in every optimum, so the ranks cannot matter to it.
      if (entering < 0 && !wanted.every((column) => this.#hasNegativeGain(column)))
        entering = primal.enteringByRank();
      if (entering >= 0) {
        if (!primal.pivot(entering) || !this.#countPivot(mostPivots)) return false;
        continue;
      }
      if (this.pivots === repaired || !this.#prices.repair()) return true;
      primal.priceAllAgain();
      repaired = this.pivots;
      repairs++;
    }
    return false;
  }

  #removeColumns(mostPivots: number): boolean {
    const dual = this.#dual;
    let leaving = dual.leaving();
    if (leaving >= 0) dual.begin();
    for (; leaving >= 0; leaving = dual.leaving())
      if (!dual.pivot(leaving) || !this.#countPivot(mostPivots)) return false;
    this.#primal.priceAllAgain();
    this.#needsDualPhase = false;
    return true;
  }

  /** False once the pivots or the kernel reach their limit. */
  #countPivot(mostPivots: number): boolean {
    const { ratesByPlace, size, inverse } = this.#basis;
    const recent = this.#recent;
    recent.moved += ratesByPlace.count;
    recent.basic += size;
    if (++recent.pivots === DENSITY_INTERVAL) {
      this.isDense = recent.moved > DENSE_SHARE * recent.basic;
      inverse.isSparse &&= !this.isDense;
      recent.pivots = 0;
      recent.moved *= 0.8;
      recent.basic *= 0.8;
    }
    return ++this.pivots <= mostPivots && size < LARGEST_KERNEL;
  }
}
