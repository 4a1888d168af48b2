import type { Field } from "../../../input/field.js";
import { optionalNames, type Diagram } from "../diagram.js";

export function packingDiagram(system: Field): Diagram {
  const edges = system
    .get("edges")
    .list()
    .map((edge) => ({ ends: edge.pair() }));
  const terminals = optionalNames(system.get("terminals")) ?? edges.flatMap(({ ends }) => ends);
  return { kind: "graph", caption: "The elements are the ringed vertices.", edges, terminals };
}
