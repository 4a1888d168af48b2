import type { Field } from "../../../input/field.js";
import { readIncidence, type Member } from "../family.js";
import { graphicCertifier, graphicMatroid } from "./system.js";

export function readGraphic(field: Field): Member {
  const { elements, names, lists } = readIncidence(field.fields("type", "edges").edges, (edge) =>
    edge.pair(),
  );
  const system = graphicMatroid(elements, names, lists as [number, number][]);
  return { system, certifier: graphicCertifier(system) };
}
