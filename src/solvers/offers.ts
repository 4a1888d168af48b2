import { Fraction, largerFirst } from "../math/fraction.js";
import { range } from "../math/lists.js";

/** One way to serve an agent, and what it is worth. */
export interface Offer {
  readonly agent: number;
  readonly element: number;
  readonly worth: bigint;
}

/** Takes the best assignment found so far, for a caller that may stop the search. */
export type KeepAssignment = (assignment: readonly Offer[]) => void;

export function totalWorth(offers: readonly Offer[]): bigint {
  return offers.reduce((sum, { worth }) => sum + worth, 0n);
}

/** The worth of taking each offer to the extent x. */
export function worthOf(offers: readonly Offer[], x: readonly Fraction[]): Fraction {
  return Fraction.sum(offers.map(({ worth }, j) => x[j]!.times(Fraction.of(worth))));
}

/** In descending order of worth. Equal offers keep their order. */
export function heaviestFirst(offers: readonly Offer[]): Offer[] {
  const count = offers.length;
  const fitsDoubles = topWorth(offers) * BigInt(count) < 2n ** 52n;
  if (count < 1_000 || !fitsDoubles)
    return offers.toSorted((a, b) => largerFirst(a.worth, b.worth));
  // Plain numbers sort several times as fast as objects with a comparator.
  const keys = new Float64Array(count);
  offers.forEach(({ worth }, i) => (keys[i] = Number(worth) * count + (count - 1 - i)));
  keys.sort();
  return offers.map((_, place) => offers[count - 1 - (keys[count - 1 - place]! % count)]!);
}

/** The offers in descending order of x, and then of worth. */
export function mostUsedFirst(offers: readonly Offer[], x: ArrayLike<number>): Offer[] {
  return range(offers.length)
    .sort((i, j) => x[j]! - x[i]! || largerFirst(offers[i]!.worth, offers[j]!.worth))
    .map((j) => offers[j]!);
}

export function topWorth(offers: readonly Offer[]): bigint {
  return offers.reduce((most, { worth }) => (worth > most ? worth : most), 0n);
}
