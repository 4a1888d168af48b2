import { definePlugin } from "prophet-check";

// A sampler that only draws. On one of two coin sides each part goes to its highest bid, unless
// that agent already has a better one. Greedy keeps half, and the coin half of that.
export default definePlugin({
  family: "partition",
  sampler: ({ partOf }) => ({
    gamma: "1/4",
    draw(profile, random) {
      const offers = profile
        .flatMap(({ agent, weights }) => weights.map((weight) => ({ agent, ...weight })))
        .sort((a, b) => b.value - a.value || a.agent - b.agent || a.element - b.element);
      const taken: typeof offers = [];
      for (const offer of random.flip(1 / 2) ? offers : []) {
        const clashes = taken.some(
          ({ agent, element }) =>
            agent === offer.agent || partOf[element] === partOf[offer.element],
        );
        if (!clashes) taken.push(offer);
      }
      return taken.map(({ agent, element }) => ({
        agent,
        certificate: { set: [element], element },
      }));
    },
  }),
});
