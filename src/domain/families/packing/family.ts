import { exhaustive, SIMPLE_GRAPHS, transposed } from "../../generators/every-system.js";
import { largeGraph } from "../../generators/graphs.js";
import { withRandomNames } from "../../generators/names.js";
import {
  bySize,
  cycle,
  listOf,
  someLetters,
  type Arbitrary,
  type Fc,
} from "../../generators/pieces.js";
import { oneOf, type Chance } from "../../../math/chance.js";
import { range } from "../../../math/lists.js";
import type { Family } from "../family.js";
import { packingDiagram } from "./diagram.js";
import { readMatchingMatroid, readPacking } from "./read.js";

const ring = (length: number): number[][] => range(length).map((i) => [i, (i + 1) % length]);

/** The families ℋ that are generated, as their fields. */
const PACKINGS = [{}, { stars: 2 }, { stars: 3 }, { critical: [ring(3)] }, { critical: [ring(5)] }];

export const matchingMatroidFamily: Family = {
  name: "matching-matroid",
  read: readMatchingMatroid,
  diagram: packingDiagram,
  generate: bySize(
    (fc) => simpleGraph(fc).map((edges) => ({ edges })),
    (chance, { length }) => ({ edges: largeSimpleGraph(chance, length) }),
  ),
  ...exhaustive((most) => `every simple graph of up to ${most} vertices, none isolated`, {
    shape: SIMPLE_GRAPHS,
    leastPerElement: 1,
    write: (graph) => ({ edges: transposed(graph) }),
  }),
};

export const packingFamily: Family = {
  name: "packing",
  read: readPacking,
  diagram: packingDiagram,
  generate: bySize(
    (fc) =>
      fc
        .tuple(simpleGraph(fc), fc.constantFrom(...PACKINGS))
        .map(([edges, kind]) => ({ edges, ...kind })),
    (chance, { length }) => ({
      edges: largeSimpleGraph(chance, length),
      ...oneOf(chance, PACKINGS),
    }),
  ),
};

/** Few vertices stay unmatched in a random graph, so hubs and odd cycles are drawn on purpose. */
function simpleGraph(fc: Fc): Arbitrary<string[][]> {
  const some = (least: number, most: number): Arbitrary<string[][]> =>
    listOf(fc, someLetters(fc, 6, 2, 2), least, most);
  const hub = someLetters(fc, 6, 3, 6).map(([centre, ...leaves]) =>
    leaves.map((leaf) => [centre!, leaf]),
  );
  return fc.oneof(
    some(1, 5),
    ...[hub, cycle(fc, 3, 5)].map((core) =>
      fc.tuple(core, some(0, 2)).map((parts) => parts.flat()),
    ),
  );
}

function largeSimpleGraph(chance: Chance, vertices: number): string[][] {
  const count = Math.ceil((vertices - 1) * oneOf(chance, [1, 1.5, 2]));
  const edges = largeGraph(chance, count).filter(
    ([u, v]) => u !== v && Math.max(u!, v!) < vertices,
  );
  return withRandomNames(chance, edges, "v");
}
