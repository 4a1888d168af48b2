import { Basis, LARGEST_KERNEL } from "./basis.js";
import { Dual } from "./dual.js";
import { Prices } from "./prices.js";
import { Primal } from "./primal.js";
import { Variables } from "./variables.js";

const MOST_REPAIRS = 5;
/** Pivots are dense where they move more than this share of the basic columns. */
const DENSE = 0.25;
/** The density is judged once in this many pivots. */
const PIVOTS_JUDGED = 64;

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
  /** The pivots since the last start from nothing or from the saved optimum. Rounding grows with them. */
  pivots = 0;
  /** Whether pivots have lately moved much of the basis. A start from nothing then wastes many. */
  isDense = false;

  readonly #variables = new Variables();
  readonly #basis = new Basis(this.#variables);
  readonly #prices = new Prices(this.#variables, this.#basis);
  readonly #primal = new Primal(this.#variables, this.#basis, this.#prices);
  readonly #dual = new Dual(this.#variables, this.#basis, this.#prices);
  #saved: Saved | undefined;
  /** Set where columns have left, or what was known of the gains no longer holds. */
  #isUpset = false;
  readonly #lately = { pivots: 0, moved: 0, basic: 0 };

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
    // A larger scale makes ties of what was clear before.
    if (this.#prices.tie > tie && this.#basis.size > 0) this.#isUpset = true;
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
    this.#isUpset ||= this.#basis.size > 0;
  }

  /** Goes back to x = 0. Each column that is to be on must then be switched on again. */
  startFromNothing(): void {
    this.#basis.clear(!this.isDense);
    this.#prices.clear();
    this.#primal.clear();
    this.#dual.weight.fill(1);
    this.#isUpset = false;
    this.pivots = 0;
  }

  /** Keeps the present optimum for `startFromSaved`. */
  save(): void {
    const known = this.#variables.count;
    const basis = new Basis(this.#variables);
    const prices = new Prices(this.#variables, basis);
    basis.copy(this.#basis, known);
    prices.copy(this.#prices, known);
    this.#dual.weigh();
    this.#saved = { known, basis, prices, weight: this.#dual.weight.slice(0, known) };
  }

  /** Each column that is to be on must then be switched on again. */
  startFromSaved(): void {
    const { known, basis, prices, weight } = this.#saved!;
    this.#basis.copy(basis, known);
    this.#prices.copy(prices, known);
    this.#dual.weight.fill(1, known).set(weight);
    this.#isUpset = true;
    this.pivots = 0;
  }

  valueOf(column: number): number {
    return this.#basis.trueValue(column);
  }

  priceOf(row: number): number {
    return -this.#prices.gain(row);
  }

  /** Whether the last optimum has a rival in cost, so that the ranks or rounding chose it. */
  mayTie(): boolean {
    const { items, size } = this.#variables.on;
    return items.subarray(0, size).some((v) => !this.#basis.isBasic[v] && !this.#loses(v));
  }

  #loses(variable: number): boolean {
    return !this.#basis.isBasic[variable] && this.#prices.gain(variable) < -this.#prices.tie;
  }

  /**
   * Finds the optimum, or enough of it to know the values of the `wanted` columns. False where
   * rounding or size defeats it, and it must then start again.
   */
  solve(wanted: readonly number[]): boolean {
    const primal = this.#primal;
    const mostPivots = this.pivots + 100 + 20 * this.#variables.slacks.length;
    let repaired = this.pivots;
    if (this.#isUpset && !this.#removeColumns(mostPivots)) return false;
    for (let repairs = 0; repairs < MOST_REPAIRS;) {
      let entering = primal.enteringByCost();
      // A column that loses is 0 in every optimum, so the ranks cannot matter to it.
      if (entering < 0 && !wanted.every((column) => this.#loses(column)))
        entering = primal.enteringByRank();
      if (entering >= 0) {
        if (!primal.pivot(entering) || !this.#count(mostPivots)) return false;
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
      if (!dual.pivot(leaving) || !this.#count(mostPivots)) return false;
    this.#primal.priceAllAgain();
    this.#isUpset = false;
    return true;
  }

  /** Counts a pivot. False where it was the last that may be made. */
  #count(mostPivots: number): boolean {
    const { ratesByPlace, size, inverse } = this.#basis;
    const lately = this.#lately;
    lately.moved += ratesByPlace.count;
    lately.basic += size;
    if (++lately.pivots === PIVOTS_JUDGED) {
      this.isDense = lately.moved > DENSE * lately.basic;
      inverse.isSparse &&= !this.isDense;
      lately.pivots = 0;
      lately.moved *= 0.8;
      lately.basic *= 0.8;
    }
    return ++this.pivots <= mostPivots && size < LARGEST_KERNEL;
  }
}
