import { followGrowingProfile, tieRank, type Bid, type Profile } from "../../core/profile.js";
import type { Lottery } from "../../core/sampler.js";
import { AuctionProgram, lotteryOf, OFF, type BidSlot } from "./auction-program.js";
import type { Hypergraph } from "./system.js";

/** The last basis is kept where the slots that change are at most this share of those in use. */
const MOST_SHARE_CHANGED = 0.2;
/** The optimum of all bids is a good start for a profile that holds this share of them. */
const LEAST_SHARE_OF_ALL = 0.55;
/** After this many pivots it restarts, so that rounding errors do not build up. */
const MOST_PIVOTS = 10_000;
/** The LP forgets its slots once they are this many for each bid, since bids then seldom come again. */
const MOST_SLOTS_A_BID = 8;

/**
 * Algorithm 4 in doubles, on an LP that is kept from one profile to the next. A profile only says
 * which slots are on. It is solved from the last basis, from the optimum of all bids, or
 * cold, whichever is likely to take the fewest pivots.
 */
export class WarmAuction {
  #program: AuctionProgram;
  /** Counts the profiles that did not just grow from the last one. */
  #round = 0;
  #longestProfile = 0;
  readonly #slotOf: (BidSlot | undefined)[] = [];
  /** Whether the LP has yet to follow a new profile. */
  #isNew = true;
  /** The slots that were taken since the LP last followed the profile, if that only grew. */
  readonly #taken: BidSlot[] = [];
  /** How many different bids the saved optimum is for. */
  #savedBids = 0;
  /** How many different bids the profile has. */
  #bids = 0;
  #hasValidBasis = false;

  readonly #follow = followGrowingProfile({
    restart: () => this.#restart(),
    add: (bid) => this.#assignSlot(bid),
  });

  constructor(private readonly system: Hypergraph) {
    this.#program = new AuctionProgram(system);
  }

  /** Undefined where doubles cannot be trusted to find the exact optimum's vertex. */
  lottery(profile: Profile, agent: number): Lottery | undefined {
    this.#longestProfile = Math.max(this.#longestProfile, profile.length);
    return this.#follow(profile, () => {
      const own = this.#slotOf[agent];
      if (own?.round !== this.#round || own.agent !== agent) return [];
      const { simplex, isInRange, hasFineWeights } = this.#program;
      // With fine weights a tie goes to exact arithmetic, and pivots on the ranks could cycle.
      const isSolved = isInRange && this.#solve(hasFineWeights ? [] : own.columns);
      if (!isSolved || (hasFineWeights && simplex.mayTie())) return undefined;
      return lotteryOf(own.weights, (i) => simplex.valueOf(own.columns[i]!));
    });
  }

  #restart(): void {
    const { slots, isInRange, hasFineWeights } = this.#program;
    // One odd bid would otherwise send every later profile to exact arithmetic.
    const needsExactArithmetic = !isInRange || (hasFineWeights && this.#program.simplex.mayTie());
    if (needsExactArithmetic || slots.length > MOST_SLOTS_A_BID * this.#longestProfile + 100) {
      this.#program = new AuctionProgram(this.system);
      this.#savedBids = this.#longestProfile = 0;
      this.#hasValidBasis = false;
    }
    this.#round++;
    this.#bids = this.#taken.length = 0;
    this.#isNew = true;
  }

  /** Of the copies of a single-minded bid, only the one of the highest rank can be served. */
  #assignSlot({ agent, weights }: Bid): void {
    const slots = this.#program.slotsFor.get(weights);
    let place = 0;
    while (slots && place < slots.length && slots[place]!.round === this.#round) place++;
    if (place === 0) this.#bids++;
    else if (weights.elements.length <= 1) {
      const element = weights.elements[0] ?? 0;
      if (tieRank({ agent, element }) < tieRank({ agent: slots![0]!.agent, element })) return;
      place = 0;
    }
    const slot = slots?.[place] ?? this.#program.addSlot(weights);
    slot.round = this.#round;
    slot.agent = agent;
    this.#slotOf[agent] = slot;
    if (!this.#isNew) this.#taken.push(slot);
  }

  #solve(wanted: readonly number[]): boolean {
    const program = this.#program;
    const isWarm = this.#hasValidBasis && program.simplex.pivots < MOST_PIVOTS;
    const isNearlyAll = this.#savedBids > 0 && this.#savedBids - this.#bids < 2;
    if (this.#isNew || !isWarm || (isNearlyAll && this.#taken.length > 0)) this.#start(isWarm);
    else for (const slot of this.#taken) program.switchOn(slot);
    this.#isNew = false;
    this.#taken.length = 0;
    this.#hasValidBasis = program.simplex.solve(wanted);
    if (!this.#hasValidBasis && isWarm) {
      this.#program.startCold(this.#isTaken);
      this.#hasValidBasis = program.simplex.solve(wanted);
    }
    return this.#hasValidBasis;
  }

  readonly #isTaken = (slot: BidSlot): boolean => slot.round === this.#round;

  #start(isWarm: boolean): void {
    const { slots, slotsFor, simplex } = this.#program;
    const mayUseAll = simplex.isDense && this.#bids >= LEAST_SHARE_OF_ALL * slotsFor.size;
    // Saving costs a solve, so it is done at ever longer intervals.
    const isDue = (this.#round & (this.#round - 1)) === 0 && this.#savedBids < slotsFor.size;
    const saves = mayUseAll && isDue && this.#round > 2;
    if (saves) this.#saveOptimumOfAll();
    let changes = isWarm && !saves ? 0 : Infinity;
    for (const slot of slots) if (this.#isTaken(slot) === (slot.rankedFor === OFF)) changes++;

    if (mayUseAll && this.#savedBids > 0 && slotsFor.size - this.#bids < 2 * changes)
      this.#program.startFromSaved(this.#isTaken);
    else if (changes <= MOST_SHARE_CHANGED * this.#bids) this.#program.switchTo(this.#isTaken);
    else this.#program.startCold(this.#isTaken);
  }

  /** The last basis is gone afterwards, whether or not this worked. */
  #saveOptimumOfAll(): void {
    const { slotsFor, simplex } = this.#program;
    this.#program.startCold((slot) => slotsFor.get(slot.weights)![0] === slot);
    if (simplex.solve([])) {
      simplex.save();
      this.#savedBids = slotsFor.size;
    }
  }
}
