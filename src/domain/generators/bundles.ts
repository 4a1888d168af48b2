import { between, oneOf, shuffled, someOf, type Chance } from "../../math/chance.js";
import { range } from "../../math/lists.js";
import { largeGraph } from "./graphs.js";

/** Gives `count` lists of distinct items, none empty. The items are numbers from 0. */
type BundleShape = (count: number, chance: Chance) => number[][];

/** From heavy competition to hardly any. */
function itemsFor(count: number, chance: Chance): number[] {
  return range(Math.max(3, Math.round(count * oneOf(chance, [0.2, 0.5, 0.8, 1, 2, 3]))));
}

const graphEdges: BundleShape = (count, chance) =>
  largeGraph(chance, count).map((ends) => [...new Set(ends)]);

/** The vertices of a graph, with an item for each edge, so that each conflict has its own item. */
const graphVertices: BundleShape = (count, chance) => {
  const edges = largeGraph(chance, count);
  return range(count).map((vertex) => {
    const incident = range(count).filter((edge) => edges[edge]!.includes(vertex));
    return incident.length > 0 ? incident : [chance.below(count)];
  });
};

const uniformlyRandom: BundleShape = (count, chance) => {
  const items = itemsFor(count, chance);
  const most = oneOf(chance, [1, 2, 2, 3, 3, 5, 8, 12]);
  const least = oneOf(chance, [1, 1, most]);
  return range(count).map(() => someOf(chance, items, between(chance, least, most)));
};

const intervals: BundleShape = (count, chance) => {
  const items = itemsFor(count, chance);
  const longest = oneOf(chance, [2, 3, 6, 12]);
  return range(count).map(() => {
    const start = chance.below(items.length);
    return items.slice(start, start + between(chance, 1, longest));
  });
};

/** Chains, as of jobs with deadlines. */
const prefixes: BundleShape = (count, chance) => {
  const longest = Math.min(40, itemsFor(count, chance).length);
  return range(count).map(() => range(between(chance, 1, longest)));
};

/** A few wide bundles among their single items, each of which can block them. */
const wideAndSingles: BundleShape = (count, chance) => {
  const wide = between(chance, 1, 3);
  const items = range(count - wide);
  const bundles = range(wide).map(() =>
    someOf(chance, items, between(chance, 2, Math.min(40, items.length))),
  );
  return [...bundles, ...items.map((item) => [item])];
};

/** Half the bundles hold one popular item. */
const popularItem: BundleShape = (count, chance) =>
  uniformlyRandom(count, chance).map((bundle) =>
    chance.below(2) === 0 ? [...new Set([0, ...bundle])] : bundle,
  );

const SHAPES = [
  graphEdges,
  graphEdges,
  graphVertices,
  uniformlyRandom,
  uniformlyRandom,
  uniformlyRandom,
  intervals,
  prefixes,
  wideAndSingles,
  popularItem,
];

/** `count` sets of items: the bundles of an auction, the slots of elements or the rows of columns. */
export function largeBundles(chance: Chance, count: number): number[][] {
  return oneOf(chance, SHAPES)(count, chance).map((bundle) => shuffled(chance, bundle));
}
