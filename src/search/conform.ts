import { isExclusive, isSingleMinded } from "../domain/algorithms/setting.js";
import { oneOf, shuffled, type Chance } from "../math/chance.js";
import { perObject, range } from "../math/lists.js";
import { isIid } from "../domain/models/all.js";
import { rounded, type NamedDistribution, type CandidateWeights } from "./candidate.js";
import { type Scope } from "./restrictions.js";

type NamedAgents = readonly NamedDistribution[];

/** The least step that survives the rounding to three digits. */
const NUDGE = 1.011;

/** The agents, changed as little as the restrictions need. `usable` names the elements that are no loops. */
export function conformed(
  agents: NamedAgents,
  { model, restrictions }: Scope,
  usable: readonly string[],
  chance: Chance,
): NamedAgents {
  const given = restrictions.everyElementWanted ? agents.map(perObject(neverIdle)) : agents;
  if (isIid(model)) {
    let [shared] = given as [NamedDistribution];
    if (isExclusive(restrictions)) shared = withOwnElements([shared], usable, chance)[0]!;
    else if (isSingleMinded(restrictions))
      shared = shared.flatMap((outcome) => singleMinded([outcome], chance));
    if (restrictions.distinctWeights) shared = withDistinctWeights([shared])[0]!;
    return agents.map(() => shared);
  }
  let changed = given;
  if (isExclusive(restrictions)) changed = withOwnElements(given, usable, chance);
  else if (isSingleMinded(restrictions))
    changed = given.map(perObject((own: NamedDistribution) => singleMinded(own, chance)));
  return restrictions.distinctWeights ? withDistinctWeights(changed) : changed;
}

/** Without the outcomes that want nothing, unless there are no others. */
function neverIdle(distribution: NamedDistribution): NamedDistribution {
  const bidding = distribution.filter(({ weights }) => weights.size > 0);
  return bidding.length === 0 || bidding.length === distribution.length ? distribution : bidding;
}

function wantedBy(distribution: NamedDistribution): string[] {
  return [...new Set(distribution.flatMap(({ weights }) => [...weights.keys()]))];
}

/** Each outcome that wants anything puts its largest weight on this element. */
function onlyWanting(distribution: NamedDistribution, element: string): NamedDistribution {
  if (wantedBy(distribution).every((name) => name === element)) return distribution;
  return distribution.map(({ probability, weights }) => ({
    probability,
    weights: weights.size === 0 ? weights : new Map([[element, Math.max(...weights.values())]]),
  }));
}

function singleMinded(distribution: NamedDistribution, chance: Chance): NamedDistribution {
  const wanted = wantedBy(distribution);
  return wanted.length > 1 ? onlyWanting(distribution, oneOf(chance, wanted)) : distribution;
}

/** Those who find what they want taken choose last, so that one move can swap two agents' elements. */
function withOwnElements(
  agents: NamedAgents,
  usable: readonly string[],
  chance: Chance,
): NamedAgents {
  const free = new Set(usable);
  const own: string[] = [];
  const claim = (agent: number, choices: readonly string[]): void => {
    if (choices.length === 0) return;
    own[agent] = oneOf(chance, choices);
    free.delete(own[agent]);
  };
  const order = shuffled(chance, range(agents.length));
  for (const agent of order)
    claim(
      agent,
      wantedBy(agents[agent]!).filter((name) => free.has(name)),
    );
  for (const agent of order) if (own[agent] === undefined) claim(agent, [...free]);
  return agents.map((distribution, agent) =>
    wantedBy(distribution).length > 0
      ? onlyWanting(distribution, own[agent]!)
      : [{ probability: 1, weights: new Map([[own[agent]!, 1]]) }],
  );
}

export function withDistinctWeights(agents: NamedAgents): NamedAgents {
  const seen = new Set<number>();
  const distinct = (weights: CandidateWeights): CandidateWeights => {
    let changed = weights;
    for (const [name, weight] of weights) {
      let own = weight;
      while (seen.has(own)) own = rounded(own * NUDGE);
      seen.add(own);
      if (own !== weight) changed = new Map(changed).set(name, own);
    }
    return changed;
  };
  return agents.map((distribution) => {
    const changed = distribution.map((outcome) => ({
      ...outcome,
      weights: distinct(outcome.weights),
    }));
    const isSame = changed.every(({ weights }, i) => weights === distribution[i]!.weights);
    return isSame ? distribution : changed;
  });
}
