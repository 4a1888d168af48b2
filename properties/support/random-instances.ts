import { seededChance, shuffled } from "../../dist/math/chance.js";
import { range } from "../../dist/math/lists.js";

function bidders(chance, elements, agents, prices) {
  const bid = () => [elements[chance.below(elements.length)], 1 + chance.below(prices)];
  return range(agents).map(() => ({ weights: Object.fromEntries(range(3).map(bid)) }));
}

/** Instances past the sizes that the generators make, for the paths that only those reach. */
export function randomAuction(seed, { agents, items, prices }) {
  const chance = seededChance("auction", seed);
  const bundle = () =>
    shuffled(chance, range(items))
      .slice(0, 2 + chance.below(2))
      .map(String);
  const edges = Object.fromEntries(range(2 * agents).map((i) => [`e${i}`, bundle()]));
  return {
    version: 1,
    system: { type: "hypergraph", edges },
    agents: bidders(chance, Object.keys(edges), agents, prices),
  };
}

export function randomGraph(seed, { vertices, edges: size, agents }) {
  const chance = seededChance("graph", seed);
  const edges = Object.fromEntries(
    range(size).map((i) => [`e${i}`, range(2).map(() => `v${chance.below(vertices)}`)]),
  );
  return {
    version: 1,
    system: { type: "graphic", edges },
    agents: bidders(chance, Object.keys(edges), agents, 4),
  };
}

export function randomMatchoid(seed, { elements: size, agents }) {
  const chance = seededChance("matchoid", seed);
  const elements = range(size).map((i) => `e${i}`);
  const each = (make) => Object.fromEntries(elements.map((name) => [name, make()]));
  const two = () => shuffled(chance, range(Math.ceil(size / 3) + 1)).slice(0, 2);
  const matroids = [
    { type: "graphic", edges: each(two) },
    { type: "graphic", edges: each(two) },
    {
      type: "sparse",
      modulus: 2,
      columns: each(() => Object.fromEntries(two().map((row) => [row, 1]))),
    },
  ];
  return {
    version: 1,
    system: { type: "matchoid", matroids },
    agents: bidders(chance, elements, agents, 2),
  };
}
