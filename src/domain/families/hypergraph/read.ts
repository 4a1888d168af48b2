import type { Field } from "../../../input/field.js";
import { ascending } from "../../../math/lists.js";
import { readIncidence, type Member } from "../family.js";
import { hypergraphRelaxation } from "./relaxation.js";
import { hypergraph, hypergraphCertifier } from "./system.js";
import { warmLpSampler } from "./quick-sampler.js";

export function readHypergraph(field: Field): Member {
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
