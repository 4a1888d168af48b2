import { TooLarge, tick } from "../math/deadline.js";
import { Fraction } from "../math/fraction.js";
import { everyProfile, type Distribution } from "../online/agents.js";
import type { Setting } from "../samplers/setting.js";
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
  const proposals: { chance: Fraction; gain: Fraction }[] = [];
  const slot = Fraction.of(1, agents.length);
  for (const { profile, p } of everyProfile(agents)) {
    tick();
    const inSlot = p.times(slot);
    for (const [agent, lottery] of sampler.lotteries(profile)) {
      for (const { certificate, p: drawn } of lottery) {
        const proposal = (proposals[index.add(certificate)] ??= { chance: ZERO, gain: ZERO });
        const chance = inSlot.times(drawn);
        proposal.chance = proposal.chance.plus(chance);
        proposal.gain = proposal.gain.plus(
          chance.times(profile[agent]!.weights.of(certificate.element)),
        );
      }
    }
  }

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

  let [expected, states, visits] = [ZERO, new Map([[0n, ONE]]), 0];
  for (let left = agents.length; left > 0; left--) {
    const next = new Map<bigint, Fraction>();
    for (const [blocked, p] of states) {
      if (!chain.has(blocked)) chain.set(blocked, stepFrom(blocked));
      const { gain, moves } = chain.get(blocked)!;
      if ((visits += moves.size) > mostStates) throw new TooLarge();
      expected = expected.plus(p.times(gain));
      if (left > 1) for (const [target, chance] of moves) addTo(next, target, p.times(chance));
    }
    states = next;
  }
  return expected;
}

function addTo(chances: Map<bigint, Fraction>, state: bigint, chance: Fraction): void {
  tick();
  if (chance.sign > 0) chances.set(state, chance.plus(chances.get(state) ?? ZERO));
}
