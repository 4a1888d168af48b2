import { exhaustive } from "../../generators/every-system.js";
import { largeGraph } from "../../generators/graphs.js";
import { keyed, withRandomNames } from "../../generators/names.js";
import { bySize, byElement, multigraph, type Arbitrary, type Fc } from "../../generators/pieces.js";
import type { JsonObject } from "../../../input/field.js";
import type { Chance } from "../../../math/chance.js";
import type { Family } from "../family.js";
import { graphicDiagram } from "./diagram.js";
import { readGraphic } from "./read.js";

export const graphicFamily: Family = {
  name: "graphic",
  read: readGraphic,
  diagram: graphicDiagram,
  generate: bySize(smallSystems, largeGraphic),
  ...exhaustive((most) => `every graph of up to ${most} edges, with loops and parallel edges`, {
    shape: (size) => ({ mostColumns: 2 * size, mostPerElement: 2, repeats: true }),
    leastPerElement: 1,
    write: (edges) => ({ edges: byElement(edges.map(([u, v = u]) => [u!, v!])) }),
  }),
};

function smallSystems(fc: Fc): Arbitrary<JsonObject> {
  return multigraph(fc).map((edges) => ({ edges: byElement(edges) }));
}

export function largeGraphic(chance: Chance, elements: readonly string[]): JsonObject {
  const edges = withRandomNames(chance, largeGraph(chance, elements.length), "v");
  return { edges: keyed(elements, edges) };
}
