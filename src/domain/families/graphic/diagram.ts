import type { Field } from "../../../input/field.js";
import type { Diagram } from "../diagram.js";

export function graphicDiagram(system: Field): Diagram {
  const edges = system
    .get("edges")
    .entries()
    .map(([name, edge]) => ({ name, ends: edge.pair() }));
  return { kind: "graph", caption: "The elements are the edges.", edges };
}
