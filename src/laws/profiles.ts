import type { Instance } from "../families/instance.js";
import { oneOf, shuffled, type Chance } from "../math/chance.js";
import { range } from "../math/lists.js";
import { everySubProfile, subProfileCount, type Distribution } from "../online/agents.js";
import { solvingCost } from "../evaluate/expected-optimum.js";
import type { Profile } from "../samplers/profile.js";
import { searchSize, type Context } from "./law.js";

const MOST_PROFILES = 5_000;

/** The profiles that a sampler's law looks at, and whether they are all that the agents can form. */
export function profilesFor(
  { agents }: Instance,
  context: Context,
): { profiles: Iterable<Profile>; scope?: string } {
  const count = subProfileCount(agents);
  if (solvingCost(agents, count) <= searchSize(context, MOST_PROFILES)) {
    const profiles = [...everySubProfile(agents)].sort((a, b) => a.length - b.length);
    return { profiles, scope: "every profile of every subset of the agents" };
  }
  return { profiles: randomProfiles(agents, context) };
}

/** Many small profiles, then fewer and larger ones up to all the agents. */
export function* randomProfiles(
  agents: readonly Distribution[],
  context: Context,
  count = 120,
): Generator<Profile> {
  const m = agents.length;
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
