import { tieRank, type Bid, type Profile, type Weights } from "../../core/profile.js";
import type { Lottery } from "../../core/sampler.js";
import { Fraction, lcm } from "../../../math/fraction.js";
import { PackingSimplex } from "../../../solvers/lp.js";
import type { Hypergraph } from "./system.js";

/** Weights that scale to integers up to this size differ by more than the simplex method's tolerance. */
const LARGEST_SCALED_WEIGHT = 1e10;
/** The squares of these costs still fit a double. */
const COSTS = { least: 1e-140, most: 1e140 };

/** A place in the LP for one bid: a column for each of its elements. */
export interface Seat {
  readonly weights: Weights;
  readonly columns: readonly number[];
  /** What a start from nothing tries first. */
  readonly merit: number;
  /** Who has it in the profile that `round` counts. */
  agent: number;
  round: number;
  /** The agent whose ranks its columns have, or `OFF`. */
  rankedFor: number;
}

export const OFF = -1;

/** The LP of Algorithm 4 in doubles, with seats for all bids that have been seen. */
export class AuctionProgram {
  readonly simplex = new PackingSimplex();
  readonly seats: Seat[] = [];
  /** Equal bids have a seat each. */
  readonly seatsFor = new Map<Weights, Seat[]>();
  /** False once a weight is out of the range of doubles. */
  isInRange = true;
  readonly #rowOfItem = new Map<number, number>();
  #denominator = 1n;
  #top = 0;
  #sorted = 0;

  constructor(private readonly system: Hypergraph) {}

  /** Whether two sums of weights can differ by less than doubles show. */
  get isFine(): boolean {
    return this.#top * Number(this.#denominator) > LARGEST_SCALED_WEIGHT;
  }

  /** A seat that is not for one agent stands for any number of copies. */
  addSeat(weights: Weights, isForOne = true): Seat {
    // A lone offer is held to 1 by any of its items.
    const agentRow = isForOne && weights.elements.length > 1 ? [this.simplex.addRow()] : [];
    let merit = 0;
    const columns = weights.elements.map((element) => {
      const rows = agentRow.concat(this.system.bundles[element]!.map((item) => this.#rowOf(item)));
      const cost = weights.of(element).toNumber();
      this.isInRange &&= cost > COSTS.least && cost < COSTS.most;
      this.#top = Math.max(this.#top, cost);
      merit = Math.max(merit, cost / Math.sqrt(1 + rows.length));
      return this.simplex.addColumn(rows, cost);
    });
    if (weights.denominator !== this.#denominator)
      this.#denominator = lcm(this.#denominator, weights.denominator);
    const seat = { weights, columns, merit, agent: 0, round: -1, rankedFor: OFF };
    this.seats.push(seat);
    if (!this.seatsFor.get(weights)?.push(seat)) this.seatsFor.set(weights, [seat]);
    return seat;
  }

  #rowOf(item: number): number {
    if (!this.#rowOfItem.has(item)) this.#rowOfItem.set(item, this.simplex.addRow());
    return this.#rowOfItem.get(item)!;
  }

  startCold(isOn: (seat: Seat) => boolean): void {
    this.simplex.startCold();
    if (this.#sorted < this.seats.length) this.seats.sort((a, b) => a.merit - b.merit);
    this.#sorted = this.seats.length;
    this.switchTo(isOn, true);
  }

  startFromSaved(isOn: (seat: Seat) => boolean): void {
    this.simplex.startFromSaved();
    this.switchTo(isOn, true);
  }

  /** `isAfresh` after a new start of the simplex method, which must be told every seat again. */
  switchTo(isOn: (seat: Seat) => boolean, isAfresh = false): void {
    for (const seat of this.seats) {
      if (!isOn(seat)) this.#switchOff(seat);
      else if (isAfresh || seat.rankedFor !== seat.agent) this.switchOn(seat);
    }
  }

  switchOn(seat: Seat): void {
    const { columns, weights, agent } = seat;
    for (let i = 0; i < columns.length; i++)
      this.simplex.switchOn(
        columns[i]!,
        tieRank({ agent, element: weights.elements[i]! }) / 2 ** 32,
      );
    seat.rankedFor = agent;
  }

  #switchOff(seat: Seat): void {
    if (seat.rankedFor === OFF) return;
    for (let i = 0; i < seat.columns.length; i++) this.simplex.switchOff(seat.columns[i]!);
    seat.rankedFor = OFF;
  }
}

/** Whether another agent has the same weights, and wins the tie for the element. */
export function losesToCopy(profile: Profile, { agent, weights }: Bid, element: number): boolean {
  const rank = tieRank({ agent, element });
  return profile.some(
    (rival) => rival.weights === weights && tieRank({ agent: rival.agent, element }) > rank,
  );
}

/** A bid's lottery from its columns' values, unless one is too near 0 or 1 to call. */
export function lotteryOf(weights: Weights, valueAt: (i: number) => number): Lottery | undefined {
  const lottery = [];
  for (const [i, element] of weights.elements.entries()) {
    const p = roundedChance(valueAt(i));
    if (!p) return undefined;
    if (p !== Fraction.ZERO) lottery.push({ certificate: { set: [element], element }, p });
  }
  return lottery;
}

/** Undefined where rounding could decide between a certain outcome and a draw, which shifts the stream. */
function roundedChance(value: number): Fraction | undefined {
  const nearest = value < 0.5 ? 0 : 1;
  const distance = Math.abs(value - nearest);
  if (distance < 1e-9) return nearest === 0 ? Fraction.ZERO : Fraction.ONE;
  return distance < 1e-7 || !(value > 0 && value < 1) ? undefined : Fraction.ofDouble(value);
}
