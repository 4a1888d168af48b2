import { tick } from "../../runtime/deadline.js";
import { dot, subtractMultiple, sumAt, withRoomFor, type Doubles } from "./vectors.js";

const LEAST_PIVOT = 1e-7;
/** Anything smaller is rounding. */
const NOISE = 1e-13;
/** Each row's limit is raised by up to this much, so that no pivot is degenerate. */
const PERTURBATION = 1e-8;

/**
 * A feasible basis of Ax ≤ 1 in doubles, for columns of zeros and ones. It stores only the inverse
 * of its kernel, which is the basic columns on the tight rows. The lists outlive `clear`, since
 * allocating them again would cost more than a small solve.
 */
export class PackingBasis {
  rowCount = 0;
  /** The rows' slacks and the columns, numbered together as they are added. */
  variableCount = 0;
  /** The kernel's height and width. */
  size = 0;

  // By variable.
  readonly rowsOf: (readonly number[])[] = [];
  /** The place in the kernel, or −1. */
  readonly placeOf: number[] = [];

  // By row.
  readonly slackOf: number[] = [];
  readonly variablesIn: number[][] = [];
  /** The row's line of the inverse, or −1 where its slack is basic. */
  readonly #lineOf: number[] = [];
  #slack = new Float64Array(0);
  #slackRate = new Float64Array(0);
  #overlaps = new Float64Array(0);
  /** The leaving variable's row of the whole inverse, over `pivotRate`. */
  pivotRow = new Float64Array(0);

  // By place or line of the kernel.
  readonly basic: number[] = [];
  readonly tight: number[] = [];
  #value = new Float64Array(0);
  /** `inverse[line][place]` is how a basic column answers one more unit on a tight row. */
  #inverse: Doubles[] = [];
  #rate = new Float64Array(0);
  #scratch = new Float64Array(0);
  /** The places whose rate is not 0. */
  readonly #moving: number[] = [];
  movingCount = 0;
  /** How fast the leaving variable falls. */
  pivotRate = 0;
  #step = 0;

  clear(): void {
    this.rowCount = this.variableCount = this.size = 0;
  }

  addRow(): number {
    const row = this.rowCount++;
    this.#slack = withRoomFor(row, this.#slack);
    this.#slackRate = withRoomFor(row, this.#slackRate);
    this.#overlaps = withRoomFor(row, this.#overlaps);
    this.pivotRow = withRoomFor(row, this.pivotRow);
    const scatter = (row * row * 0.618033988749895 + row * Math.SQRT2) % 1;
    this.#slack[row] = 1 + PERTURBATION * (0.1 + scatter);
    this.#lineOf[row] = -1;
    this.variablesIn[row] = [];
    this.slackOf[row] = this.addVariable([row]);
    return row;
  }

  addVariable(rows: readonly number[]): number {
    this.rowsOf[this.variableCount] = rows;
    this.placeOf[this.variableCount] = -1;
    for (const row of rows) this.variablesIn[row]!.push(this.variableCount);
    return this.variableCount++;
  }

