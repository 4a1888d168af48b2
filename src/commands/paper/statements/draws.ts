import type { Instance } from "../../../domain/families/instance.js";
import type { Evidence } from "../../../laws/evidence.js";
import { Naming } from "../../../laws/naming.js";
import { Fraction } from "../../../math/fraction.js";
import type { Profile } from "../../../domain/core/profile.js";
import type { Lottery } from "../../../domain/core/sampler.js";
import { certificateKey, type Certificate } from "../../../domain/core/certifier.js";
import { expectAtLeast } from "../statement.js";

const { ZERO, ONE } = Fraction;

/** (1 − k/n)₊, the factor that every lemma of section 4 loses for one earlier arrival. */
export function survival(k: number, n: number): Fraction {
  return Fraction.of(Math.max(0, n - k), n);
}

export function productOf(factors: readonly Fraction[]): Fraction {
  return factors.reduce((a, b) => a.times(b), ONE);
}

export function orderCount(m: number): number {
  return m === 0 ? 1 : m * orderCount(m - 1);
}

/** 𝒫_a(w). */
export function lotteryOf({ sampler }: Instance, profile: Profile, agent: number): Lottery {
  return sampler.lotteries(profile).get(agent) ?? [];
}

/** The chance that a draw from the lottery does not block `target`. */
export function chanceToSpare(
  { certifier }: Instance,
  lottery: Lottery,
  target: Certificate,
): Fraction {
  let chance = ONE;
  for (const { certificate, p } of lottery) {
    if (certifier.blocks(certificate, target)) chance = chance.minus(p);
  }
  return chance;
}

interface Sides {
  readonly label: string;
  readonly certificate: Certificate;
  left: Fraction;
  right: Fraction;
}

/** Inequalities, one for each certificate and label, whose sides are summed term by term. */
export class Inequalities {
  readonly #sides = new Map<string, Sides>();

  add(label: string, certificate: Certificate, left: Fraction, right: Fraction): void {
    const key = `${label} ${certificateKey(certificate)}`;
    const sides = this.#sides.get(key) ?? { label, certificate, left: ZERO, right: ZERO };
    sides.left = sides.left.plus(left);
    sides.right = sides.right.plus(right);
    this.#sides.set(key, sides);
  }

  /** Tests left ≥ right for each. `given` names what was held fixed. */
  check(instance: Instance, evidence: Evidence, given?: (naming: Naming) => string): void {
    const naming = new Naming(instance);
    for (const { label, certificate, left, right } of this.#sides.values()) {
      expectAtLeast(evidence, left, right, () => {
        const fixed = given ? `${given(naming)}, ` : "";
        return `for ${fixed}${label} and the certificate ${naming.certificate(certificate)}`;
      });
    }
  }
}

/** Against a certificate that nothing ever blocks, a bound on blocking says nothing. */
export function noteBlock(evidence: Evidence, spared: Fraction): void {
  evidence.note("a block", spared.compare(ONE) < 0);
}
