import type { Law } from "../../../laws/law.js";
import { Fraction } from "../../../math/fraction.js";
import { groupBy } from "../../../math/lists.js";
import { distributionsIn } from "../../../domain/models/all.js";
import { everyProfile } from "../../../domain/core/agents.js";
import { certificateKey } from "../../../domain/core/certifier.js";
import { Inequalities, lotteryOf, noteBlock, chanceToSpare } from "./draws.js";

/** Lemma 3, with `factor` in place of 1 − k/m. */
export function lemma3Law(factor: (k: number, m: number) => Fraction): Law {
  return {
    id: "lemma-3",
    about: "agents",
    check(instance, { evidence }) {
      const m = instance.agents.length;
      const draws = [...everyProfile(distributionsIn("iid", instance.agents))].flatMap(
        ({ profile, p: drawn }) =>
          profile.flatMap(({ agent, weights }) =>
            lotteryOf(instance, profile, agent).map(({ certificate, p }) => {
              const chance = p.times(drawn).over(Fraction.of(m));
              return { certificate, chance, gain: chance.times(weights.of(certificate.element)) };
            }),
          ),
      );
      // The distribution of one step's proposal. Algorithm 1 draws its steps independently.
      const step = [
        ...groupBy(draws, ({ certificate }) => certificateKey(certificate)).values(),
      ].map((same) => ({
        certificate: same[0]!.certificate,
        p: Fraction.sum(same.map(({ chance }) => chance)),
        gain: Fraction.sum(same.map(({ gain }) => gain)),
      }));
      const sums = new Inequalities();
      const promised = factor(instance.certifier.k, m);
      for (const { certificate, gain } of step) {
        const spared = chanceToSpare(instance, step, certificate);
        noteBlock(evidence, spared);
        for (let t = 2; t <= m; t++) {
          const left = gain.times(spared.power(t - 1));
          sums.add(`t = ${t}`, certificate, left, gain.times(promised.power(t - 1)));
        }
      }
      sums.check(instance, evidence);
    },
  };
}
