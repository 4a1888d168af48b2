import { isExclusive, isSingleMinded } from "../domain/algorithms/setting.js";
import { FlatAgents } from "../domain/doubles/flat-agents.js";
import { isIid } from "../domain/models/all.js";
import { type Scope } from "./restrictions.js";
import type { Xorshift } from "./xorshift.js";
import type { GroundSet } from "./ground-set.js";
import { LEAST_PROBABILITY, normalise, scaleGroup, scaleOutcome } from "./number-moves.js";

const NONE = -1;

/** Whether equal agents may form groups, or each must be its own. */
export function allowsGroups({ restrictions }: Scope): boolean {
  return !isExclusive(restrictions) && !restrictions.distinctWeights;
}

/** Changes to who bids on what, in which outcomes, in which order, and in what numbers. */
export class BidMoves {
  /** The size of a weight that matters: E[OPT] where the walk stands. */
  scale = 1;
  /** Whether all outcomes of a group bid on one element. */
  readonly #bidsOnOneElement: boolean;
  /** Whether no two groups may bid on one element. */
  readonly #isExclusive: boolean;
  readonly #spare: FlatAgents;
  /** The elements that new bids are on. */
  #elements: readonly number[];

  constructor(
    private readonly agents: FlatAgents,
    private readonly scope: Scope,
    private readonly ground: GroundSet,
    private readonly random: Xorshift,
  ) {
    const { restrictions, model } = scope;
    this.#bidsOnOneElement =
      isExclusive(restrictions) || (isSingleMinded(restrictions) && !isIid(model));
    this.#isExclusive = isExclusive(restrictions) && !ground.hasCopies;
    this.#elements = ground.usable;
    this.#spare = new FlatAgents({ ...agents.capacity, groups: 1 });
  }

  /** Random agents in groups of these sizes, who bid on some of these elements. */
  start(counts: readonly number[], elements: readonly number[]): void {
    this.#elements = elements;
    this.agents.groups = 0;
    for (const count of counts) {
      const group = this.agents.groups++;
      this.agents.count[group] = count;
      this.#redraw(group);
    }
    this.#elements = this.ground.usable;
  }

  /** One random change. False where it came to nothing. */
  change(): boolean {
    const { agents, random } = this;
    const group = random.below(agents.groups);
    const outcome = group * agents.mostOutcomes + random.below(agents.outcomes[group]!);
    const move = random.below(20);
    if (move < 5) return this.#moveBid(group, outcome);
    if (move < 8) return this.#addBid(group, outcome, this.#weightFor(group, outcome));
    if (move < 10) return this.#dropBid(group, outcome);
    if (move < 12) return this.#splitOutcome(group, outcome);
    if (move < 14) return this.#dropOutcome(group, outcome);
    if (move < 16) return this.#redraw(group);
    const other = random.below(agents.groups);
    const mayRegroup = allowsGroups(this.scope) && !isIid(this.scope.model);
    if (mayRegroup && agents.groups < this.scope.m && move < 19) return this.#regroup(group, other);
    return this.#reorder(group, other);
  }

