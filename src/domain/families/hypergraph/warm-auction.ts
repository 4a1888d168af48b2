import { growing, tieRank, type Bid, type Profile } from "../../core/profile.js";
import type { Lottery } from "../../core/sampler.js";
import { AuctionProgram, lotteryOf, OFF, type Seat } from "./auction-program.js";
import type { Hypergraph } from "./system.js";

/** The last basis is kept where the seats that change are at most this share of those in use. */
const NEAR = 0.2;
/** The optimum of all bids is a good start for a profile that holds this share of them. */
const LEAST_SHARE_OF_ALL = 0.55;
/** A basis is left after this many pivots, to shed their rounding. */
const MOST_PIVOTS = 10_000;
/** The LP forgets its seats once they are this many for each bid, since bids then seldom come again. */
const MOST_SEATS_A_BID = 8;

/**
 * Algorithm 4 in doubles, on an LP that is kept from one profile to the next. A profile only says
 * which seats are on. It is solved from the last basis, from the optimum of all bids, or from
 * nothing, whichever is likely to take the fewest pivots.
 */
export class WarmAuction {
  #program: AuctionProgram;
  /** Counts the profiles that did not just grow from the last one. */
  #round = 0;
  #longestProfile = 0;
  readonly #seatOf: (Seat | undefined)[] = [];
  /** Whether the LP has yet to follow a new profile. */
  #isNew = true;
  /** The seats that were taken since the LP last followed the profile, if that only grew. */
  readonly #taken: Seat[] = [];
  /** How many different bids the saved optimum is for. */
  #savedBids = 0;
  /** How many different bids the profile has. */
  #bids = 0;
  #isBasisSound = false;

  readonly #follow = growing({
    restart: () => this.#restart(),
    add: (bid) => this.#seat(bid),
  });

  constructor(private readonly system: Hypergraph) {
    this.#program = new AuctionProgram(system);
  }

  /** Undefined where doubles cannot be trusted to find the exact optimum's vertex. */
  lottery(profile: Profile, agent: number): Lottery | undefined {
    this.#longestProfile = Math.max(this.#longestProfile, profile.length);
    return this.#follow(profile, () => {
      const own = this.#seatOf[agent];
      if (own?.round !== this.#round || own.agent !== agent) return [];
      const { simplex, isInRange, isFine } = this.#program;
      // With fine weights a tie goes to exact arithmetic, and pivots on the ranks could cycle.
      const isSolved = isInRange && this.#solve(isFine ? [] : own.columns);
      if (!isSolved || (isFine && simplex.mayTie())) return undefined;
      return lotteryOf(own.weights, (i) => simplex.valueOf(own.columns[i]!));
    });
  }

  #restart(): void {
    const { seats, isInRange, isFine } = this.#program;
    // One odd bid would otherwise send every later profile to exact arithmetic.
    const isSpoilt = !isInRange || (isFine && this.#program.simplex.mayTie());
    if (isSpoilt || seats.length > MOST_SEATS_A_BID * this.#longestProfile + 100) {
      this.#program = new AuctionProgram(this.system);
      this.#savedBids = this.#longestProfile = 0;
      this.#isBasisSound = false;
    }
    this.#round++;
    this.#bids = this.#taken.length = 0;
    this.#isNew = true;
  }

  /** Of the copies of a single-minded bid, only the one of the highest rank can be served. */
  #seat({ agent, weights }: Bid): void {
    const seats = this.#program.seatsFor.get(weights);
    let place = 0;
    while (seats && place < seats.length && seats[place]!.round === this.#round) place++;
    if (place === 0) this.#bids++;
    else if (weights.elements.length <= 1) {
      const element = weights.elements[0] ?? 0;
      if (tieRank({ agent, element }) < tieRank({ agent: seats![0]!.agent, element })) return;
      place = 0;
    }
    const seat = seats?.[place] ?? this.#program.addSeat(weights);
    seat.round = this.#round;
    seat.agent = agent;
    this.#seatOf[agent] = seat;
    if (!this.#isNew) this.#taken.push(seat);
  }

  #solve(wanted: readonly number[]): boolean {
    const program = this.#program;
    const isWarm = this.#isBasisSound && program.simplex.pivots < MOST_PIVOTS;
    // An error may come at any pivot, and leave the basis half updated.
    this.#isBasisSound = false;
    const isNearlyAll = this.#savedBids > 0 && this.#savedBids - this.#bids < 2;
    if (this.#isNew || !isWarm || (isNearlyAll && this.#taken.length > 0)) this.#start(isWarm);
    else for (const seat of this.#taken) program.switchOn(seat);
    this.#isNew = false;
    this.#taken.length = 0;
    this.#isBasisSound = program.simplex.solve(wanted);
    if (!this.#isBasisSound && isWarm) {
      this.#program.startCold(this.#isTaken);
      this.#isBasisSound = program.simplex.solve(wanted);
    }
    return this.#isBasisSound;
  }

  readonly #isTaken = (seat: Seat): boolean => seat.round === this.#round;

  #start(isWarm: boolean): void {
    const { seats, seatsFor, simplex } = this.#program;
    const mayUseAll = simplex.isDense && this.#bids >= LEAST_SHARE_OF_ALL * seatsFor.size;
    // Saving costs a solve, so it is done at ever longer intervals.
    const isDue = (this.#round & (this.#round - 1)) === 0 && this.#savedBids < seatsFor.size;
    const saves = mayUseAll && isDue && this.#round > 2;
    if (saves) this.#saveOptimumOfAll();
    let changes = isWarm && !saves ? 0 : Infinity;
    for (const seat of seats) if (this.#isTaken(seat) === (seat.rankedFor === OFF)) changes++;

    if (mayUseAll && this.#savedBids > 0 && seatsFor.size - this.#bids < 2 * changes)
      this.#program.startFromSaved(this.#isTaken);
    else if (changes <= NEAR * this.#bids) this.#program.switchTo(this.#isTaken);
    else this.#program.startCold(this.#isTaken);
  }

  /** The last basis is gone afterwards, whether or not this worked. */
  #saveOptimumOfAll(): void {
    const { seatsFor, simplex } = this.#program;
    this.#program.startCold((seat) => seatsFor.get(seat.weights)![0] === seat);
    if (simplex.solve([])) {
      simplex.save();
      this.#savedBids = seatsFor.size;
    }
  }
}
