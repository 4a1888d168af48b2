import { PackingBasis } from "./basis.js";
import { SmallSet, subtractMultiple, sumAt, withRoomFor } from "./vectors.js";

/** A gain below this share of the largest cost counts as 0. */
const TIE = 1e-11;
const LEAST_GAIN_IN_RANK = 1e-9;
/** The inverse is dense, so past this size a sparse solver does better. */
const LARGEST_KERNEL = 1_000;
const MOST_REPAIRS = 5;
/** Where pivots move more basic columns than this on average, true edge lengths repay their cost. */
const MANY_MOVING = 50;
/** The cost of a column that is off, as a share of the largest. A harsher one takes more pivots. */
const OFF = -1e-3;
const BASIC = 0;
const UNKNOWN = -1;

/**
 * The primal simplex method in doubles, for max cx with Ax ≤ 1 over columns of zeros and ones. A
 * simulation solves thousands of programs that differ in a few columns, and a call into HiGHS costs
 * far more than the few pivots that are needed.
 *
 * Ties in cost go to the greater rank, so the optimum is unique and no warm start can change it.
 */
export class PackingSimplex {
  /** The pivots since `clear`. Rounding grows with them. */
  pivots = 0;

  readonly #basis = new PackingBasis();
  #largestCost = 0;
  /** Only these are priced. Any other loses, unless one of its rows is in `cheaperRows`. */
  readonly #candidates = new SmallSet();
  /** The rows whose price has fallen since their variables were last candidates. */
  readonly #cheaperRows = new SmallSet();
  /** The candidates before this one were priced at the last optimum. */
  #priced = 0;
  #tied: number[] = [];
  #moved = 0;
  #tracksEdges = false;

  // By variable.
  #cost = new Float64Array(0);
  #rank = new Float64Array(0);
  /** The squared length of the edge along which it would enter, or a guess at that. */
  #edge = new Float64Array(0);
  /** The gain when it was last priced, which `updateEdges` keeps up to date. */
  #lastGain = new Float64Array(0);

  // By row.
  #price = new Float64Array(0);
  #rankPrice = new Float64Array(0);

  /** Whether the last optimum has a rival in cost, so that the ranks or rounding chose it. */
  get mayTie(): boolean {
    return this.#tied.length > 0;
  }

  clear(): void {
    this.#basis.clear();
    this.#candidates.clear();
    this.#cheaperRows.clear();
    this.#tracksEdges = this.#moved > MANY_MOVING * this.pivots;
    this.#largestCost = this.#priced = this.#moved = this.pivots = 0;
  }

  addRow(): number {
    const row = this.#basis.addRow();
    this.#price = withRoomFor(row, this.#price);
    this.#rankPrice = withRoomFor(row, this.#rankPrice);
    this.#price[row] = this.#rankPrice[row] = 0;
    this.#describe(this.#basis.slackOf[row]!, 0, 0, BASIC);
    return row;
  }

