import { multisetCount } from "../domain/core/equal-agents.js";
import { definitionOf, isIid } from "../domain/models/all.js";
import { randomOrder } from "../domain/models/model.js";
import { objectiveNamed } from "../domain/objectives/all.js";
import type { Chance } from "../math/chance.js";
import { groupBy, range } from "../math/lists.js";
import type { Candidate, NamedDistribution } from "./candidate.js";
import { conformed, withDistinctWeights } from "./conform.js";
import type { SearchOptions } from "./options.js";
import type { SearchSpace } from "./search-space.js";
import { AgentMoves } from "./vary-agents.js";
import { varySystem } from "./vary-system.js";

/** The most profiles that random agents may multiply to, though two outcomes are always allowed. */
const MOST_PROFILES = 300;
const MOST_OUTCOMES = 5;
const MOST_DISTRIBUTIONS_AT_START = 6;
/** On one item in iid, the best online algorithm loses nothing with fewer outcomes than this. */
const OUTCOMES_TO_BEAT_BEST_ONLINE = 3;

/** The distributions that stay affordable at any number of agents. */
const FEW_DISTRIBUTIONS = 3;

/** In a random order, each further distribution at least doubles the best online's states. */
function mayHaveManyDistributions({ model, m, canSimulate }: SearchOptions): boolean {
  return (
    canSimulate || definitionOf(model).arrange !== randomOrder || m <= MOST_DISTRIBUTIONS_AT_START
  );
}

/** Whether the weights are best left certain. */
function needsNoMixtures({ model, objective }: SearchOptions): boolean {
  // Against an algorithm that knows no distribution, some single outcome is as bad as a mixture.
  return definitionOf(model).isBlind === true || objectiveNamed(objective).awards !== undefined;
}

function withinScope({ system, agents }: Candidate, space: SearchSpace, chance: Chance): Candidate {
  return { system, agents: conformed(agents, space.options, space.usableIn(system), chance) };
}

/** A plain random instance. A small one has the fewest distributions and outcomes of interest. */
export function randomStart(space: SearchSpace, chance: Chance, isSmall = false): Candidate {
  const { system, agents } = freeStart(space, chance, isSmall);
  // Equal agents would leave the optimum open.
  const needsOneOptimum = objectiveNamed(space.options.objective).awards !== undefined;
  const start = { system, agents: needsOneOptimum ? withDistinctWeights(agents) : agents };
  return withinScope(start, space, chance);
}

function freeStart(space: SearchSpace, chance: Chance, isSmall: boolean): Candidate {
  const { model, m, canSimulate } = space.options;
  const system = space.randomSystem(chance);
  const moves = new AgentMoves(space.elementsOf(system)!, chance);
  if (isIid(model)) {
    const outcomes = canSimulate || isSmall ? 2 : OUTCOMES_TO_BEAT_BEST_ONLINE;
    const distribution = moves.randomDistribution(needsNoMixtures(space.options) ? 1 : outcomes);
    return { system, agents: range(m).map(() => distribution) };
  }
  const count = Math.min(
    m,
    isSmall || !mayHaveManyDistributions(space.options) ? 2 : MOST_DISTRIBUTIONS_AT_START,
  );
  const distributions = range(count).map(() => moves.randomDistribution(1));
  return { system, agents: range(m).map((agent) => distributions[Math.min(agent, count - 1)]!) };
}

/** Whether evaluating such agents is quick enough to be worth a step. */
function isAffordable(
  { model, m, canSimulate }: SearchOptions,
  agents: readonly NamedDistribution[],
): boolean {
  if (canSimulate) {
    const profiles = agents.reduce((count, { length }) => count * length, 1);
    if (isIid(model)) return profiles <= Math.max(MOST_PROFILES, 2 ** m);
    return profiles <= MOST_PROFILES / 2 ** Math.min(m, 6) + 1;
  }
  // These are tried at any size, so that a hunt which cannot evaluate them counts them as skipped.
  if (isIid(model) && agents[0]!.length <= OUTCOMES_TO_BEAT_BEST_ONLINE) return true;
  // The best online algorithm's value lists no profiles, so only those of E[OPT] count.
  let multisets = 1;
  for (const [distribution, copies] of groupBy(agents, (own) => own))
    multisets *= multisetCount(distribution.length, copies.length);
  return multisets <= MOST_PROFILES;
}

/** One random change. With `pastTwo`, an agent may get more than two outcomes. */
export function neighbour(
  candidate: Candidate,
  space: SearchSpace,
  chance: Chance,
  pastTwo: boolean,
): Candidate {
  return withinScope(freeNeighbour(candidate, space, chance, pastTwo), space, chance);
}

function freeNeighbour(
  candidate: Candidate,
  space: SearchSpace,
  chance: Chance,
  pastTwo: boolean,
): Candidate {
  const { model, m, restrictions } = space.options;
  const { system, agents } = candidate;
  const agent = chance.below(m);
  const other = chance.below(m);
  const distribution = agents[agent]!;
  // A change goes to one agent, or to all that share its distribution, as in iid they all do.
  const maySplit =
    mayHaveManyDistributions(space.options) || new Set(agents).size < FEW_DISTRIBUTIONS;
  const isShared = isIid(model) || !maySplit || chance.below(2) === 0;
  const replacing = (changed: NamedDistribution): NamedDistribution[] =>
    agents.map((own, i) => (i === agent || (isShared && own === distribution) ? changed : own));
  const move = chance.below(10);

  if (move < 2 && !restrictions.system) {
    const changed = neighbourSystem(candidate, space, chance);
    const elements = space.elementsOf(changed)!;
    const added = elements.find((name) => !space.elementsOf(system)!.includes(name));
    return {
      system: changed,
      agents:
        added === undefined
          ? agents
          : replacing(new AgentMoves(elements, chance).offer(distribution, added)),
    };
  }
  if (move === 2 && !isIid(model)) {
    const copied = agents.with(other, distribution);
    const changed =
      definitionOf(model).arrange !== randomOrder && chance.below(2) === 0
        ? copied.with(agent, agents[other]!)
        : copied;
    if (isAffordable(space.options, changed)) return { system, agents: changed };
  }
  const mayGrow =
    !needsNoMixtures(space.options) &&
    distribution.length < (pastTwo ? MOST_OUTCOMES : 2) &&
    isAffordable(space.options, replacing([...distribution, distribution[0]!]));
  return {
    system,
    agents: replacing(
      new AgentMoves(space.elementsOf(system)!, chance).vary(distribution, mayGrow),
    ),
  };
}

/** An edit could leave a user's family without its reader noticing, so there only its generator is used. */
function neighbourSystem(
  { system }: Candidate,
  space: SearchSpace,
  chance: Chance,
): Candidate["system"] {
  if (space.options.family.isUserSupplied || chance.below(20) === 0)
    return space.randomSystem(chance);
  for (let tries = 0; tries < 10; tries++) {
    const changed = varySystem(system, chance);
    if (space.elementsOf(changed)) return changed;
  }
  return system;
}
