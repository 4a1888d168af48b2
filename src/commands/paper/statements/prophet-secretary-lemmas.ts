import { expectedOptimum } from "../../../domain/core/expected-optimum.js";
import type { Instance } from "../../../domain/families/instance.js";
import { permutations } from "../../../domain/generators/every-incidence.js";
import type { Law } from "../../../laws/law.js";
import { Fraction } from "../../../math/fraction.js";
import { scaleInterval } from "../../../math/interval.js";
import { range } from "../../../math/lists.js";
import { everyProfile, profileCount } from "../../../domain/core/agents.js";
import type { Profile } from "../../../domain/core/profile.js";
import { expectedWeight } from "../../../domain/core/sampler.js";
import {
  Inequalities,
  lotteryOf,
  noteBlock,
  orderCount,
  productOf,
  chanceToSpare,
  survival,
} from "./draws.js";
import { expectAtLeast } from "../statement.js";

const { ZERO } = Fraction;

/** The sums run over every order and every two profiles, as written, so they must be short. */
const MOST_TERMS = 500;

function isSmall({ agents }: Instance): boolean {
  return orderCount(agents.length) * profileCount(agents) ** 2 <= MOST_TERMS;
}

/** Every profile r that is revealed, with every profile s of samples. */
function profilePairs({ agents }: Instance): { r: Profile; s: Profile; p: Fraction }[] {
  const all = [...everyProfile(agents)];
  return all.flatMap((r) => all.map((s) => ({ r: r.profile, s: s.profile, p: r.p.times(s.p) })));
}

/** The profile r, but with the samples s for the agents in `sampled`. */
function withSamples(r: Profile, s: Profile, sampled: readonly number[]): Profile {
  return r.map((bid, agent) => (sampled.includes(agent) ? s[agent]! : bid));
}

/** Π_{i<t} (1 − k/(m − t + i))₊. */
export function survivalUntil(t: number, k: number, m: number): Fraction {
  return productOf(range(t - 1).map((before) => survival(k, m - t + before + 1)));
}

/** Lemma 4. For t = 1 its sides are one expression, which would only hide the others' slack. */
export const lemma4Law: Law = {
  id: "lemma-4",
  about: "agents",
  applies: isSmall,
  check(instance, { evidence }) {
    const m = instance.agents.length;
    const { k } = instance.certifier;
    const orders = permutations(range(m));
    const sums = new Inequalities();
    for (const { r, s, p: ofProfiles } of profilePairs(instance)) {
      const chance = ofProfiles.over(Fraction.of(orders.length));
      for (const order of orders) {
        const steps = order.map((agent, i) =>
          lotteryOf(instance, withSamples(r, s, order.slice(i + 1)), agent),
        );
        for (let t = 2; t <= m; t++) {
          const { agent, weights } = r[order[t - 1]!]!;
          for (const { certificate, p } of steps[t - 1]!) {
            const earlier = steps.slice(0, t - 1);
            const spared = productOf(
              earlier.map((step) => chanceToSpare(instance, step, certificate)),
            );
            noteBlock(evidence, spared);
            const left = productOf([chance, p, weights.of(certificate.element), spared]);
            sums.add(`t = ${t}`, certificate, left, ZERO);
          }
          for (const { certificate, p } of lotteryOf(instance, r, agent)) {
            const right = [chance, p, weights.of(certificate.element), survivalUntil(t, k, m)];
            sums.add(`t = ${t}`, certificate, ZERO, productOf(right));
          }
        }
      }
    }
    sums.check(instance, evidence);
  },
};

/** Claim 1, with both sides times m!. */
export const claim1Law: Law = {
  id: "claim-1",
  about: "agents",
  applies: isSmall,
  check(instance, { evidence }) {
    const m = instance.agents.length;
    const { k } = instance.certifier;
    for (const { r, s } of profilePairs(instance)) {
      const sums = new Inequalities();
      for (const order of permutations(range(m))) {
        for (let t = 2; t <= m; t++) {
          const { agent, weights } = r[order[t - 1]!]!;
          for (const { certificate, p } of lotteryOf(instance, r, agent)) {
            let later = p.times(weights.of(certificate.element));
            for (let j = t - 1; j >= 1; j--) {
              const step = lotteryOf(instance, withSamples(r, s, order.slice(j, t)), order[j - 1]!);
              const phi = chanceToSpare(instance, step, certificate);
              noteBlock(evidence, phi);
              const right = later.times(survival(k, m - t + j));
              later = later.times(phi);
              sums.add(`t = ${t}, j = ${j}`, certificate, later, right);
            }
          }
        }
      }
      sums.check(instance, evidence, (name) => `r = ${name.profile(r)}, s = ${name.profile(s)}`);
    }
  },
};

/** Lemma 5. μ(t) is a uniform agent whatever t is, so one inequality stands for every t. */
export const lemma5Law: Law = {
  id: "lemma-5",
  about: "agents",
  check(instance, { evidence }) {
    const { agents, sampler } = instance;
    const share = Fraction.of(1, agents.length);
    const gains = [...everyProfile(agents)].map(({ profile, p }) =>
      p.times(expectedWeight(profile, sampler.lotteries(profile))),
    );
    const right = scaleInterval(expectedOptimum(instance, agents), sampler.gamma.times(share));
    const where = (): string => "one arrival's expected weight against γ·E[OPT]/m";
    expectAtLeast(evidence, Fraction.sum(gains).times(share), right, where);
  },
};
