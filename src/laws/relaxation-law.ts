import { Fraction } from "../math/fraction.js";
import { offersOf } from "../domain/core/profile.js";
import { branchAndBound } from "../solvers/branch-and-bound.js";
import { totalWorth } from "../solvers/offers.js";
import { stillFits } from "../domain/core/best-assignment.js";
import type { Law } from "./law.js";
import { Naming, showNumber } from "./naming.js";
import { randomProfiles } from "./profiles.js";

const SEARCH_STEPS = 1_500;
/** The exact LP is slow past this many offers, which is enough for the bound to come from HiGHS. */
const MOST_OFFERS = 120;

/** The search for OPT stops at the LP's bound, so a bound that is too low would flatter every ratio. */
export const relaxationBounds: Law = {
  id: "optimum.bounded",
  about: "agents",
  applies: ({ relaxation }) => relaxation !== undefined,
  shares: { small: 1 / 8, large: 1 / 12 },
  check(instance, context) {
    const { evidence } = context;
    const relaxation = instance.relaxation!;
    for (const profile of randomProfiles(instance.agents, context, 25)) {
      const { offers, denominator } = offersOf(profile);
      if (offers.length === 0 || offers.length > MOST_OFFERS) continue;
      const { best } = branchAndBound(offers, stillFits(instance.system), SEARCH_STEPS);
      const found = Fraction.of(totalWorth(best), denominator);
      const value = relaxation.value(profile);
      const bound = relaxation.guide(offers).bound.over(Fraction.of(denominator));
      evidence.count("a positive optimum", found.sign > 0);
      evidence.extendReach({ agents: profile.length });
      if (found.compare(value) <= 0 && value.compare(bound) <= 0) continue;
      const naming = new Naming(instance);
      const shown = [found, value, bound].map(showNumber).join(", ");
      return evidence.refute({
        summary: `on ${naming.profile(profile)}, an assignment, the LP and its upper bound are worth ${shown}, which is not ascending`,
        profile: naming.profileJson(profile),
      });
    }
  },
};
