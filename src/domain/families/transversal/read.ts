import type { Field } from "../../../input/field.js";
import { ascending } from "../../../math/lists.js";
import { readIncidence, type Member } from "../family.js";
import { transversalCertifier, transversalMatroid } from "./system.js";

export function readTransversal(field: Field): Member {
  const { elements, lists } = readIncidence(field.fields("type", "neighbors").neighbors, (slots) =>
    slots.names(),
  );
  const system = transversalMatroid(elements, lists.map(ascending));
  return { system, certifier: transversalCertifier(system) };
}
