import type { Field } from "../../../input/field.js";
import { LIMITS } from "../../../input/limits.js";
import { numbering, type Member } from "../family.js";
import { uniformCertifier, uniformMatroid } from "./system.js";

export function readUniform(field: Field): Member {
  const { elements, rank } = field.fields("type", "elements", "rank");
  const system = uniformMatroid(
    numbering(elements.names(), elements).names,
    rank.integer(0, LIMITS.elements),
  );
  return { system, certifier: uniformCertifier(system) };
}
