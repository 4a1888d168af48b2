// Where profiles draw on a few dozen different bids, few optima serve nearly all of them. A supply
// says how many copies of each bid there are. If a profile has all the copies that the optimum of a
// larger supply uses, it has the same optimum.
import type { Profile, Weights } from "../../core/profile.js";
import type { Lottery } from "../../core/sampler.js";
import { total } from "../../../math/lists.js";
import { AuctionProgram, losesToCopy, lotteryOf, type BidSlot } from "./auction-program.js";
import type { Hypergraph } from "./system.js";

/** A supply's key has a digit in base 3 for each bid, and must fit a double. */
const MOST_BIDS = 33;
/** A short run would not repay the solves. */
const LOOKUPS_BEFORE_SOLVING = 100;
/** It may solve this many supplies, and one more for each lookup that succeeds. */
const INITIAL_SOLVES = 1_000;
const MOST_OPTIMA = 50_000;
const ROUNDING = 1e-9;

/** How many copies of a bid a supply has, as a digit of its key. */
const DIGIT = { unlimited: 0, none: 1, one: 2 };

interface KnownBid {
  readonly placeValue: number;
  readonly one: BidSlot;
  readonly unlimited: BidSlot;
  /** Its copies in the present profile. */
  copies: number;
}

/** What an optimum gives to all the copies of one bid together. */
interface Share {
  readonly bid: KnownBid;
  readonly x: readonly number[];
  readonly copiesUsed: number;
}

interface SupplyOptimum {
  /** The positive ones, from the most valuable down. */
  readonly shares: readonly Share[];
  readonly isUnique: boolean;
}

/** Algorithm 4 from remembered optima. It starts from an unlimited supply, and cuts what a profile lacks. */
export class KnownOptima {
  #program: AuctionProgram;
  readonly #bids = new Map<Weights, KnownBid>();
  readonly #optima = new Map<number, SupplyOptimum>();
  #lookups = 0;
  /** It answers none of the lookups up to this one. */
  #skipsUntil = LOOKUPS_BEFORE_SOLVING;
  #solvesLeft = INITIAL_SOLVES;

  constructor(private readonly system: Hypergraph) {
    this.#program = new AuctionProgram(system);
  }

  /** Undefined where the profile must be solved. */
  lottery(profile: Profile, agent: number): Lottery | undefined {
    if (++this.#lookups <= this.#skipsUntil) return undefined;
    if (!this.#countCopies(profile)) return this.#reset();
    const optimum = this.#optimum();
    if (!optimum?.isUnique) return undefined;
    this.#solvesLeft++;
    const own = profile.findLast((bid) => bid.agent === agent);
    const share = optimum.shares.find(({ bid }) => bid.one.weights === own?.weights);
    if (!own || !share) return [];
    if (share.copiesUsed > 1 + ROUNDING) return undefined;
    // No copy can be overloaded, so each element goes to the copy that ranks first for it.
    return lotteryOf(own.weights, (i) =>
      share.x[i] !== 0 && !losesToCopy(profile, own, own.weights.elements[i]!) ? share.x[i]! : 0,
    );
  }

  /** The bids may have been those of another check, so it tries again, at ever longer intervals. */
  #reset(): undefined {
    this.#program = new AuctionProgram(this.system);
    this.#bids.clear();
    this.#optima.clear();
    this.#skipsUntil = 2 * this.#lookups;
  }

  /** False where the different bids are too many, or out of the range of doubles. */
  #countCopies(profile: Profile): boolean {
    for (const bid of this.#bids.values()) bid.copies = 0;
    for (const { weights } of profile) {
      (this.#bids.get(weights) ?? this.#addBid(weights)).copies++;
      if (this.#bids.size > MOST_BIDS) return false;
    }
    return this.#program.isInRange;
  }

  #addBid(weights: Weights): KnownBid {
    const one = this.#program.addSlot(weights);
    const unlimited = weights.elements.length > 1 ? this.#program.addSlot(weights, false) : one;
    const bid = { placeValue: 3 ** this.#bids.size, one, unlimited, copies: 0 };
    this.#bids.set(weights, bid);
    this.#optima.clear();
    return bid;
  }

  #optimum(): SupplyOptimum | undefined {
    for (let key = 0; ;) {
      const optimum = this.#optima.get(key) ?? this.#solve(key);
      const lacking = optimum?.shares.find(
        (share) => share.copiesUsed > share.bid.copies + ROUNDING,
      );
      if (!lacking) return optimum;
      const { copies, placeValue } = lacking.bid;
      if (copies > 1 || digitOf(lacking.bid, key) !== DIGIT.unlimited) return undefined;
      key += placeValue * (copies === 0 ? DIGIT.none : DIGIT.one);
    }
  }

  #solve(key: number): SupplyOptimum | undefined {
    if (this.#solvesLeft <= 0 || this.#optima.size >= MOST_OPTIMA) return undefined;
    this.#solvesLeft--;
    const slots = new Map<BidSlot, KnownBid>();
    for (const bid of this.#bids.values()) {
      const digit = digitOf(bid, key);
      if (digit !== DIGIT.none) slots.set(digit === DIGIT.one ? bid.one : bid.unlimited, bid);
    }
    const { simplex } = this.#program;
    const isOn = (slot: BidSlot): boolean => slots.has(slot);
    if (key === 0) this.#program.startCold(isOn);
    else this.#program.startFromSaved(isOn);
    if (!simplex.solve([])) return undefined;
    if (key === 0) simplex.save();

    const shares = [...slots].map(([{ columns, weights }, bid]) => {
      const x = columns.map((column) => simplex.valueOf(column));
      const worth = total(x.map((value, i) => value * weights.of(weights.elements[i]!).toNumber()));
      return { bid, x, copiesUsed: total(x), worth };
    });
    const optimum = {
      shares: shares
        .filter((share) => share.copiesUsed > ROUNDING)
        .sort((a, b) => b.worth - a.worth),
      isUnique: !simplex.mayTie(),
    };
    this.#optima.set(key, optimum);
    return optimum;
  }
}

function digitOf({ placeValue }: KnownBid, key: number): number {
  return Math.floor((key % (3 * placeValue)) / placeValue);
}
