import type { Field } from "../../../input/field.js";
import { optionalNames, type Diagram } from "../diagram.js";

export function gammoidDiagram(system: Field): Diagram {
  const arcs = system.get("arcs").list();
  return {
    kind: "graph",
    caption: "The elements are the ringed vertices, and the sources are square.",
    edges: arcs.map((arc) => ({ ends: arc.pair() })),
    terminals: optionalNames(system.get("terminals")),
    sources: system.get("sources").names(),
  };
}
