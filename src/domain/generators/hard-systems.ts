import { between, oneOf, type Chance } from "../../math/chance.js";
import { groupBy, range } from "../../math/lists.js";
import { clique, completeBipartite, cycleGraph } from "./graphs.js";
import { letter, zipObject } from "./pieces.js";

/** Gives at least `count` lists of numbers. The first is the element that the others stand in the way of. */
type Structure = (count: number, chance: Chance) => number[][];

/** A small number, or one that grows with the system. */
export function someSize(chance: Chance, count: number): number {
  const sizes = [
    2,
    2,
    3,
    between(chance, 2, 6),
    Math.sqrt(count),
    count / 2,
    between(chance, 1, count),
  ];
  return Math.ceil(oneOf(chance, sizes));
}

/** An edge with `width` paths of two beside it, and the same again on each new edge. */
function nestedHats(count: number, width: number): number[][] {
  const edges = [[0, 1]];
  for (let tip = 2; edges.length < count; tip++) {
    const [u, v] = edges[Math.floor((tip - 2) / width)]!;
    edges.push([u!, tip], [tip, v!]);
  }
  return edges;
}

const hat: Structure = (count) => nestedHats(count, count);

/** Its columns grow, so taking the first free one is a mistake. */
const triangular: Structure = (count) =>
  range(Math.ceil(Math.sqrt(2 * count))).flatMap((u) =>
    range(u + 1).map((v) => [2 * u, 2 * v + 1]),
  );

const GRAPHS: readonly Structure[] = [
  (count) => range(count).map(() => [0, 1]),
  hat,
  hat,
  hat,
  (count, chance) => nestedHats(count, someSize(chance, count)),
  clique,
  cycleGraph,
  completeBipartite,
  triangular,
  // A star and a path, whose edges have parallel copies.
  (count, chance) =>
    inTurn(
      count,
      range(someSize(chance, count)).map((leaf) => [0, leaf + 1]),
    ),
  (count, chance) =>
    inTurn(
      count,
      range(someSize(chance, count)).map((u) => [u, u + 1]),
    ),
];

/** The lines of an affine plane of prime order, or of the projective one, in which any two meet. */
const plane: Structure = (count, chance) => {
  const q = oneOf(
    chance,
    [2, 3, 5, 7].filter((order) => order === 2 || order ** 2 < count),
  );
  const isProjective = chance.below(2) === 0;
  const lines = range(q * (q + 1)).map((line) => {
    const [slope, offset] = [Math.floor(line / q), line % q];
    const points = range(q).map((x) =>
      slope < q ? q * x + ((slope * x + offset) % q) : q * offset + x,
    );
    return isProjective ? [...points, q * q + slope] : points;
  });
  return inTurn(
    count,
    isProjective ? [...lines, range(q + 1).map((slope) => q * q + slope)] : lines,
  );
};

/** One bundle of k items, and others that each hold one of those, with or without an item of their own. */
const bundleAndBlockers: Structure = (count, chance) => {
  const k = oneOf(chance, [someSize(chance, count), Math.max(1, count - 1)]);
  const hasOwn = chance.below(3) === 0;
  return [range(k), ...range(count).map((i) => (hasOwn ? [i % k, k + i] : [i % k]))];
};

const BUNDLES: readonly Structure[] = [
  (count) => range(count).map(() => [0]),
  (count, chance) =>
    inTurn(
      count,
      range(someSize(chance, count)).map((item) => [item]),
    ),
  (count, chance) => inTurn(count, [range(someSize(chance, count))]),
  (count) => range(count).map((i) => range(Math.min(i + 1, 40))),
  bundleAndBlockers,
  bundleAndBlockers,
  bundleAndBlockers,
  plane,
  (count, chance) => oneOf(chance, GRAPHS)(count, chance),
  (count, chance) => oneOf(chance, GRAPHS)(count, chance),
];

function inTurn(count: number, lists: readonly number[][]): number[][] {
  return range(count).map((i) => lists[i % lists.length]!);
}

function named(
  chance: Chance,
  elements: readonly string[],
  structures: readonly Structure[],
): Record<string, string[]> {
  const lists = oneOf(chance, structures)(elements.length, chance);
  return zipObject(
    elements,
    lists.map((list) => [...new Set(list)].map(letter)),
  );
}

/** The ends of each element, in a graph whose forests are hard to choose online. */
export function hardGraph(chance: Chance, elements: readonly string[]): Record<string, string[]> {
  return named(chance, elements, elements.length > 2 ? GRAPHS : GRAPHS.slice(0, 2));
}

/** The items of each element, in an auction that is hard online. They serve as slots too. */
export function hardBundles(chance: Chance, elements: readonly string[]): Record<string, string[]> {
  return named(chance, elements, BUNDLES);
}

/** The same as a bipartite graph, from each item to its elements. */
export function hardIncidences(chance: Chance, elements: readonly string[]): [string, string][] {
  return Object.entries(hardBundles(chance, elements)).flatMap(([element, items]) =>
    items.map((item): [string, string] => [item, element]),
  );
}

/** One group, or several of about one size. The first element may have a group to itself. */
export function hardGroups(chance: Chance, elements: readonly string[]): string[][] {
  const count = oneOf(chance, [1, elements.length, someSize(chance, elements.length)]);
  const isAlone = chance.below(4) === 0;
  return [...groupBy(elements.keys(), (i) => (isAlone && i === 0 ? -1 : i % count)).values()].map(
    (group) => group.map((i) => elements[i]!),
  );
}
