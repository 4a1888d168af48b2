import type { Profile } from "../domain/core/profile.js";
import type { Lotteries, Sampler } from "../domain/core/sampler.js";
import type { System } from "../domain/core/system.js";
import { withSeededMath } from "../math/chance.js";
import { Fraction } from "../math/fraction.js";
import { ascending, groupBy, perObject } from "../math/lists.js";
import { TooLarge } from "../run/too-large.js";
import { work } from "../run/work.js";
import { blame, type UserCall } from "./calls.js";
import { toCertificate } from "./certifier.js";
import { callForList, requireMethod } from "./guard.js";
import { abridged, deepFreeze, randomness, showValue, toFraction, weightList } from "./values.js";

const WORK_OF_A_BID = 1_000;

export function describeBid(system: System, { agent, weights }: Profile[number]): string {
  const entries = weightList(weights).map(
    ({ element, exact }) => `${JSON.stringify(system.elements[element])}: ${exact}`,
  );
  return `agent ${agent} {${entries.join(", ")}}`;
}

export function adoptSampler(
  call: UserCall,
  definition: Record<string, unknown>,
  system: System,
  where: () => string,
): Sampler {
  const gamma = toFraction(definition.gamma);
  if (!gamma || gamma.sign === 0)
    blame(call, `gave ${showValue(definition.gamma)} for gamma, not a positive number`);
  const name =
    definition.distribution === undefined && definition.draw !== undefined
      ? "draw"
      : "distribution";
  const run = requireMethod(call, definition, name);

  const describeProfile = (profile: Profile): string =>
    profile.map((bid) => describeBid(system, bid)).join("; ");
  const issue = (profile: Profile, invoke: (bids: unknown) => unknown): Lotteries => {
    const running = {
      ...call,
      describe: () => `${name}([${abridged(describeProfile(profile))}]) on ${where()}`,
    };
    work.done += WORK_OF_A_BID * profile.length;
    const bids = deepFreeze(
      profile.map(({ agent, weights }) => ({ agent, weights: weightList(weights) })),
    );
    const sorted = perObject<number[], number[]>(ascending);
    const issued = callForList(running, () => invoke(bids)).map((entry) => {
      const { agent, certificate, p = 1 } = (entry ?? {}) as Record<string, unknown>;
      if (!profile.some((bid) => bid.agent === agent))
        blame(running, `gave ${showValue(entry)}, which names no agent of the profile`);
      const chance =
        name === "draw"
          ? Fraction.ONE
          : (toFraction(p) ?? blame(running, `gave ${showValue(p)} for a probability`));
      return {
        agent: agent as number,
        certificate: toCertificate(running, certificate, sorted),
        p: chance,
      };
    });
    return groupBy(
      issued.filter(({ p }) => p.sign > 0),
      ({ agent }) => agent,
    );
  };

  if (name === "distribution")
    return { gamma, isUserSupplied: true, lotteries: (profile) => issue(profile, run) };
  return {
    gamma,
    isUserSupplied: true,
    lotteries() {
      throw new TooLarge();
    },
    draw(profile, chance) {
      const random = randomness(chance);
      return issue(profile, (bids) =>
        withSeededMath(
          () => random.uniform(),
          () => run(bids, random),
        ),
      );
    },
  };
}
