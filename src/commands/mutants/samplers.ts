import { Fraction, largerFirst } from "../../math/fraction.js";
import { bestAssignment } from "../../domain/core/best-assignment.js";
import { certifyAssignment } from "../../domain/core/optimum-sampler.js";
import { packingPolytope } from "../../domain/families/hypergraph/relaxation.js";
import { lpSampler } from "../../domain/families/hypergraph/sampler.js";
import { matchoidSampler } from "../../domain/families/matchoid/sampler.js";
import { offersOf, Weights, withTiesBroken, type Profile } from "../../domain/core/profile.js";
import type { Lotteries, Lottery, Sampler } from "../../domain/core/sampler.js";
import type { Offer } from "../../solvers/offers.js";
import type { Hypergraph } from "../../domain/families/hypergraph/system.js";
import type { Matchoid } from "../../domain/families/matchoid/system.js";
import type { System } from "../../domain/core/system.js";
import { mutant, type Mutant, type Mutation } from "./mutant.js";

function withLotteries(
  lotteries: (profile: Profile, right: Sampler, system: System) => Lotteries,
): Mutation {
  return ({ system, sampler }) => ({
    sampler: { gamma: sampler.gamma, lotteries: (profile) => lotteries(profile, sampler, system) },
  });
}

function withEachLottery(change: (lottery: Lottery) => Lottery): Mutation {
  return withLotteries(
    (profile, right) =>
      new Map([...right.lotteries(profile)].map(([agent, lottery]) => [agent, change(lottery)])),
  );
}

const tiesByArrival = withLotteries((profile, right) => {
  const byPlace = right.lotteries(profile.map(({ weights }, agent) => ({ agent, weights })));
  return new Map([...byPlace].map(([place, lottery]) => [profile[place]!.agent, lottery]));
});

const byGreedy = withLotteries((profile, _, system) => {
  const taken: Offer[] = [];
  const offers = withTiesBroken(offersOf(profile).offers);
  for (const offer of offers.sort((a, b) => largerFirst(a.worth, b.worth))) {
    if (taken.some(({ agent, element }) => agent === offer.agent || element === offer.element))
      continue;
    if (system.isIndependent([...taken, offer].map(({ element }) => element))) taken.push(offer);
  }
  return certifyAssignment(taken);
});

const warmStarted: Mutation = ({ system, sampler }) => {
  let previous: readonly Offer[] = [];
  const lotteries = (profile: Profile): Lotteries => {
    const offers = withTiesBroken(offersOf(profile).offers).map((offer) => {
      const isKept = previous.some(
        ({ agent, element }) => agent === offer.agent && element === offer.element,
      );
      // The bonus is above any tie rank and below any weight.
      return isKept ? { ...offer, worth: offer.worth + (1n << 40n) } : offer;
    });
    previous = bestAssignment(system, offers);
    return certifyAssignment(previous);
  };
  return { sampler: { gamma: sampler.gamma, lotteries } };
};

export const SAMPLER_MUTANTS: readonly Mutant[] = [
  mutant(
    "partition",
    "greedy",
    "The heaviest offers are taken greedily, in place of the optimum.",
    byGreedy,
  ),
  mutant(
    "partition",
    "rounded-weights",
    "Weights are cut to six decimals before they are solved.",
    withLotteries((profile, right) =>
      right.lotteries(
        profile.map(({ agent, weights }) => ({
          agent,
          weights: new Weights(
            [...weights.byElement].map(([element, { numerator, denominator }]) => [
              element,
              Fraction.of((numerator * 1_000_000n) / denominator),
            ]),
          ),
        })),
      ),
    ),
  ),
  mutant(
    "hypergraph",
    "rounds-down",
    "The fractional part of the LP's optimum is dropped.",
    withEachLottery((lottery) => lottery.filter(({ p }) => p.equals(Fraction.ONE))),
  ),
  mutant<Hypergraph>(
    "hypergraph",
    "no-agent-rows",
    "The LP lacks the agents' rows.",
    ({ system }) => ({
      sampler: lpSampler((offers) =>
        packingPolytope(
          system,
          offers.map((offer, agent) => ({ ...offer, agent })),
        ),
      ),
    }),
  ),
  mutant<Hypergraph>(
    "hypergraph",
    "missing-row",
    "The LP lacks the last item's row.",
    ({ system }) => {
      const bundles = system.bundles.map((bundle) =>
        bundle.filter((item) => item < system.items.length - 1),
      );
      return { sampler: lpSampler((offers) => packingPolytope({ ...system, bundles }, offers)) };
    },
  ),
  mutant<Matchoid>(
    "matchoid",
    "unconditioned",
    "Algorithm 6 draws a set whether or not it holds the element.",
    ({ system }) => ({
      sampler: matchoidSampler(system, (_, sets) =>
        sets.map(({ set, weight }) => ({ set, p: weight })),
      ),
    }),
  ),
  mutant(
    "uniform",
    "lone-certificates",
    "Algorithm 5 certifies an element by itself, not by the optimum.",
    withEachLottery((lottery) =>
      lottery.map(({ certificate: { element }, p }) => ({
        certificate: { set: [element], element },
        p,
      })),
    ),
  ),
  mutant("graphic", "ties-by-arrival", "Algorithm 5 breaks ties by arrival order.", tiesByArrival),
  mutant(
    "hypergraph",
    "ties-by-arrival",
    "Algorithm 4 breaks ties by arrival order.",
    tiesByArrival,
  ),
  mutant("partition", "warm-start", "Ties go to the solution of the call before.", warmStarted),
];
