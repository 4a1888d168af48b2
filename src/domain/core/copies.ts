// An agent that wants d elements can use at most d copies of itself, so the other copies are spare.
import { perProfile } from "./cache.js";
import { tieRank, type Bid, type Profile, type Weights } from "./profile.js";
import type { Sampler } from "./sampler.js";

/** Smaller profiles are solved in less time than it takes to look for copies. */
const FEW_AGENTS = 32;
/** Dropping copies spoils a warm start on a growing profile, so there it must drop nearly all. */
const SHARE_KEPT_GROWING = 0.1;

/** The places of equal bids, for each bid that has spare copies. */
function groupsOfCopies(profile: Profile): number[][] {
  const groups = new Map<number, number[]>();
  const found: number[][] = [];
  for (let place = 0; place < profile.length; place++) {
    const { weights } = profile[place]!;
    const places = groups.get(weights.hash);
    if (!places) groups.set(weights.hash, [place]);
    else if (weights.equals(profile[places[0]!]!.weights)) {
      places.push(place);
      // It joins the list once, as it first has a spare copy.
      if (places.length === Math.max(2, weights.elements.length + 1)) found.push(places);
    }
  }
  return found;
}

/** A profile with the same optimum and the same LP value. */
export function withoutSpareCopies(profile: Profile): Profile {
  if (profile.length <= FEW_AGENTS) return profile;
  const isSpare = new Uint8Array(profile.length);
  for (const places of groupsOfCopies(profile)) {
    const needed = profile[places[0]!]!.weights.elements.length;
    for (const place of places.slice(needed)) isSpare[place] = 1;
  }
  return profile.filter((_, place) => !isSpare[place]);
}

/** A copy that ranks among the first d for an element, with its place in the profile. */
interface Leader {
  readonly place: number;
  readonly agent: number;
  readonly rank: number;
}

/** The bids that the tie ranks may serve, and by the hash of each group of copies, each element's leaders. */
interface Contenders {
  readonly bids: Profile;
  readonly leaders: ReadonlyMap<number, readonly (readonly Leader[])[]>;
}

function contendersOf(profile: Profile): Contenders {
  const isSpare = new Uint8Array(profile.length);
  const leaders = new Map<number, Leader[][]>();
  for (const places of groupsOfCopies(profile)) {
    const { weights } = profile[places[0]!]!;
    const own = weights.elements.map((element) => leadersFor(element, profile, places, weights));
    leaders.set(weights.hash, own);
    for (const place of places) isSpare[place] = 1;
    for (const list of own) for (const { place } of list) isSpare[place] = 0;
  }
  return { bids: profile.filter((_, place) => !isSpare[place]), leaders };
}

function leadersFor(
  element: number,
  profile: Profile,
  places: readonly number[],
  { elements }: Weights,
): Leader[] {
  const leaders: Leader[] = [];
  for (const place of places) {
    const { agent } = profile[place]!;
    const rank = tieRank({ agent, element });
    if (leaders.length === elements.length && rank < leaders.at(-1)!.rank) continue;
    const ahead = leaders.findLastIndex((leader) => leader.rank > rank);
    leaders.splice(ahead + 1, 0, { place, agent, rank });
    if (leaders.length > elements.length) leaders.pop();
  }
  return leaders;
}

/** Whether leaders from an earlier profile are still there, and outrank the bid on every element. */
function isOutranked({ agent, weights }: Bid, profile: Profile, known: Contenders): boolean {
  const isAhead = (leader: Leader, element: number): boolean =>
    profile[leader.place]?.agent === leader.agent &&
    profile[leader.place]!.weights.equals(weights) &&
    leader.rank > tieRank({ agent, element });
  return weights.elements.every((element, i) => {
    const leaders = known.leaders.get(weights.hash)?.[i];
    return (
      leaders?.length === weights.elements.length &&
      leaders.every((leader) => isAhead(leader, element))
    );
  });
}

/**
 * The same lotteries, for a sampler that maximises the worth and then the tie ranks. Its quick path
 * is given the whole of a new profile, unless at most `shareKept` of the bids would stay.
 */
export function skippingSpareCopies(sampler: Sampler, shareKept = 0.8): Sampler {
  const contenders = perProfile(contendersOf);
  const lotteries = (profile: Profile): ReturnType<Sampler["lotteries"]> =>
    sampler.lotteries(profile.length > FEW_AGENTS ? contendersOf(profile).bids : profile);
  const { warmLottery } = sampler;
  if (!warmLottery) return { ...sampler, lotteries };

  let known: Contenders = { bids: [], leaders: new Map() };
  let lastLength = 0;
  let measured = { length: 0, share: 1 };
  return {
    ...sampler,
    lotteries,
    warmLottery(profile, agent) {
      if (profile.length <= FEW_AGENTS) return warmLottery(profile, agent);
      if (profile.length > 2 * measured.length) {
        const share = contenders(profile).bids.length / profile.length;
        measured = { length: profile.length, share };
      }
      const most = profile.length === lastLength ? shareKept : SHARE_KEPT_GROWING;
      lastLength = profile.length;
      if (measured.share > most) return warmLottery(profile, agent);
      const own =
        profile[agent]?.agent === agent
          ? profile[agent]
          : profile.findLast((bid) => bid.agent === agent);
      if (!own || isOutranked(own, profile, known)) return [];
      known = contenders(profile);
      return known.bids.some((bid) => bid.agent === agent) ? warmLottery(known.bids, agent) : [];
    },
  };
}