  /** The row whose slack the variable is, or −1. */
  #rowOfSlack(variable: number): number {
    const row = this.rowsOf[variable]![0]!;
    return this.slackOf[row] === variable ? row : -1;
  }

  /** A column's value with the rows' true limits. */
  valueOf(column: number): number {
    const place = this.placeOf[column]!;
    let value = 0;
    if (place >= 0)
      for (let line = 0; line < this.size; line++) value += this.#inverse[line]![place]!;
    return value;
  }

  /** Finds how fast each basic variable falls as `entering` grows. Gives the edge's squared length. */
  findRates(entering: number): number {
    tick();
    if (this.size === this.#rate.length) this.#widen();
    const { size, rowCount } = this;
    const rate = this.#rate;
    const slackRate = this.#slackRate;
    for (let place = 0; place < size; place++) rate[place] = 0;
    for (let row = 0; row < rowCount; row++) slackRate[row] = 0;
    for (const row of this.rowsOf[entering]!) {
      slackRate[row] = 1;
      if (this.#lineOf[row]! < 0) continue;
      const entries = this.#inverse[this.#lineOf[row]!]!;
      for (let place = 0; place < size; place++) rate[place]! += entries[place]!;
    }
    let squares = 1;
    this.movingCount = 0;
    for (let place = 0; place < size; place++) {
      const amount = rate[place]!;
      if (Math.abs(amount) < NOISE) {
        rate[place] = 0;
        continue;
      }
      this.#moving[this.movingCount++] = place;
      squares += amount * amount;
      const rows = this.rowsOf[this.basic[place]!]!;
      for (let i = 0; i < rows.length; i++) slackRate[rows[i]!]! -= amount;
    }
    for (let line = 0; line < size; line++) slackRate[this.tight[line]!] = 0;
    for (let row = 0; row < rowCount; row++) squares += slackRate[row]! * slackRate[row]!;
    return squares;
  }

  #widen(): void {
    this.#value = withRoomFor(this.size, this.#value);
    this.#rate = withRoomFor(this.size, this.#rate);
    this.#scratch = withRoomFor(this.size, this.#scratch);
    this.#inverse = this.#inverse.map((entries) => withRoomFor(this.size, entries));
  }

  /** The basic variable that reaches 0 first at the rates last found, or −1 if rounding hides it. */
  findLeaving(): number {
    let step = Number.MAX_VALUE;
    let leaving = -1;
    const { movingCount, rowCount } = this;
    const value = this.#value;
    const slack = this.#slack;
    const slackRate = this.#slackRate;
    for (let i = 0; i < movingCount; i++) {
      const place = this.#moving[i]!;
      const rate = this.#rate[place]!;
      if (value[place]! >= step * rate || rate <= LEAST_PIVOT) continue;
      step = value[place]! / rate;
      leaving = this.basic[place]!;
    }
    // The rarer test comes first, since a branch that is hard to predict costs more than a product.
    for (let row = 0; row < rowCount; row++) {
      const rate = slackRate[row]!;
      if (slack[row]! >= step * rate || rate <= LEAST_PIVOT) continue;
      step = slack[row]! / rate;
      leaving = this.slackOf[row]!;
    }
    if (leaving < 0 || step < -PERTURBATION) return -1;
    this.#step = step;
    this.#findPivotRow(leaving);
    return leaving;
  }

  #findPivotRow(leaving: number): void {
    const { size, pivotRow, tight } = this;
    const row = this.#rowOfSlack(leaving);
    const inverse = this.#inverse;
    const addPlace = (place: number, factor: number): void => {
      for (let line = 0; line < size; line++)
        pivotRow[tight[line]!]! += factor * inverse[line]![place]!;
    };
    pivotRow.fill(0, 0, this.rowCount);
    this.pivotRate = row < 0 ? this.#rate[this.placeOf[leaving]!]! : this.#slackRate[row]!;
    if (row < 0) return addPlace(this.placeOf[leaving]!, 1 / this.pivotRate);
    // A slack is 1 less the basic columns in its row.
    pivotRow[row] = 1 / this.pivotRate;
    for (const column of this.variablesIn[row]!)
      if (this.placeOf[column]! >= 0) addPlace(this.placeOf[column]!, -1 / this.pivotRate);
  }

  /** Adds a vector by place, times the kernel's inverse, to a vector by row. */
  addTimesInverse(byPlace: Float64Array, byRow: Float64Array): void {
    for (let line = 0; line < this.size; line++)
      byRow[this.tight[line]!]! += dot(this.#inverse[line]!, byPlace, this.size);
  }

  /** The rates last found, times the whole inverse. */
  ratesTimesInverse(): Float64Array {
    const { size } = this;
    const slackRate = this.#slackRate;
    const net = this.#scratch;
    for (let place = 0; place < size; place++)
      net[place] = this.#rate[place]! - sumAt(slackRate, this.rowsOf[this.basic[place]!]!);
    this.#overlaps.set(slackRate);
    this.addTimesInverse(net, this.#overlaps);
    return this.#overlaps;
  }

  /** Swaps the variables for which the rates and the pivot row were last found. */
  pivot(entering: number, leaving: number): void {
    const { size, pivotRow, tight } = this;
    const inverse = this.#inverse;
    const step = this.#step;
    subtractMultiple(this.#value, step, this.#rate, size);
    subtractMultiple(this.#slack, step, this.#slackRate, this.rowCount);

    // The entering variable takes the leaving column's place, or a new one at the end.
    const tightened = this.#rowOfSlack(leaving);
    const place = tightened < 0 ? this.placeOf[leaving]! : size;
    if (tightened >= 0) {
      this.#inverse[size] ??= new Float64Array(this.#rate.length);
      this.#inverse[size].fill(0, 0, size);
      this.tight[size] = tightened;
      this.#lineOf[tightened] = this.size++;
    }
    for (let line = 0; line < this.size; line++) {
      const entries = inverse[line]!;
      const share = pivotRow[tight[line]!]!;
      if (Math.abs(share) > NOISE) this.#subtractRates(entries, share, size);
      entries[place] = share;
    }
    this.placeOf[leaving] = -1;
    this.#seat(entering, place, step);
    const loosened = this.#rowOfSlack(entering);
    if (loosened >= 0) this.#release(loosened, place);
  }

  #seat(variable: number, place: number, value: number): void {
    this.basic[place] = variable;
    this.placeOf[variable] = place;
    this.#value[place] = value;
  }

  /** A row whose slack has entered leaves the kernel, with the place that the slack took. */
  #release(row: number, place: number): void {
    const inverse = this.#inverse;
    const line = this.#lineOf[row]!;
    const last = --this.size;
    this.#slack[row] = this.#value[place]!;
    [inverse[line], inverse[last]] = [inverse[last]!, inverse[line]!];
    this.tight[line] = this.tight[last]!;
    this.#lineOf[this.tight[line]] = line;
    this.#lineOf[row] = -1;
    for (let i = 0; i < last; i++) inverse[i]![place] = inverse[i]![last]!;
    this.#seat(this.basic[last]!, place, this.#value[last]!);
    this.placeOf[this.slackOf[row]!] = -1;
  }

  /** This loop is much of the time, so dense rates skip the list of moving places. */
  #subtractRates(entries: Float64Array, times: number, size: number): void {
    const rate = this.#rate;
    const moving = this.#moving;
    const count = this.movingCount;
    if (2 * count < size) {
      for (let i = 0; i < count; i++) entries[moving[i]!]! -= times * rate[moving[i]!]!;
      return;
    }
    subtractMultiple(entries, times, rate, size);
  }
}
