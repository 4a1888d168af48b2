import { between, oneOf, type Chance } from "../../math/chance.js";
import { range } from "../../math/lists.js";

type Edges = number[][];

/** Gives about `count` edges. The vertices are numbers from 0. */
type GraphShape = (count: number, chance: Chance) => Edges;

const path: GraphShape = (count) => range(count).map((i) => [i, i + 1]);

export const cycleGraph = (count: number): Edges => range(count).map((i) => [i, (i + 1) % count]);

const star: GraphShape = (count) => range(count).map((i) => [0, i + 1]);

const binaryTree: GraphShape = (count) => range(count).map((i) => [i >> 1, i + 1]);

const randomTree: GraphShape = (count, chance) =>
  range(count).map((i) => [chance.below(i + 1), i + 1]);

const wheel: GraphShape = (count) => {
  const rim = Math.ceil(count / 2);
  return [...cycleGraph(rim), ...range(rim).map((i) => [rim, i])];
};

const grid: GraphShape = (count, chance) => {
  const width = oneOf(chance, [2, Math.ceil(Math.sqrt(count / 2))]);
  return range(count).flatMap((i) => {
    const above = i >= width ? [[i - width, i]] : [];
    return i % width > 0 ? [[i - 1, i], ...above] : above;
  });
};

export const clique: GraphShape = (count) =>
  range(Math.ceil(Math.sqrt(2 * count)) + 1).flatMap((v) => range(v).map((u) => [u, v]));

export const completeBipartite: GraphShape = (count, chance) => {
  const side = between(chance, 2, Math.ceil(Math.sqrt(count)));
  return range(count).map((i) => [i % side, side + Math.floor(i / side)]);
};

/** Many vertices that compete for a few. Matchings in these need long augmenting paths. */
const lopsidedBipartite: GraphShape = (count, chance) => {
  const few = Math.ceil(count * oneOf(chance, [0.15, 0.25, 0.33]));
  const degree = between(chance, 2, 3);
  return range(count).map((i) => [chance.below(few), few + Math.floor(i / degree)]);
};

/** Odd cycles, each tied to one of a few hubs. Matchings in these need blossoms. */
const flowers: GraphShape = (count, chance) => {
  const hubs = between(chance, 1, 3);
  const edges: Edges = [];
  for (let first = hubs; edges.length < count;) {
    const length = oneOf(chance, [1, 3, 3, 5, 7]);
    edges.push([chance.below(hubs), first]);
    if (length > 1) edges.push(...cycleGraph(length).map((ends) => ends.map((v) => first + v)));
    first += length;
  }
  return edges;
};

/** From a few vertices with many parallel edges, to many small components. */
const uniformlyRandom: GraphShape = (count, chance) => {
  const vertices = Math.max(3, Math.round(count * oneOf(chance, [0.15, 0.3, 0.5, 0.75, 1])));
  return range(count).map(() => [chance.below(vertices), chance.below(vertices)]);
};

const SHAPES = [
  path,
  cycleGraph,
  cycleGraph,
  cycleGraph,
  star,
  binaryTree,
  randomTree,
  wheel,
  grid,
  clique,
  completeBipartite,
  flowers,
  lopsidedBipartite,
  lopsidedBipartite,
  uniformlyRandom,
  uniformlyRandom,
  uniformlyRandom,
];

/** Exactly `count` edges: one of the shapes, mostly with a few chords, loops or parallel edges. */
export function largeGraph(chance: Chance, count: number): Edges {
  const extra = oneOf(chance, [0, 0, 1, 2, Math.floor(count / 5)]);
  const edges = oneOf(chance, SHAPES)(count - extra, chance).slice(0, count - extra);
  const vertices = edges.flat();
  while (edges.length < count) edges.push([oneOf(chance, vertices), oneOf(chance, vertices)]);
  return edges.map((ends) => (chance.below(2) === 0 ? ends : ends.toReversed()));
}
