import { everySubProfile, subProfileCount, type Distribution } from "../domain/core/agents.js";
import { stillFits } from "../domain/core/best-assignment.js";
import { solvingCost } from "../domain/core/expected-optimum.js";
import { LEAST_EFFORT, optimum } from "../domain/core/optimum.js";
import { offersOf, Weights, type Profile } from "../domain/core/profile.js";
import type { Lotteries } from "../domain/core/sampler.js";
import type { Instance } from "../domain/families/instance.js";
import { oneOf, shuffled, type Chance } from "../math/chance.js";
import { Fraction } from "../math/fraction.js";
import { exactly } from "../math/interval.js";
import { range } from "../math/lists.js";
import { PluginError } from "../run/errors.js";
import { branchAndBound } from "../solvers/branch-and-bound.js";
import { totalWorth } from "../solvers/offers.js";
import type { Witness } from "./evidence.js";
import { isSampled, searchSize, type Context } from "./law.js";
import { Naming, showNumber } from "./naming.js";

const MOST_PROFILES = 5_000;

/** The profiles that a sampler's law looks at, and whether they are all that the agents can form. */
export function profilesFor(
  { agents }: Instance,
  context: Context,
): { profiles: Iterable<Profile>; scope?: string } {
  const count = subProfileCount(agents);
  if (
    !isSampled(context.role) &&
    solvingCost(agents, count) <= searchSize(context, MOST_PROFILES)
  ) {
    const profiles = [...everySubProfile(agents)].sort((a, b) => a.length - b.length);
    return { profiles, scope: "every profile of every subset of the agents" };
  }
  return { profiles: randomProfiles(agents, context) };
}

/** Many small profiles, then fewer and larger ones up to all the agents. The ladder starts with all of them. */
export function* randomProfiles(
  agents: readonly Distribution[],
  context: Context,
  count = 120,
): Generator<Profile> {
  const m = agents.length;
  if (isSampled(context.role)) {
    yield randomProfile(agents, m, false, context.chance);
    const sizes = context.search === "climbing" ? [] : [Math.ceil(m / 2), Math.min(m, 3)];
    for (const size of sizes) yield randomProfile(agents, size, false, context.chance);
    return;
  }
  const sizes = range(searchSize(context, count)).map((i) => 2 + (i % 7));
  for (let size = 12; size < m; size *= 2) sizes.push(size, ...(size < 50 ? [size, size] : []));
  for (const [i, size] of [...sizes, m].entries()) {
    yield randomProfile(agents, Math.min(size, m), i % 4 === 3 && size < m, context.chance);
  }
}

/** With `mixed`, agents borrow one another's weights, as they do in the iid template. */
function randomProfile(
  agents: readonly Distribution[],
  size: number,
  mixed: boolean,
  chance: Chance,
): Profile {
  const present = shuffled(chance, range(agents.length)).slice(0, size);
  // Outcomes are picked evenly, since the laws hold for the rare ones too.
  return present.map((agent) => ({
    agent,
    weights: oneOf(chance, agents[mixed ? oneOf(chance, present) : agent]!).weights,
  }));
}

/** Definition 2: the output must be distributions over 𝒩 before either bound means anything. */
export function findMalformedLottery(
  instance: Instance,
  profile: Profile,
  lotteries: Lotteries,
): Witness | undefined {
  const naming = new Naming(instance);
  const weightsOf = new Map(profile.map(({ agent, weights }) => [agent, weights]));
  for (const [agent, lottery] of lotteries) {
    const weights = weightsOf.get(agent);
    const stray = lottery.find(({ certificate }) => !instance.certifier.contains(certificate));
    const unwanted = lottery.find(
      ({ certificate, p }) => p.sign > 0 && !weights?.byElement.has(certificate.element),
    );
    const total = Fraction.sum(lottery.map(({ p }) => p));
    let fault: string;
    if (stray) fault = `${naming.certificate(stray.certificate)}, which is not a certificate`;
    else if (unwanted)
      fault = `${naming.element(unwanted.certificate.element)}, for which it has no weight`;
    else if (lottery.some(({ p }) => p.sign < 0)) fault = "a negative probability";
    else if (total.compare(Fraction.ONE) > 0)
      fault = `probabilities that sum to ${showNumber(total)}`;
    else continue;
    const summary = `on ${naming.profile(profile)}, the sampler gives ${naming.agent(agent)} ${fault}`;
    return { summary, profile: naming.profileJson(profile) };
  }
  return undefined;
}

/** The user's sampler broke Definition 2. That refutes a law, and ends any other command. */
export class MalformedSampler extends PluginError {
  constructor(readonly witness: Witness) {
    super(`the plug-in's sampler is malformed: ${witness.summary}`);
  }
}

/** The same instance, with its sampler held to Definition 2 on every call. */
export function withCheckedSampler(instance: Instance): Instance {
  const { sampler, certifier } = instance;
  // A built-in sampler's certificate that the user's certifier disowns is the certifier's fault.
  if (certifier.isUserSupplied && !sampler.isUserSupplied) return instance;
  const checked = (profile: Profile, lotteries: Lotteries): Lotteries => {
    const fault = findMalformedLottery(instance, profile, lotteries);
    if (fault) throw new MalformedSampler(fault);
    return lotteries;
  };
  const { draw } = sampler;
  return {
    ...instance,
    sampler: {
      ...sampler,
      lotteries: (profile) => checked(profile, sampler.lotteries(profile)),
      draw: draw && ((profile, chance) => checked(profile, draw(profile, chance))),
    },
  };
}

/** OPT by a search that the matroid and LP solvers have no part in, where the profile is small enough. */
export function independentOptimum(
  instance: Instance,
  profile: Profile,
  { role }: Context,
): { low: Fraction; high: Fraction } {
  const { offers, denominator } = offersOf(profile);
  const work = isSampled(role) ? 1_500 : 30_000;
  const { best, complete } = branchAndBound(offers, stillFits(instance.system), work);
  const found = Fraction.of(totalWorth(best), denominator);
  if (complete) return exactly(found);
  // With no relaxation and no structure, the optimum would be the same search without an end.
  const { system, relaxation } = instance;
  if (!relaxation && !system.isMatroid && !system.maximal)
    return { low: found, high: Fraction.sum(profile.map(({ weights }) => weights.top)) };
  const { low, high } = optimum(instance, profile, LEAST_EFFORT).value;
  return { low: low.max(found), high: high.max(found) };
}

/** The same offers at equal weights, where only the tie-break decides. */
export function withEqualWeights(profile: Profile): Profile {
  return profile.map(({ agent, weights }) => ({
    agent,
    weights: new Weights([...weights.byElement.keys()].map((element) => [element, Fraction.ONE])),
  }));
}
