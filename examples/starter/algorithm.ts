import { defineAlgorithm } from "prophet-check";

// A threshold rule. Draw only from `random` and `sample`, and the ratio can be computed exactly.
export default defineAlgorithm(({ agents, sample }) => {
  const top = (weights: readonly { value: number }[]) =>
    Math.max(0, ...weights.map(({ value }) => value));
  // With distributions, the threshold is half the best weight in one sample of each agent.
  // A secretary has none, and learns it from the first half of the arrivals.
  let best = sample
    ? Math.max(...Array.from({ length: agents }, (_, agent) => top(sample(agent))))
    : 0;
  let toWatch = sample ? 0 : Math.floor(agents / 2);

  return ({ weights, fits }) => {
    if (toWatch-- > 0) {
      best = Math.max(best, top(weights));
      return undefined;
    }
    const worthIt = weights.filter(({ element, value }) => value >= best / 2 && fits(element));
    return worthIt.sort((a, b) => b.value - a.value)[0]?.element;
  };
});
