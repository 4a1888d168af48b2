import type { Field, JsonObject } from "../../../input/field.js";
import type { Chance } from "../../../math/chance.js";
import { ascending } from "../../../math/lists.js";
import { largeBundles } from "../../generators/bundles.js";
import { exhaustive, SIMPLE_GRAPHS } from "../../generators/every-system.js";
import { hardBundles } from "../../generators/hard-systems.js";
import {
  byElement,
  bySize,
  cycle,
  zipObject,
  listOf,
  MOST_ELEMENTS,
  someLetters,
  withRandomNames,
  type Arbitrary,
  type Fc,
} from "../../generators/pieces.js";
import { gridOfLists, type Diagram } from "../diagram.js";
import { readIncidence, type Family, type Member } from "../family.js";
import { warmLpSampler } from "./quick-sampler.js";
import { hypergraphRelaxation } from "./relaxation.js";
import { hypergraph, hypergraphCertifier } from "./system.js";

export const hypergraphFamily: Family = {
  name: "hypergraph",
  keywords: ["edges"],
  read: readHypergraph,
  diagram: hypergraphDiagram,
  generatePlain: (fc, k) =>
    listOf(fc, someLetters(fc, k + 1, 1, k), 2, k + 4).map((edges) => ({
      edges: byElement(edges),
    })),
  generateHard: (chance, elements) => ({ edges: hardBundles(chance, elements) }),
  generate: bySize(smallSystems, largeHypergraph),
  ...exhaustive(
    (most) =>
      `every hypergraph of n ≤ ${most} edges on up to n items, and one for each pattern of conflicts`,
    {
      shape: (size) => ({ mostColumns: size, repeats: true }),
      leastPerElement: 1,
      write: (edges) => ({ edges: byElement(edges) }),
    },
    // Some patterns of conflict need more items than edges, so each is also made with an item a pair.
    {
      shape: SIMPLE_GRAPHS,
      leastPerElement: 0,
      write: (edges) => ({
        edges: byElement(edges.map((items, i) => (items.length > 0 ? items : [`own${i}`]))),
      }),
    },
  ),
};

function readHypergraph(field: Field): Member {
  const { elements, names, lists } = readIncidence(field.fields("type", "edges").edges, (edge) => {
    const items = edge.names();
    return items.length > 0
      ? items
      : edge.fail("an edge needs an item: an empty one would not block itself");
  });
  const system = hypergraph(elements, names, lists.map(ascending));
  return {
    system,
    certifier: hypergraphCertifier(system),
    sampler: warmLpSampler(system),
    relaxation: hypergraphRelaxation(system),
  };
}

function hypergraphDiagram(system: Field): Diagram {
  return gridOfLists("Rows are bundles, and columns are items.", system.get("edges"));
}

function smallSystems(fc: Fc): Arbitrary<JsonObject> {
  const edge = someLetters(fc, 5, 1, 4);
  return fc
    .oneof(
      listOf(fc, someLetters(fc, 4, 1, 2), 1, MOST_ELEMENTS),
      listOf(fc, edge, 1, MOST_ELEMENTS),
      // Odd cycles make the LP fractional.
      fc.tuple(cycle(fc, 3, 3), listOf(fc, edge, 0, 3)).map((parts) => parts.flat()),
      cycle(fc, 3, 5),
      // A bundle beside its single items can be blocked k times over.
      // The bounds for a few agents are most sensitive at k = 2, so a pair comes up on its own too.
      ...[edge, someLetters(fc, 5, 2, 2)].map((bundles) =>
        bundles.map((bundle) => [bundle, ...bundle.map((item) => [item])]),
      ),
    )
    .map((edges) => ({ edges: byElement(edges) }));
}

function largeHypergraph(chance: Chance, elements: readonly string[]): JsonObject {
  const bundles = withRandomNames(chance, largeBundles(chance, elements.length), "i");
  return { edges: zipObject(elements, bundles) };
}