  #firstBidOf(group: number): number {
    const { agents } = this;
    const first = group * agents.mostOutcomes;
    for (let outcome = first; outcome < first + agents.outcomes[group]!; outcome++)
      if (agents.bids[outcome]! > 0) return outcome * agents.mostBids;
    return NONE;
  }

  #elementOf(group: number): number {
    const bid = this.#firstBidOf(group);
    return bid === NONE ? NONE : this.agents.element[bid]!;
  }

  #bidderOn(element: number): number {
    for (let group = 0; group < this.agents.groups; group++)
      if (this.#elementOf(group) === element) return group;
    return NONE;
  }

  #anyElement(): number {
    return this.#elements[this.random.below(this.#elements.length)]!;
  }

  #hasBid(outcome: number, element: number): boolean {
    const first = outcome * this.agents.mostBids;
    for (let bid = first; bid < first + this.agents.bids[outcome]!; bid++)
      if (this.agents.element[bid] === element) return true;
    return false;
  }

  /** About as much as the outcome's other bids, or else enough to matter to the mean. */
  #weightFor(group: number, outcome: number): number {
    const { agents, random } = this;
    if (agents.bids[outcome]! > 0)
      return agents.weight[outcome * agents.mostBids]! * random.factor(1);
    const expected = Math.min(1, agents.p[outcome]! * agents.count[group]!);
    return (this.scale * random.between(0.05, 1)) / (random.flip() ? expected : 1);
  }

  #pointAt(group: number, element: number): void {
    const { agents } = this;
    for (let i = 0; i < agents.outcomes[group]!; i++)
      agents.element[(group * agents.mostOutcomes + i) * agents.mostBids] = element;
  }

  #moveBid(group: number, outcome: number): boolean {
    const { agents } = this;
    const element = this.#anyElement();
    if (this.#bidsOnOneElement) {
      const rival = this.#isExclusive ? this.#bidderOn(element) : NONE;
      if (rival !== NONE) this.#pointAt(rival, this.#elementOf(group));
      this.#pointAt(group, element);
      return true;
    }
    if (agents.bids[outcome] === 0 || this.#hasBid(outcome, element)) return false;
    agents.element[outcome * agents.mostBids + this.random.below(agents.bids[outcome]!)] = element;
    return true;
  }

  #addBid(group: number, outcome: number, weight: number): boolean {
    if (this.agents.bids[outcome] === this.agents.mostBids) return false;
    let element = this.#bidsOnOneElement ? this.#elementOf(group) : NONE;
    if (element === NONE) {
      do element = this.#anyElement();
      while (this.#isExclusive && this.#bidderOn(element) !== NONE);
    }
    if (this.#hasBid(outcome, element)) return false;
    this.agents.addBid(outcome, element, weight);
    return true;
  }

  /** No agent is left idle. One that does harm can shrink its weights. */
  #dropBid(group: number, outcome: number): boolean {
    const { agents } = this;
    if (agents.bids[outcome] === 0) return false;
    const bid = outcome * agents.mostBids + this.random.below(agents.bids[outcome]!);
    const last = outcome * agents.mostBids + --agents.bids[outcome]!;
    agents.element[bid] = agents.element[last]!;
    agents.weight[bid] = agents.weight[last]!;
    return this.#firstBidOf(group) !== NONE;
  }

  /** Into a gamble of the same mean, two near copies, or the same with something new beside it. */
  #splitOutcome(group: number, outcome: number): boolean {
    const { agents, random } = this;
    if (agents.outcomes[group] === agents.mostOutcomes) return false;
    const added = group * agents.mostOutcomes + agents.outcomes[group]!++;
    const share = random.flip() ? random.unit() : random.between(1e-5 / agents.count[group]!, 1);
    agents.copyOutcome(added, agents, outcome);
    agents.p[added]! *= share;
    agents.p[outcome]! *= 1 - share;
    const move = agents.bids[outcome] === 0 ? 3 : random.below(5);
    if (move === 0) {
      scaleOutcome(agents, added, 1 / share);
      agents.bids[outcome] = 0;
    } else if (move === 1) scaleOutcome(agents, added, random.factor(1));
    else if (move === 2) agents.bids[added] = 0;
    else {
      agents.bids[added] = 0;
      this.#addBid(group, added, this.#weightFor(group, added));
    }
    return Math.min(agents.p[added]!, agents.p[outcome]!) >= LEAST_PROBABILITY;
  }

  /** Another outcome, or all of them, takes its probability. */
  #dropOutcome(group: number, outcome: number): boolean {
    const { agents, random } = this;
    if (agents.outcomes[group] === 1) return false;
    const freed = agents.p[outcome]!;
    const first = group * agents.mostOutcomes;
    agents.copyOutcome(outcome, agents, first + --agents.outcomes[group]!);
    if (random.flip()) agents.p[first + random.below(agents.outcomes[group]!)]! += freed;
    normalise(agents, group);
    return this.#firstBidOf(group) !== NONE;
  }

  /** A new agent, who either has a bid for certain or gambles. */
  #redraw(group: number): boolean {
    const { agents, random } = this;
    const outcome = group * agents.mostOutcomes;
    agents.outcomes[group] = 1;
    agents.p[outcome] = 1;
    agents.bids[outcome] = 0;
    this.#addBid(group, outcome, this.#weightFor(group, outcome));
    if (random.flip(0.3)) this.#addBid(group, outcome, this.#weightFor(group, outcome));
    if (agents.mostOutcomes === 1 || random.flip()) return true;
    const chance =
      (random.flip(0.7) ? random.unit() : random.between(1e-4, 1)) / agents.count[group]!;
    const p = Math.max(LEAST_PROBABILITY, chance);
    scaleGroup(agents, group, 1 / (p * agents.count[group]!));
    agents.outcomes[group] = 2;
    agents.p[outcome] = p;
    agents.p[outcome + 1] = 1 - p;
    agents.bids[outcome + 1] = 0;
    return true;
  }

  /** Moves a group to another place in the list. */
  #reorder(from: number, to: number): boolean {
    if (from === to) return false;
    const { agents } = this;
    const step = from < to ? 1 : -1;
    this.#spare.copyGroup(0, agents, from);
    for (let group = from; group !== to; group += step)
      agents.copyGroup(group, agents, group + step);
    agents.copyGroup(to, this.#spare, 0);
    return true;
  }

  /** Some agents of a group join another, or form a new one. */
  #regroup(from: number, other: number): boolean {
    const { agents, random } = this;
    const { count } = agents;
    const moved = random.flip(0.2) ? count[from]! : Math.floor(random.between(1, count[from]! + 1));
    if (from === other) {
      if (moved === count[from] || agents.groups === agents.capacity.groups) return false;
      const added = agents.groups++;
      agents.copyGroup(added, agents, from);
      count[added] = moved;
      count[from]! -= moved;
      this.#reorder(added, random.flip() ? from : random.below(agents.groups));
      return true;
    }
    const keepsRate = random.flip();
    this.#resize(other, count[other]! + moved, keepsRate);
    if (moved < count[from]!) this.#resize(from, count[from]! - moved, keepsRate);
    else {
      this.#reorder(from, agents.groups - 1);
      agents.groups--;
    }
    return true;
  }

  /** With `keepsRate`, about as many of the group as before are expected to bid. */
  #resize(group: number, count: number, keepsRate: boolean): void {
    const { agents } = this;
    const first = group * agents.mostOutcomes;
    for (let outcome = first; keepsRate && outcome < first + agents.outcomes[group]!; outcome++) {
      if (agents.bids[outcome] === 0) continue;
      const p = (agents.p[outcome]! * agents.count[group]!) / count;
      agents.p[outcome] = Math.max(LEAST_PROBABILITY, p);
    }
    normalise(agents, group);
    agents.count[group] = count;
  }
}
