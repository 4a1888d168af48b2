import { definePlugin } from "prophet-check";

// The greedy assignment in place of the optimum. On a matroid it keeps at least half: γ = 1/2.
export default definePlugin({
  family: "graphic",
  sampler: (system) => ({
    gamma: "1/2",
    distribution(profile) {
      const offers = profile
        .flatMap(({ agent, weights }) => weights.map((weight) => ({ agent, ...weight })))
        .sort((a, b) => b.value - a.value || a.agent - b.agent || a.element - b.element);
      const taken: typeof offers = [];
      for (const offer of offers) {
        const isFree = taken.every(
          ({ agent, element }) => agent !== offer.agent && element !== offer.element,
        );
        if (isFree && system.isIndependent([...taken, offer].map(({ element }) => element)))
          taken.push(offer);
      }
      const set = taken.map(({ element }) => element);
      return taken.map(({ agent, element }) => ({ agent, certificate: { set, element }, p: 1 }));
    },
  }),
});
