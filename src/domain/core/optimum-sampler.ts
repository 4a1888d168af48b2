import { Fraction } from "../../math/fraction.js";
import { ascending } from "../../math/lists.js";
import type { Offer } from "../../solvers/offers.js";
import { bestAssignment } from "./best-assignment.js";
import { skippingSpareCopies } from "./copies.js";
import { offersOf, withTiesBroken } from "./profile.js";
import type { Lotteries, Sampler } from "./sampler.js";
import type { System } from "./system.js";
import { warmMatroid } from "./warm-matroid.js";

/** Algorithm 5. A (1, k)-sampler for any k-directed certifier, by Lemma 9. */
export function optimumSampler(system: System): Sampler {
  return skippingSpareCopies({
    gamma: Fraction.ONE,
    assignsOptimum: true,
    lotteries(profile) {
      // 1. Find the optimal solution M* of problem (1).
      const { offers } = offersOf(profile);
      const assignment = bestAssignment(system, withTiesBroken(offers));
      // 2. Agent a gets (I(w), M*(a)), or (⊥, ⊥) if it is not served.
      return certifyAssignment(assignment);
    },
    warmLottery: system.isMatroid ? warmMatroid(system) : undefined,
  });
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
