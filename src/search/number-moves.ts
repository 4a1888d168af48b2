import type { FlatAgents } from "../domain/doubles/flat-agents.js";
import type { Xorshift } from "./xorshift.js";

export const LEAST_PROBABILITY = 1e-9;
/** The sizes of a step on the log scale: the largest usual one, and a rare leap of several orders. */
const COARSEST = 2;
const LEAP = 8;

export function scaleOutcome(agents: FlatAgents, outcome: number, factor: number): void {
  const first = outcome * agents.mostBids;
  for (let bid = first; bid < first + agents.bids[outcome]!; bid++) agents.weight[bid]! *= factor;
}

export function scaleGroup(agents: FlatAgents, group: number, factor: number): void {
  for (let i = 0; i < agents.outcomes[group]!; i++)
    scaleOutcome(agents, group * agents.mostOutcomes + i, factor);
}

/** Makes a group's probabilities sum to 1. */
export function normalise(agents: FlatAgents, group: number): void {
  const { p } = agents;
  const first = group * agents.mostOutcomes;
  const end = first + agents.outcomes[group]!;
  let sum = 0;
  for (let outcome = first; outcome < end; outcome++) sum += p[outcome]!;
  for (let outcome = first; outcome < end; outcome++) p[outcome]! /= sum;
}

/** Changes some weights or probabilities, by a step whose size is anywhere from `finest` up. */
export function moveNumbers(agents: FlatAgents, random: Xorshift, finest: number): void {
  const step = random.flip(0.03) ? LEAP : random.between(finest, COARSEST);
  do moveOne(agents, random, step);
  while (random.flip(0.35));
}

function moveOne(agents: FlatAgents, random: Xorshift, step: number): void {
  const group = random.below(agents.groups);
  const outcomes = agents.outcomes[group]!;
  const outcome = group * agents.mostOutcomes + random.below(outcomes);
  const bids = agents.bids[outcome]!;
  const factor = random.factor(step);
  if (outcomes > 1 && (bids === 0 || random.flip(0.35))) {
    const before = agents.p[outcome]!;
    agents.p[outcome] = Math.max(LEAST_PROBABILITY, before * factor);
    normalise(agents, group);
    // Keeping the mean lets an outcome grow rare and large in one step.
    if (random.flip()) scaleOutcome(agents, outcome, before / agents.p[outcome]);
  } else if (random.flip(0.1)) scaleGroup(agents, group, factor);
  else if (bids <= 1 || random.flip(0.3)) scaleOutcome(agents, outcome, factor);
  else agents.weight[outcome * agents.mostBids + random.below(bids)]! *= factor;
}

/**
 * Goes on in the direction from `earlier`, which has the same shape. The worst instances leave the
 * algorithm indifferent, so they lie on ridges that no single number can follow.
 */
export function extrapolate(agents: FlatAgents, earlier: FlatAgents, reach: number): void {
  const { p, weight } = agents;
  for (let group = 0; group < agents.groups; group++) {
    const first = group * agents.mostOutcomes;
    for (let outcome = first; outcome < first + agents.outcomes[group]!; outcome++) {
      const wanted = p[outcome]! * (p[outcome]! / earlier.p[outcome]!) ** reach;
      p[outcome] = Math.max(LEAST_PROBABILITY, wanted);
      const firstBid = outcome * agents.mostBids;
      for (let bid = firstBid; bid < firstBid + agents.bids[outcome]!; bid++)
        weight[bid]! *= (weight[bid]! / earlier.weight[bid]!) ** reach;
      scaleOutcome(agents, outcome, wanted / p[outcome]!);
    }
    normalise(agents, group);
  }
}
