import { Fraction } from "../../../math/fraction.js";
import { groupBy } from "../../../math/lists.js";
import { solveExactly, type Polytope } from "../../../solvers/lp.js";
import type { Offer } from "../../../solvers/offers.js";
import { objectivesOf, offersOf } from "../../core/profile.js";
import type { Sampler } from "../../core/sampler.js";

/** Algorithm 4, on the rows of HM(w) that `polytopeOf` gives. A (1, k)-sampler, by Lemma 8. */
export function lpSampler(polytopeOf: (offers: readonly Offer[]) => Polytope): Sampler {
  return {
    gamma: Fraction.ONE,
    lotteries(profile) {
      // 1. Find the unique optimal solution x* of HM(w).
      const { offers } = offersOf(profile);
      const { x } = solveExactly({ ...polytopeOf(offers), objectives: objectivesOf(offers) });
      // 2 and 3. Agent a gets the certificate (e, e) with probability x*_a(e).
      const outcomes = offers.flatMap(({ agent, element }, j) =>
        x[j]!.sign > 0 ? [{ agent, certificate: { set: [element], element }, p: x[j]! }] : [],
      );
      return groupBy(outcomes, ({ agent }) => agent);
    },
  };
}