  /** `rank` should be near 1. Gives the column's number. */
  addColumn(rows: readonly number[], cost: number, rank: number): number {
    const column = this.#basis.addVariable(rows);
    const isGuessed = !this.#tracksEdges || this.#basis.size === 0;
    this.#describe(column, cost, rank, isGuessed ? 1 + rows.length : UNKNOWN);
    this.#candidates.add(column);
    if (cost > this.#largestCost) this.#rescale(cost);
    return column;
  }

  /** A larger scale makes ties of what was clear before, so all is priced again. */
  #rescale(largestCost: number): void {
    this.#largestCost = largestCost;
    if (this.#basis.size === 0) return;
    for (const column of this.#basis.basic.slice(0, this.#basis.size))
      if (this.#cost[column]! < 0) this.switchOff(column);
    this.#priceAllAgain();
  }

  #describe(variable: number, cost: number, rank: number, edge: number): void {
    this.#cost = withRoomFor(variable, this.#cost);
    this.#rank = withRoomFor(variable, this.#rank);
    this.#edge = withRoomFor(variable, this.#edge);
    this.#lastGain = withRoomFor(variable, this.#lastGain);
    this.#cost[variable] = cost;
    this.#rank[variable] = rank;
    this.#edge[variable] = edge;
  }

  /** Keeps a column out of the optimum, until it is given its cost again. */
  switchOff(column: number): void {
    this.setCost(column, OFF * this.#largestCost);
  }

  setCost(column: number, cost: number): void {
    this.#cost[column] = cost;
    this.#candidates.add(column);
    this.#priced = 0;
  }

  valueOf(column: number): number {
    return this.#basis.valueOf(column);
  }

  /** Restores the optimum. False where rounding or size defeats it, and it must then be cleared. */
  solve(): boolean {
    const basis = this.#basis;
    const mostPivots = this.pivots + 100 + 20 * basis.rowCount;
    if (this.#priced === 0) this.#repairPrices();
    for (let repairs = 0; repairs < MOST_REPAIRS; repairs++) {
      const before = this.pivots;
      for (let entering = this.#entering(false); entering >= 0; entering = this.#entering(true)) {
        const isStuck = ++this.pivots > mostPivots || basis.size >= LARGEST_KERNEL;
        if (isStuck || !this.#pivot(entering)) return false;
      }
      this.#priced = this.#candidates.size;
      if (this.pivots === before || !this.#repairPrices()) return true;
    }
    return false;
  }

  /** Basic columns must gain nothing. Mends the prices where they do, and says whether it had to. */
  #repairPrices(): boolean {
    const basis = this.#basis;
    let worst = 0;
    for (let place = 0; place < basis.size; place++)
      worst = Math.max(worst, Math.abs(this.#gain(basis.basic[place]!)));
    if (worst <= 0.1 * TIE * this.#largestCost) return false;
    const errors = basis.basic.slice(0, basis.size).map((column) => this.#gain(column));
    basis.addTimesInverse(new Float64Array(errors), this.#price);
    this.#priceAllAgain();
    return true;
  }

  #priceAllAgain(): void {
    for (let row = 0; row < this.#basis.rowCount; row++) this.#cheaperRows.add(row);
    this.#priced = 0;
  }

  #gain(variable: number): number {
    return this.#cost[variable]! - sumAt(this.#price, this.#basis.rowsOf[variable]!);
  }

  #gainInRank(variable: number): number {
    return this.#rank[variable]! - sumAt(this.#rankPrice, this.#basis.rowsOf[variable]!);
  }

  /** A variable that gains in cost, or else the tied one that gains most in rank, or else −1. */
  #entering(hasPivoted: boolean): number {
    // Updated gains gather rounding, so only gains from the prices may end the search.
    let best = hasPivoted && this.#tracksEdges ? this.#steepestCandidate(true) : -1;
    if (best < 0) best = this.#steepestCandidate(false);
    if (best < 0 && this.#cheaperRows.size > 0) {
      this.#priced = this.#candidates.size;
      for (let i = 0; i < this.#cheaperRows.size; i++) {
        const variables = this.#basis.variablesIn[this.#cheaperRows.items[i]!]!;
        for (let j = 0; j < variables.length; j++) this.#candidates.add(variables[j]!);
      }
      this.#cheaperRows.clear();
      best = this.#steepestCandidate(false);
    }
    if (best >= 0) return best;
    let most = LEAST_GAIN_IN_RANK;
    for (const variable of this.#tied) {
      const gain = this.#gainInRank(variable);
      if (gain <= most) continue;
      best = variable;
      most = gain;
    }
    return best;
  }

  /** It also drops the candidates that lose clearly, and lists those that tie. */
  #steepestCandidate(trustsLastGains: boolean): number {
    const candidates = this.#candidates;
    const edges = this.#edge;
    const tie = TIE * this.#largestCost;
    if (this.#priced === 0) this.#tied = [];
    let best = -1;
    let steepest = 0;
    for (let i = candidates.size - 1; i >= this.#priced; i--) {
      const variable = candidates.items[i]!;
      const isOut = edges[variable] === BASIC || this.#cost[variable]! < 0;
      if (!isOut && !trustsLastGains) this.#lastGain[variable] = this.#gain(variable);
      const gain = this.#lastGain[variable]!;
      // A loser whose edge is tracked stays, since finding its length again costs more.
      if (isOut || (gain < -tie && !this.#tracksEdges)) {
        candidates.removeAt(i);
        if (this.#tracksEdges && edges[variable] !== BASIC) edges[variable] = UNKNOWN;
      } else if (gain > tie) {
        if (edges[variable] === UNKNOWN) edges[variable] = this.#basis.findRates(variable);
        if (gain * gain <= steepest * edges[variable]!) continue;
        best = variable;
        steepest = (gain * gain) / edges[variable]!;
      } else if (gain >= -tie) this.#tied.push(variable);
    }
    return best;
  }

  #pivot(entering: number): boolean {
    const basis = this.#basis;
    const edge = basis.findRates(entering);
    const leaving = basis.findLeaving();
    if (leaving < 0) return false;
    const { pivotRow, pivotRate } = basis;
    const gain = this.#gain(entering);
    const gainInRank = this.#gainInRank(entering);
    subtractMultiple(this.#price, -gain, pivotRow, basis.rowCount);
    subtractMultiple(this.#rankPrice, -gainInRank, pivotRow, basis.rowCount);
    if (!this.#tracksEdges) {
      for (let row = 0; row < basis.rowCount; row++)
        if (gain * pivotRow[row]! < 0) this.#cheaperRows.add(row);
    }
    if (this.#tracksEdges) this.#updateEdges(edge, gain);
    this.#lastGain[leaving] = -gain / pivotRate;
    this.#edge[entering] = BASIC;
    this.#edge[leaving] = this.#tracksEdges
      ? edge / (pivotRate * pivotRate)
      : 1 + basis.rowsOf[leaving]!.length;
    this.#candidates.add(leaving);
    this.#moved += basis.movingCount;
    this.#priced = 0;
    basis.pivot(entering, leaving);
    return true;
  }

  /** Goldfarb and Reid's recurrence, from the entering variable's edge and gain. */
  #updateEdges(enteringEdge: number, gain: number): void {
    const { rowsOf, pivotRow } = this.#basis;
    const overlaps = this.#basis.ratesTimesInverse();
    const edges = this.#edge;
    for (let at = 0; at < this.#candidates.size; at++) {
      const variable = this.#candidates.items[at]!;
      if (edges[variable] === BASIC) continue;
      const rows = rowsOf[variable]!;
      let share = 0;
      let overlap = 0;
      for (let i = 0; i < rows.length; i++) {
        share += pivotRow[rows[i]!]!;
        overlap += overlaps[rows[i]!]!;
      }
      this.#lastGain[variable]! -= gain * share;
      if (edges[variable] === UNKNOWN) continue;
      const length = edges[variable]! + share * (share * enteringEdge - 2 * overlap);
      edges[variable] = Math.max(length, 1 + share * share);
    }
  }
}
