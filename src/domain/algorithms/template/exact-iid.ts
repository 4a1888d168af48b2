import { Fraction, lcm } from "../../../math/fraction.js";
import { TooLarge } from "../../../run/too-large.js";
import { everyProfile, type Distribution } from "../../core/agents.js";
import type { Weights } from "../../core/profile.js";
import type { Setting } from "../../core/setting.js";
import { CertificateIndex } from "./certificate-index.js";

const { ZERO, ONE } = Fraction;

/**
 * E[ALG] of Algorithm 1. Its steps propose certificates independently and alike, so it is a Markov
 * chain on the set of blocked certificates.
 */
export function exactIid(
  { certifier, sampler }: Setting,
  agents: readonly Distribution[],
  mostStates: number,
): Fraction {
  const index = new CertificateIndex(certifier);
  // Probabilities are scaled to integers and weights applied last, which spares most of the gcds.
  const whole = Fraction.of(agents[0]!.reduce((common, { p }) => lcm(common, p.denominator), 1n));
  const counted = agents[0]!.map(({ p, weights }) => ({ p: p.times(whole), weights }));
  const masses: Map<Weights, Fraction>[] = [];
  for (const { profile, p } of everyProfile(agents.map(() => counted))) {
    for (const [agent, lottery] of sampler.lotteries(profile)) {
      for (const { certificate, p: drawn } of lottery) {
        addTo(
          (masses[index.add(certificate)] ??= new Map()),
          profile[agent]!.weights,
          p.times(drawn),
        );
      }
    }
  }
  const slots = whole.power(agents.length).times(Fraction.of(agents.length));
  const proposals = masses.map((byWeights, number) => ({
    chance: Fraction.sum(byWeights.values()).over(slots),
    gain: Fraction.sum(
      [...byWeights].map(([weights, mass]) =>
        mass.times(weights.of(index.certificates[number]!.element)),
      ),
    ).over(slots),
  }));

  const chain = new Map<bigint, { gain: Fraction; moves: Map<bigint, Fraction> }>();
  const stepFrom = (blocked: bigint): { gain: Fraction; moves: Map<bigint, Fraction> } => {
    const step = { gain: ZERO, moves: new Map<bigint, Fraction>() };
    let stay = ONE;
    proposals.forEach(({ chance, gain }, number) => {
      if ((blocked >> BigInt(number)) & 1n) return;
      addTo(step.moves, blocked | index.blockedBy(number), chance);
      step.gain = step.gain.plus(gain);
      stay = stay.minus(chance);
    });
    addTo(step.moves, blocked, stay);
    return step;
  };

  let expected = ZERO;
  let states = new Map([[0n, ONE]]);
  let visits = 0;
  for (let left = agents.length; left > 0; left--) {
    const next = new Map<bigint, Fraction>();
    for (const [blocked, p] of states) {
      if (!chain.has(blocked)) chain.set(blocked, stepFrom(blocked));
      const { gain, moves } = chain.get(blocked)!;
      visits += moves.size;
      if (visits > mostStates) throw new TooLarge();
      expected = expected.plus(p.times(gain));
      if (left > 1) for (const [target, chance] of moves) addTo(next, target, p.times(chance));
    }
    states = next;
  }
  return expected;
}

function addTo<State>(chances: Map<State, Fraction>, state: State, chance: Fraction): void {
  if (chance.sign > 0) chances.set(state, chance.plus(chances.get(state) ?? ZERO));
}
