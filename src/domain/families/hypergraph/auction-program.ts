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
export interface BidSlot {
  readonly weights: Weights;
  readonly columns: readonly number[];
  /** A cold start tries the slots of higher priority first. */
  readonly priority: number;
  /** Its agent, in the last profile that used it. */
  agent: number;
  /** The number of that profile. */
  round: number;
  /** The agent whose ranks its columns have, or `OFF`. */
  rankedFor: number;
}

export const OFF = -1;

/** The LP of Algorithm 4 in doubles, with slots for all bids that have been seen. */
export class AuctionProgram {
  readonly simplex = new PackingSimplex();
  readonly slots: BidSlot[] = [];
  /** Equal bids have a slot each. */
  readonly slotsFor = new Map<Weights, BidSlot[]>();
  /** False once a weight is out of the range of doubles. */
  isInRange = true;
  readonly #rowOfItem = new Map<number, number>();
  #denominator = 1n;
  #largestCost = 0;
  #sortedSlots = 0;

  constructor(private readonly system: Hypergraph) {}

  /** Whether two sums of weights can differ by less than doubles show. */
  get hasFineWeights(): boolean {
    return this.#largestCost * Number(this.#denominator) > LARGEST_SCALED_WEIGHT;
  }

  /** A slot that is not for one agent stands for any number of copies. */
  addSlot(weights: Weights, isForOneAgent = true): BidSlot {
    // A lone offer is held to 1 by any of its items.
    const agentRow = isForOneAgent && weights.elements.length > 1 ? [this.simplex.addRow()] : [];
    let priority = 0;
    const columns = weights.elements.map((element) => {
      const rows = agentRow.concat(this.system.bundles[element]!.map((item) => this.#rowOf(item)));
      const cost = weights.of(element).toNumber();
      this.isInRange &&= cost > COSTS.least && cost < COSTS.most;
      this.#largestCost = Math.max(this.#largestCost, cost);
      priority = Math.max(priority, cost / Math.sqrt(1 + rows.length));
      return this.simplex.addColumn(rows, cost);
    });
    if (weights.denominator !== this.#denominator)
      this.#denominator = lcm(this.#denominator, weights.denominator);
    const slot = { weights, columns, priority, agent: 0, round: -1, rankedFor: OFF };
    this.slots.push(slot);
    const copies = this.slotsFor.get(weights);
    if (copies) copies.push(slot);
    else this.slotsFor.set(weights, [slot]);
    return slot;
  }

  #rowOf(item: number): number {
    if (!this.#rowOfItem.has(item)) this.#rowOfItem.set(item, this.simplex.addRow());
    return this.#rowOfItem.get(item)!;
  }

  startCold(isOn: (slot: BidSlot) => boolean): void {
    this.simplex.startCold();
    if (this.#sortedSlots < this.slots.length) this.slots.sort((a, b) => a.priority - b.priority);
    this.#sortedSlots = this.slots.length;
    this.switchTo(isOn, true);
  }

  startFromSaved(isOn: (slot: BidSlot) => boolean): void {
    this.simplex.startFromSaved();
    this.switchTo(isOn, true);
  }

  /** A simplex method that was restarted must be told every slot again. */
  switchTo(isOn: (slot: BidSlot) => boolean, isRestarted = false): void {
    for (const slot of this.slots) {
      if (!isOn(slot)) this.#switchOff(slot);
      else if (isRestarted || slot.rankedFor !== slot.agent) this.switchOn(slot);
    }
  }

  switchOn(slot: BidSlot): void {
    const { columns, weights, agent } = slot;
    for (let i = 0; i < columns.length; i++)
      this.simplex.switchOn(
        columns[i]!,
        tieRank({ agent, element: weights.elements[i]! }) / 2 ** 32,
      );
    slot.rankedFor = agent;
  }

  #switchOff(slot: BidSlot): void {
    if (slot.rankedFor === OFF) return;
    for (let i = 0; i < slot.columns.length; i++) this.simplex.switchOff(slot.columns[i]!);
    slot.rankedFor = OFF;
  }
}

/** Whether another agent has the same weights, and wins the tie for the element. */
export function losesToCopy(profile: Profile, { agent, weights }: Bid, element: number): boolean {
  const rank = tieRank({ agent, element });
  return profile.some(
    (rival) => rival.weights === weights && tieRank({ agent: rival.agent, element }) > rank,
  );
}

/** A bid's lottery from its columns' values, unless rounding leaves one in doubt. */
export function lotteryOf(weights: Weights, valueAt: (i: number) => number): Lottery | undefined {
  const lottery = [];
  for (const [i, element] of weights.elements.entries()) {
    const p = roundedChance(valueAt(i));
    if (!p) return undefined;
    if (p !== Fraction.ZERO) lottery.push({ certificate: { set: [element], element }, p });
  }
  return lottery;
}

/** Undefined where rounding could turn a certain outcome into a draw, which would use up a random number. */
function roundedChance(value: number): Fraction | undefined {
  const nearest = value < 0.5 ? 0 : 1;
  const distance = Math.abs(value - nearest);
  if (distance < 1e-9) return nearest === 0 ? Fraction.ZERO : Fraction.ONE;
  return distance < 1e-7 || !(value > 0 && value < 1) ? undefined : Fraction.ofDouble(value);
}
