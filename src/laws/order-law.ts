import { drawProfile, iidMixture } from "../domain/core/agents.js";
import type { Instance } from "../domain/families/instance.js";
import { shuffled, someOf } from "../math/chance.js";
import { range } from "../math/lists.js";
import { Fraction } from "../math/fraction.js";
import { inAgentOrder, offerCount, type Profile } from "../domain/core/profile.js";
import type { Lotteries, Lottery, Sampler } from "../domain/core/sampler.js";
import { certificateKey } from "../domain/core/certifier.js";
import type { Context, Law } from "./law.js";
import { Naming, showNumber } from "./naming.js";
import { drawnOrderInvariance } from "./drawn-laws.js";
import { withEqualWeights, randomProfiles } from "./profiles.js";

/** How far a simulation's rounded probabilities may lie from the exact ones. */
const ROUNDING = 1e-6;
/** Flattened profiles are as degenerate as can be, so only modest ones are solved exactly. */
const MOST_OFFERS_FLATTENED = 150;

/** The most profiles of `iidAnswers`, their offers in all, and the agents asked about each. */
const IID = { profiles: 40, offers: 5_000, agents: 5 };

function hasTie(profile: Profile): boolean {
  const weights = profile.flatMap((bid) => [...bid.weights.byElement.values()].map(String));
  return new Set(weights).size < weights.length;
}

/** The quick path's lotteries, once it has been led to the profile by other ones. */
function warmAnswers(
  warmLottery: NonNullable<Sampler["warmLottery"]>,
  profile: Profile,
): Lotteries {
  for (const part of [0.5, 0.75, 0.9]) {
    const arrived = profile.slice(0, Math.ceil(part * profile.length));
    warmLottery(arrived, arrived.at(-1)!.agent);
  }
  // In prophet-secretary and iid, a bid also leaves and comes back.
  if (profile.length > 1) warmLottery(profile.slice(1), profile.at(-1)!.agent);
  return new Map(profile.map(({ agent }) => [agent, warmLottery(profile, agent) ?? []]));
}

/** Profiles as the iid template draws them, in which the quick path takes other shortcuts. */
function* iidAnswers(
  { agents, sampler }: Instance,
  { chance, role }: Context,
): Generator<{ profile: Profile; first: Lotteries; again: Lotteries }> {
  const { warmLottery } = sampler;
  if (!warmLottery || role !== "alone") return;
  const mixture = iidMixture(agents);
  for (let offers = 0, count = 0; offers < IID.offers && count < IID.profiles; count++) {
    const profile = drawProfile(mixture, chance);
    offers += offerCount(profile);
    const exact = sampler.lotteries(profile);
    // The first question about a profile has its own shortcut, so it is about a winner every other time.
    const winners = count % 2 === 0 ? someOf(chance, [...exact.keys()], 1) : [];
    const asked = [...winners, ...someOf(chance, range(agents.length), IID.agents)];
    const again = new Map(asked.map((agent) => [agent, warmLottery(profile, agent) ?? []]));
    yield { profile, first: new Map(asked.map((agent) => [agent, exact.get(agent) ?? []])), again };
  }
}

/** An agent whose two lotteries differ by more than `tolerance`. */
function firstDifference(a: Lotteries, b: Lotteries, tolerance: number): number | undefined {
  return [...a.keys(), ...b.keys()].find((agent) => {
    const gaps = new Map<string, Fraction>();
    const add = (key: string, p: Fraction): void =>
      void gaps.set(key, p.plus(gaps.get(key) ?? Fraction.ZERO));
    for (const { certificate, p } of a.get(agent) ?? []) add(certificateKey(certificate), p);
    for (const { certificate, p } of b.get(agent) ?? [])
      add(certificateKey(certificate), p.negated());
    return [...gaps.values()].some(
      (gap) => gap.sign !== 0 && Math.abs(gap.toNumber()) >= tolerance,
    );
  });
}

/** The proofs need the sampler to be a function of the profile. Earlier calls have no end, so this is never proved. */
export const orderInvariant: Law = {
  id: "sampler.order-invariant",
  about: "agents",
  establishes: "sampler-order-invariant",
  check(instance, context) {
    const { sampler } = instance;
    if (sampler.draw) return drawnOrderInvariance(instance, context);
    const { evidence, chance } = context;
    const naming = new Naming(instance);
    const show = (lottery: Lottery = []): string =>
      lottery
        .map(
          ({ certificate, p }) =>
            `${naming.certificate(certificate)} with probability ${showNumber(p)}`,
        )
        .join(" or ") || "nothing";

    const differs = (
      profile: Profile,
      reordered: Profile,
      first: Lotteries,
      again: Lotteries,
      isWarm: boolean,
    ): boolean => {
      const agent = firstDifference(first, again, isWarm ? ROUNDING : 0);
      if (agent === undefined) return false;
      const order = reordered.map((bid) => naming.agent(bid.agent)).join(", ");
      const how = isWarm ? " to the warm solver" : "";
      evidence.refute({
        summary: `on ${naming.profile(profile)}, ${naming.agent(agent)} gets ${show(first.get(agent))}; on a later call${how} in the order ${order}, it gets ${show(again.get(agent))}`,
        profile: naming.profileJson(profile),
        reordered: naming.profileJson(reordered),
      });
      return true;
    };

    for (const { profile, first, again } of iidAnswers(instance, context))
      if (differs(profile, profile, first, again, true)) return;
    const profiles = [...randomProfiles(instance.agents, context, 60)].flatMap((profile) =>
      offerCount(profile) <= MOST_OFFERS_FLATTENED
        ? [profile, withEqualWeights(profile)]
        : [profile],
    );
    const firstAnswers = profiles
      .map(inAgentOrder)
      .map((profile) => ({ profile, first: sampler.lotteries(profile) }));
    // The second calls come in another order, so each follows other earlier calls than the first did.
    for (const { profile, first } of shuffled(chance, firstAnswers)) {
      const reordered = chance.below(2) ? profile.toReversed() : shuffled(chance, profile);
      evidence.count("a certificate issued", first.size > 0);
      evidence.extendReach({ agents: profile.length });
      evidence.note("tied weights", hasTie(profile));
      if (differs(profile, reordered, first, sampler.lotteries(reordered), false)) return;
      const warm = sampler.warmLottery && warmAnswers(sampler.warmLottery, reordered);
      if (warm && differs(profile, reordered, first, warm, true)) return;
    }
  },
};
