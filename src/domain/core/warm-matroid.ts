import { Fraction, lcm } from "../../math/fraction.js";
import { MatroidAssignment } from "../../solvers/matroid-intersection.js";
import type { Offer } from "../../solvers/offers.js";
import { followGrowingProfile, offersOf, withTiesBroken, type Bid } from "./profile.js";
import type { Sampler } from "./sampler.js";
import { exchangeableSetOf, type System } from "./system.js";

/** Algorithm 5 with the optimum kept while the profile only grows: one augmentation for each arrival. */
export function warmMatroid(system: System): Sampler["warmLottery"] {
  let solver: MatroidAssignment | undefined;
  let denominator = 1n;
  const offersFrom = (bids: readonly Bid[]): Offer[] =>
    withTiesBroken(offersOf(bids, denominator).offers);
  const follow = followGrowingProfile({
    restart: () => (solver = undefined),
    add(bid) {
      // Worths on a finer scale cannot be compared with those that the solver holds.
      if (denominator % bid.weights.denominator !== 0n) solver = undefined;
      denominator = lcm(denominator, bid.weights.denominator);
      solver?.add(bid.agent, offersFrom([bid]));
    },
  });
  return (profile, agent) =>
    follow(profile, () => {
      if (!solver) {
        solver = new MatroidAssignment(exchangeableSetOf(system));
        solver.start(offersFrom(profile));
      }
      const element = solver.elementOf(agent);
      if (element === undefined) return [];
      return [{ certificate: { set: solver.elements, element }, p: Fraction.ONE }];
    });
}
