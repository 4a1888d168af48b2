import type { Instance } from "../../../domain/families/instance.js";
import { permutations } from "../../../domain/generators/every-incidence.js";
import type { Law } from "../../../laws/law.js";
import { Naming } from "../../../laws/naming.js";
import { Fraction } from "../../../math/fraction.js";
import { scaleInterval } from "../../../math/interval.js";
import { ascending, range } from "../../../math/lists.js";
import { everyProfile, profileCount } from "../../../domain/core/agents.js";
import { optimum } from "../../../domain/core/optimum.js";
import type { Profile } from "../../../domain/core/profile.js";
import type { Lottery } from "../../../domain/core/sampler.js";
import {
  Inequalities,
  lotteryOf,
  noteBlock,
  orderCount,
  chanceToSpare,
  survival,
} from "./draws.js";
import { expectAtLeast } from "../statement.js";

/** The sums run over every order of every profile, as written, so they must be short. */
const MOST_TERMS = 250;

function isSmall({ agents }: Instance): boolean {
  return orderCount(agents.length) * profileCount(agents) <= MOST_TERMS;
}

/** Each order μ, with 𝒫_μ(t)(w(μ_t)) for t from 1 to m. */
function everyArrival(instance: Instance, w: Profile): { order: number[]; steps: Lottery[] }[] {
  return permutations(range(w.length)).map((order) => {
    const arrivals = order.map((agent) => w[agent]!);
    const steps = order.map((agent, i) => lotteryOf(instance, arrivals.slice(0, i + 1), agent));
    return { order, steps };
  });
}

/** Lemma 6, with both sides times m!. */
export const lemma6Law: Law = {
  id: "lemma-6",
  about: "agents",
  applies: isSmall,
  check(instance, { evidence }) {
    for (const { profile: w } of everyProfile(instance.agents)) {
      const sums = new Inequalities();
      for (const { order, steps } of everyArrival(instance, w)) {
        for (let t = 2; t <= w.length; t++) {
          for (const { certificate, p } of steps[t - 1]!) {
            let left = p.times(w[order[t - 1]!]!.weights.of(certificate.element));
            let right = left;
            for (let tau = t - 2; tau >= 0; tau--) {
              const spared = chanceToSpare(instance, steps[tau]!, certificate);
              noteBlock(evidence, spared);
              left = left.times(spared);
              right = right.times(survival(instance.certifier.k, tau + 1));
              sums.add(`τ = ${tau}, t = ${t}`, certificate, left, right);
            }
          }
        }
      }
      sums.check(instance, evidence, (naming) => `w = ${naming.profile(w)}`);
    }
  },
};

/** Claim 3, for the certificates that agent a can draw on w(T). */
export const claim3Law: Law = {
  id: "claim-3",
  about: "agents",
  applies: isSmall,
  check(instance, { evidence }) {
    const naming = new Naming(instance);
    const names = instance.agents.map((_, agent) => naming.agent(agent));
    for (const { profile: w } of everyProfile(instance.agents)) {
      const sums = new Inequalities();
      for (const { order, steps } of everyArrival(instance, w)) {
        for (let t = 2; t <= w.length; t++) {
          const arrived = ascending(order.slice(0, t)).map((agent) => names[agent]);
          const given = `a = ${names[order[t - 1]!]}, T = {${arrived.join(", ")}}`;
          for (const { certificate } of steps[t - 1]!) {
            let later = Fraction.ONE;
            for (let j = t - 1; j >= 1; j--) {
              const spared = chanceToSpare(instance, steps[j - 1]!, certificate);
              noteBlock(evidence, spared);
              const right = later.times(survival(instance.certifier.k, j));
              later = later.times(spared);
              sums.add(`${given}, j = ${j}`, certificate, later, right);
            }
          }
        }
      }
      sums.check(instance, evidence, () => `w = ${naming.profile(w)}`);
    }
  },
};

/** Lemma 7. It does not depend on τ, so τ = 0 covers every t. */
export const lemma7Law: Law = {
  id: "lemma-7",
  about: "agents",
  applies: isSmall,
  check(instance, { evidence }) {
    for (const { profile: w } of everyProfile(instance.agents)) {
      const runs = everyArrival(instance, w);
      const share = instance.sampler.gamma.over(Fraction.of(w.length));
      const right = scaleInterval(optimum(instance, w).value, share);
      for (let t = 1; t <= w.length; t++) {
        const gains = runs.flatMap(({ order, steps }) =>
          steps[t - 1]!.map(({ certificate, p }) =>
            p.times(w[order[t - 1]!]!.weights.of(certificate.element)),
          ),
        );
        const where = (): string => `for w = ${new Naming(instance).profile(w)} and t = ${t}`;
        expectAtLeast(evidence, Fraction.sum(gains).over(Fraction.of(runs.length)), right, where);
      }
    }
  },
};
