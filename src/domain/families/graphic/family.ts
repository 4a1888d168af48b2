import type { Field, JsonObject } from "../../../input/field.js";
import type { Chance } from "../../../math/chance.js";
import { exhaustive } from "../../generators/every-system.js";
import { largeGraph } from "../../generators/graphs.js";
import { hardGraph } from "../../generators/hard-systems.js";
import {
  byElement,
  bySize,
  zipObject,
  multigraph,
  withRandomNames,
  type Arbitrary,
  type Fc,
} from "../../generators/pieces.js";
import type { Diagram } from "../diagram.js";
import { readIncidence, type Family, type Member } from "../family.js";
import { graphicCertifier, graphicMatroid } from "./system.js";

export const graphicFamily: Family = {
  name: "graphic",
  keywords: ["edges"],
  read: readGraphic,
  diagram: graphicDiagram,
  generateHard: (chance, elements) => ({ edges: hardGraph(chance, elements) }),
  generate: bySize(smallSystems, largeGraphic),
  ...exhaustive((most) => `every graph of up to ${most} edges, with loops and parallel edges`, {
    shape: (size) => ({ mostColumns: 2 * size, mostPerElement: 2, repeats: true }),
    leastPerElement: 1,
    write: (edges) => ({ edges: byElement(edges.map(([u, v = u]) => [u!, v!])) }),
  }),
};

function readGraphic(field: Field): Member {
  const { elements, names, lists } = readIncidence(field.fields("type", "edges").edges, (edge) =>
    edge.pair(),
  );
  const system = graphicMatroid(elements, names, lists as [number, number][]);
  return { system, certifier: graphicCertifier(system) };
}

function graphicDiagram(system: Field): Diagram {
  const edges = system
    .get("edges")
    .entries()
    .map(([name, edge]) => ({ name, ends: edge.pair() }));
  return { kind: "graph", caption: "The elements are the edges.", edges };
}

function smallSystems(fc: Fc): Arbitrary<JsonObject> {
  return multigraph(fc).map((edges) => ({ edges: byElement(edges) }));
}

export function largeGraphic(chance: Chance, elements: readonly string[]): JsonObject {
  const edges = withRandomNames(chance, largeGraph(chance, elements.length), "v");
  return { edges: zipObject(elements, edges) };
}
