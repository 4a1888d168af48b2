import { Fraction } from "../math/fraction.js";
import { ascending, groupBy } from "../math/lists.js";
import { branchAndBound, type StillFits } from "../solvers/branch-and-bound.js";
import { MatroidAssignment } from "../solvers/matroid-intersection.js";
import type { Offer } from "../solvers/offers.js";
import { exchangesOf, type System } from "../systems/system.js";
import { offersOf, withTiesBroken } from "./profile.js";
import type { Lotteries, Sampler } from "./sampler.js";

export function stillFits(system: System): StillFits {
  const { conflict } = system;
  if (conflict) return (taken, element) => taken.length === 0 || !conflict(taken.at(-1)!, element);
  return (taken, element) => system.isIndependent([...taken, element]);
}

/** Problem (1), exactly: in polynomial time for a matroid, else by branch and bound. */
export function bestAssignment(system: System, offers: readonly Offer[]): Offer[] {
  if (!system.isMatroid) return branchAndBound(offers, stillFits(system)).best;
  const solver = new MatroidAssignment(exchangesOf(system));
  for (const [agent, own] of groupBy(offers, (offer) => offer.agent)) solver.add(agent, own);
  return solver.assignment;
}

/** Each served agent gets (I, e) for certain, where I is the set of all the assigned elements. */
export function certifyAssignment(assignment: readonly Offer[]): Lotteries {
  const set = ascending(assignment.map(({ element }) => element));
  return new Map(
    assignment.map(({ agent, element }) => [
      agent,
      [{ certificate: { set, element }, p: Fraction.ONE }],
    ]),
  );
}

/** Algorithm 5. A (1, k)-sampler for any k-directed certifier, by Lemma 9. */
export function optimumSampler(system: System): Sampler {
  return {
    gamma: Fraction.ONE,
    lotteries: (profile) =>
      certifyAssignment(bestAssignment(system, withTiesBroken(offersOf(profile).offers))),
  };
}
