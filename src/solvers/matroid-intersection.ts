import { Heap } from "../math/heap.js";
import { largerFirst } from "../math/fraction.js";
import { ascending, groupBy } from "../math/lists.js";
import type { ExchangeableSet } from "./growing-set.js";
import { topWorth, type Offer } from "./offers.js";

/**
 * For an independent set I and an element e outside it: the members of I that e can replace,
 * which with e form its circuit, or undefined where I + e is independent.
 */
export type Exchanges = (
  set: readonly number[],
) => (element: number) => readonly number[] | undefined;

/** A sorted list after a few changes. Certificates hold the old one, so it is left as it is. */
function updateSorted(
  sorted: readonly number[],
  leaving: readonly number[],
  entering: readonly number[],
): readonly number[] {
  if (entering.length === 0) return sorted;
  const list = sorted.slice();
  for (const element of leaving) list.splice(list.indexOf(element), 1);
  for (const element of entering)
    list.splice(list.findLastIndex((other) => other < element) + 1, 0, element);
  return list;
}

/** One step of an alternating path. Without an element, the path ends: an agent goes unserved. */
interface PathStep {
  readonly distance: bigint;
  readonly length: number;
  readonly element: number | undefined;
  /** The agent that moves in this step, and the offer that it takes. An exchange has neither. */
  readonly agent?: number;
  readonly offer?: Offer;
  readonly previous: PathStep | undefined;
}

/**
 * Weighted matroid intersection, for the agents' partition matroid and a matroid on the elements
 * (Iri and Tomizawa's independent assignment). Each new agent costs one shortest-path search.
 *
 * Invariant: an agent's surplus plus an element's price is at least its offer, with equality for
 * the offers taken; and the taken elements are an independent set of greatest total price.
 */
export class MatroidAssignment {
  readonly #offers = new Map<number, readonly Offer[]>();
  readonly #surplus = new Map<number, bigint>();
  readonly #price = new Map<number, bigint>();
  /** The offer taken on each element. */
  readonly #taken = new Map<number, Offer>();
  #sorted: readonly number[] | undefined;

  constructor(private readonly set: ExchangeableSet) {}

  get assignment(): Offer[] {
    return [...this.#taken.values()];
  }

  /** The taken elements, in ascending order. */
  get elements(): readonly number[] {
    this.#sorted ??= ascending(this.#taken.keys());
    return this.#sorted;
  }

  elementOf(agent: number): number | undefined {
    const isTaken = (offer: Offer): boolean => this.#taken.get(offer.element) === offer;
    return this.#offers.get(agent)?.find(isTaken)?.element;
  }

  /** Adds the first agents. The greedy algorithm places those with one offer, without a search. */
  start(offers: readonly Offer[]): void {
    const agents = [...groupBy(offers, ({ agent }) => agent).values()];
    const lone = agents.filter(({ length }) => length === 1);
    for (const own of lone.sort((a, b) => largerFirst(a[0]!.worth, b[0]!.worth))) {
      const { agent, element, worth } = own[0]!;
      if (this.#price.has(element)) continue;
      // At this price nobody has a surplus, and no circuit has a cheaper member.
      this.#price.set(element, worth);
      if (!this.set.fits(element)) continue;
      this.#taken.set(element, own[0]!);
      this.#offers.set(agent, own);
      this.#surplus.set(agent, 0n);
      this.set.add(element);
    }
    const others = agents.filter(({ length }) => length > 1);
    // With the highest bidders first, few are displaced later.
    others.sort((a, b) => largerFirst(topWorth(a), topWorth(b)));
    for (const own of others) this.add(own[0]!.agent, own);
  }

  /** Adds an agent with its offers, and restores the optimum. */
  add(agent: number, offers: readonly Offer[]): void {
    let surplus = 0n;
    for (const { element, worth } of offers) {
      const gain = worth - this.#priceOf(element);
      if (gain > surplus) surplus = gain;
    }
    this.#offers.set(agent, offers);
    this.#surplus.set(agent, surplus);
    if (surplus === 0n) return;

    const settled = new Map<number, bigint>();
    const end = this.#shortestPath(agent, settled);
    this.#surplus.set(agent, surplus - end.distance);
    for (const [element, distance] of settled) {
      const rise = end.distance - distance;
      this.#price.set(element, this.#priceOf(element) + rise);
      const holder = this.#taken.get(element)?.agent;
      if (holder !== undefined) this.#surplus.set(holder, this.#surplus.get(holder)! - rise);
    }
    this.#augment(end);
  }

  #priceOf(element: number): bigint {
    return this.#price.get(element) ?? 0n;
  }

  /** Dijkstra's search. Of equally cheap paths it takes a shortest, which keeps the swaps valid. */
  #shortestPath(newcomer: number, settled: Map<number, bigint>): PathStep {
    const isBetter = (a: PathStep, b: PathStep): boolean =>
      a.distance < b.distance || (a.distance === b.distance && a.length < b.length);
    const frontier = new Heap<PathStep>(isBetter);
    const reached = new Map<number | undefined, PathStep>();
    const reach = (step: PathStep): void => {
      const rival = reached.get(step.element);
      const exit = reached.get(undefined);
      if ((rival && !isBetter(step, rival)) || (exit && step.distance > exit.distance)) return;
      reached.set(step.element, step);
      frontier.push(step);
    };
    const move = (agent: number, previous: PathStep | undefined): void => {
      const base = (previous?.distance ?? 0n) + this.#surplus.get(agent)!;
      const length = (previous?.length ?? 0) + 1;
      reach({ distance: base, length, element: undefined, agent, previous });
      for (const offer of this.#offers.get(agent)!) {
        const { element, worth } = offer;
        if (settled.has(element)) continue;
        const distance = base + this.#priceOf(element) - worth;
        reach({ distance, length, element, agent, offer, previous });
      }
    };

    move(newcomer, undefined);
    for (;;) {
      const step = frontier.pop()!;
      const { element } = step;
      if (element === undefined) return step;
      if (settled.has(element)) continue;
      settled.set(element, step.distance);
      const holder = this.#taken.get(element);
      if (holder) {
        move(holder.agent, step);
        continue;
      }
      if (this.set.fits(element)) return step;
      const base = step.distance - this.#priceOf(element);
      for (const member of this.set.circuit(element)) {
        if (settled.has(member)) continue;
        const distance = base + this.#priceOf(member);
        reach({ distance, length: step.length + 1, element: member, previous: step });
      }
    }
  }

  #augment(end: PathStep): void {
    const leaving: number[] = [];
    const entering: number[] = [];
    for (let step: PathStep | undefined = end; step; step = step.previous) {
      const { element, offer } = step;
      if (element === undefined) continue;
      if (offer) {
        if (!this.#taken.has(element)) entering.push(element);
        this.#taken.set(element, offer);
      } else {
        leaving.push(element);
        this.#taken.delete(element);
      }
    }
    this.#sorted &&= updateSorted(this.#sorted, leaving, entering);
    // A path that ends at an element widens the span by it. Every other step is an exchange.
    const added = end.element === undefined ? undefined : entering.shift();
    if (leaving.length > 0) this.set.exchange(leaving, entering);
    if (added !== undefined) this.set.add(added);
  }
}
