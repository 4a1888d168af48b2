import { Fraction } from "../../../math/fraction.js";
import type { DecisionProcess } from "./states.js";

// Both bounds are computed on the process itself, in exact arithmetic, and hold for any input.
// So neither the LP as it was written down nor its solver is taken on trust.

const { ZERO } = Fraction;

/** For each arrival, the chance that it happens and is accepted. `policy` has each step's chance to accept. */
export function acceptedBy(process: DecisionProcess, policy: readonly Fraction[]): Fraction[] {
  const reached = process.states.map((_, state) => (state === 0 ? Fraction.ONE : ZERO));
  const accepted = process.sizes.map(() => ZERO);
  for (const [number, step] of process.steps.entries()) {
    const yes = step.canAccept ? reached[step.from]!.times(policy[number]!) : ZERO;
    const flow = (state: number | undefined, p: Fraction): void => {
      if (state !== undefined && p.sign > 0)
        reached[state] = reached[state]!.plus(p.over(Fraction.of(step.ranking.length)));
    };
    accepted[step.arrival] = accepted[step.arrival]!.plus(yes);
    flow(step.ifAccepted, yes);
    flow(step.ifRejected, reached[step.from]!.minus(yes));
  }
  return accepted.map((p, arrival) => p.times(process.chanceOf(arrival)));
}

/**
 * No ordinal algorithm guarantees more than the best one earns against a known mixture of the
 * demands, which backward induction finds. An algorithm can be averaged over the automorphisms, so
 * those that treat an orbit alike are all that need to be beaten.
 */
export function upperBound(process: DecisionProcess, mixture: readonly Fraction[]): Fraction {
  const rewards = process.sizes.map(() => ZERO);
  let demanded = ZERO;
  for (const [demand, share] of mixture.entries()) {
    if (share.sign <= 0) continue;
    const { rank, terms } = process.demands[demand]!;
    demanded = demanded.plus(share.times(Fraction.of(rank)));
    for (const [arrival, count] of terms)
      rewards[arrival] = rewards[arrival]!.plus(share.times(Fraction.of(count)));
  }
  const earned = rewards.map((reward, arrival) => reward.times(process.chanceOf(arrival)));
  const values = process.states.map(() => ZERO);
  for (const step of process.steps.toReversed()) {
    const later = (state: number | undefined): Fraction =>
      state === undefined ? ZERO : values[state]!.over(Fraction.of(step.ranking.length));
    const yes = step.canAccept ? earned[step.arrival]!.plus(later(step.ifAccepted)) : ZERO;
    values[step.from] = values[step.from]!.plus(yes.max(later(step.ifRejected)));
  }
  return demanded.sign > 0 ? values[0]!.over(demanded).min(Fraction.ONE) : Fraction.ONE;
}
