import { checkDeadline } from "../math/deadline.js";
import { Fraction } from "../math/fraction.js";
import type { Interval } from "../math/interval.js";
import { ascending } from "../math/lists.js";
import { everyProfile, profileCount, type Distribution } from "../online/agents.js";
import { optimum, type Effort } from "../samplers/optimum.js";
import type { Profile } from "../samplers/profile.js";
import type { Market } from "../samplers/setting.js";

/** The mean over all profiles of a value that does not depend on which agent has which weights. */
export function meanOverProfiles(
  agents: readonly Distribution[],
  valueOf: (profile: Profile) => Interval,
): Interval {
  const kinds = new Map<string, { profile: Profile; p: Fraction }>();
  for (const { profile, p } of everyProfile(agents)) {
    const key = ascending(profile.map(({ weights }) => weights.id)).join();
    kinds.set(key, { profile, p: p.plus(kinds.get(key)?.p ?? Fraction.ZERO) });
  }
  let [low, high] = [Fraction.ZERO, Fraction.ZERO];
  for (const { profile, p } of kinds.values()) {
    const value = valueOf(profile);
    low = low.plus(p.times(value.low));
    high = high.plus(p.times(value.high));
    if (kinds.size > 1) checkDeadline();
  }
  return { low, high };
}

/** E[OPT], over every profile. */
export function expectedOptimum(
  market: Market,
  agents: readonly Distribution[],
  effort?: Effort,
): Interval {
  return meanOverProfiles(agents, (profile) => optimum(market, profile, effort).value);
}

/** The most offers that one profile can hold. */
export function widestProfile(agents: readonly Distribution[]): number {
  const widths = new Map<Distribution, number>();
  for (const agent of new Set(agents)) {
    widths.set(
      agent,
      agent.reduce((most, { weights }) => Math.max(most, weights.byElement.size), 1),
    );
  }
  return agents.reduce((sum, agent) => sum + widths.get(agent)!, 0);
}

/** The cost of solving this many profiles, in units of one small profile. */
export function solvingCost(
  agents: readonly Distribution[],
  profiles = profileCount(agents),
): number {
  return profiles * Math.max(1, widestProfile(agents) / 12) ** 1.5;
}
