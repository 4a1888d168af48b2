import type { Distribution } from "../core/agents.js";
import { groupEqualAgents } from "../core/equal-agents.js";
import { Fraction } from "../../math/fraction.js";
import { largest } from "../../math/lists.js";
import { definitionOf, distributionsIn, type Model } from "../models/all.js";
import { randomOrder } from "../models/model.js";

/** The most groups, outcomes of a group, and bids of an outcome. */
export interface Capacity {
  readonly groups: number;
  readonly outcomes: number;
  readonly bids: number;
}

/** Equal agents that arrive in a row, or in a random order. */
export interface Group {
  readonly count: number;
  readonly distribution: Distribution;
}

/**
 * Groups of equal agents in typed arrays, which are changed in place. Group g's outcomes start at
 * `g * mostOutcomes`, and outcome o's bids at `o * mostBids`.
 */
export class FlatAgents {
  groups = 0;
  readonly mostOutcomes: number;
  readonly mostBids: number;
  /** By group. */
  readonly count: Int32Array;
  readonly outcomes: Int32Array;
  /** By outcome. */
  readonly p: Float64Array;
  readonly bids: Int32Array;
  /** By bid. */
  readonly element: Int32Array;
  readonly weight: Float64Array;

  constructor(readonly capacity: Capacity) {
    const { groups, outcomes, bids } = capacity;
    this.mostOutcomes = outcomes;
    this.mostBids = bids;
    this.count = new Int32Array(groups);
    this.outcomes = new Int32Array(groups);
    this.p = new Float64Array(groups * outcomes);
    this.bids = new Int32Array(groups * outcomes);
    this.element = new Int32Array(groups * outcomes * bids);
    this.weight = new Float64Array(groups * outcomes * bids);
  }

  /** Takes groups in fractions, with each weight divided by `unit`. */
  load(groups: readonly Group[], numberOf: (element: number) => number, unit: Fraction): this {
    this.groups = groups.length;
    for (const [group, { count, distribution }] of groups.entries()) {
      this.count[group] = count;
      this.outcomes[group] = distribution.length;
      for (const [i, { p, weights }] of distribution.entries()) {
        const outcome = group * this.mostOutcomes + i;
        this.p[outcome] = p.toNumber();
        this.bids[outcome] = 0;
        for (const [element, weight] of weights.byElement)
          this.addBid(outcome, numberOf(element), weight.over(unit).toNumber());
      }
    }
    return this;
  }

  addBid(outcome: number, element: number, weight: number): void {
    const bid = outcome * this.mostBids + this.bids[outcome]!++;
    this.element[bid] = element;
    this.weight[bid] = weight;
  }

  /** The source of a copy must have the same capacity. */
  copy(source: FlatAgents): void {
    this.groups = source.groups;
    for (let group = 0; group < source.groups; group++) this.copyGroup(group, source, group);
  }

  copyGroup(to: number, source: FlatAgents, from: number): void {
    const outcomes = source.outcomes[from]!;
    this.count[to] = source.count[from]!;
    this.outcomes[to] = outcomes;
    for (let i = 0; i < outcomes; i++)
      this.copyOutcome(to * this.mostOutcomes + i, source, from * this.mostOutcomes + i);
  }

  copyOutcome(to: number, source: FlatAgents, from: number): void {
    const bids = source.bids[from]!;
    this.p[to] = source.p[from]!;
    this.bids[to] = bids;
    for (let i = 0; i < bids; i++) {
      this.element[to * this.mostBids + i] = source.element[from * this.mostBids + i]!;
      this.weight[to * this.mostBids + i] = source.weight[from * this.mostBids + i]!;
    }
  }
}

export function isRandomOrder(model: Model): boolean {
  return definitionOf(model).arrange === randomOrder;
}

/** The arrivals as groups. In a listed order, only neighbours can share one. */
export function groupsIn(model: Model, agents: readonly Distribution[]): Group[] {
  const arrivals = distributionsIn(model, agents);
  if (isRandomOrder(model))
    return groupEqualAgents(arrivals).map(({ distribution, members }) => ({
      distribution,
      count: members.length,
    }));
  const firsts = [...arrivals.keys()].filter((i) => arrivals[i] !== arrivals[i - 1]);
  return firsts.map((first, i) => ({
    distribution: arrivals[first]!,
    count: (firsts[i + 1] ?? arrivals.length) - first,
  }));
}

export function capacityOf(groups: readonly Group[]): Capacity {
  const distributions = groups.map(({ distribution }) => distribution);
  return {
    groups: groups.length,
    outcomes: largest(
      distributions.map(({ length }) => length),
      1,
    ),
    bids: largest(
      distributions.flat().map(({ weights }) => weights.elements.length),
      1,
    ),
  };
}

/** The largest weight, or 1 where there is none. In its units no double overflows. */
export function topWeight(groups: readonly Group[]): Fraction {
  const outcomes = groups.flatMap(({ distribution }) => distribution);
  const top = outcomes.reduce((most, { weights }) => most.max(weights.top), Fraction.ZERO);
  return top.sign > 0 ? top : Fraction.ONE;
}
