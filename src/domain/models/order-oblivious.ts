import type { Bid, Profile } from "../core/profile.js";
import { flip, type Chance } from "../../math/chance.js";
import { Fraction } from "../../math/fraction.js";
import { defineModel, listedOrder } from "./model.js";

/** The algorithm names a number. That many agents, chosen uniformly, are only shown. The rest come as listed. */
export const orderOblivious = defineModel({
  name: "order-oblivious",
  isBlind: true,
  arrange: listedOrder,
  reveal({ length: agents }, chance) {
    let watched: number | undefined;
    return {
      watch(count) {
        if (watched !== undefined)
          throw new RangeError("watch is for one call, before the first arrival");
        if (!Number.isInteger(count) || count < 0 || count > agents)
          throw new RangeError(`watch(${String(count)}) needs a whole number from 0 to ${agents}`);
        watched = count;
      },
      settle(arrivals) {
        watched ??= 0;
        return { arrivals: withUniformSubsetFirst(arrivals, watched, chance), watched };
      },
    };
  },
});

/** Selection sampling, which has one run for each subset and not for each of its orders. */
function withUniformSubsetFirst(profile: Profile, count: number, chance: Chance): Profile {
  const chosen: Bid[] = [];
  const rest: Bid[] = [];
  for (const [place, bid] of profile.entries()) {
    const isChosen = flip(chance, shareOf(count - chosen.length, profile.length - place));
    (isChosen ? chosen : rest).push(bid);
  }
  return [...chosen, ...rest];
}

const MOST_TABULATED = 200;
const shares: Fraction[][] = [];

/** Reducing a fraction would take most of a trial. */
function shareOf(part: number, whole: number): Fraction {
  if (whole > MOST_TABULATED) return Fraction.of(part, whole);
  return ((shares[whole] ??= [])[part] ??= Fraction.of(part, whole));
}
