import { drawWeights, type Distribution } from "../core/agents.js";
import type { Profile, Weights } from "../core/profile.js";
import { shuffled, type Chance } from "../../math/chance.js";

/** What a model tells an algorithm about the agents, before the first one arrives. */
export interface Revealed {
  readonly distributions?: readonly Distribution[];
  readonly sample?: (agent: number) => Weights;
  /** Names how many of the first arrivals are only shown. It is called at the start, or not at all. */
  readonly watch?: (count: number) => void;
}

/** The same, with what the model keeps to itself during a run. */
export interface Revelation extends Revealed {
  /** Called once the algorithm has started: the final order, and how many of it cannot be served. */
  readonly settle?: (arrivals: Profile) => { arrivals: Profile; watched: number };
  /** Equal for two runs only where later samples will be alike. */
  readonly memory?: () => string;
}

/** How the agents arrive, and what an algorithm knows of them. */
export interface ModelDefinition<Name extends string = string> {
  readonly name: Name;
  /** Whether each arrival is drawn from the uniform mixture of the listed agents. */
  readonly isIid?: boolean;
  /** Set where the algorithm is told nothing of the weights, so that only m must be known. */
  readonly isBlind?: boolean;
  /** The order of arrival. */
  readonly arrange: (profile: Profile, chance: Chance) => Profile;
  readonly reveal: (distributions: readonly Distribution[], chance: Chance) => Revelation;
}

export function defineModel<const Name extends string>(
  model: ModelDefinition<Name>,
): ModelDefinition<Name> {
  return model;
}

export function listedOrder(profile: Profile): Profile {
  return profile;
}

export function randomOrder(profile: Profile, chance: Chance): Profile {
  return shuffled(chance, profile);
}

export function theDistributions(distributions: readonly Distribution[], chance: Chance): Revealed {
  return { distributions, sample: (agent) => drawWeights(distributions[agent]!, chance) };
}

/** One sample of each agent: asking again gives the same one. It is drawn when it is first asked for. */
export function oneSample(distributions: readonly Distribution[], chance: Chance): Revelation {
  const samples: Weights[] = [];
  return {
    sample: (agent) => (samples[agent] ??= drawWeights(distributions[agent]!, chance)),
    memory: () => samples.map(({ id }) => id).join(),
  };
}

/** The algorithm knows only m, the number of agents. */
export function nothing(): Revealed {
  return {};
}
