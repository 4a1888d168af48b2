import type { Field } from "../../../input/field.js";
import { numbering, readMatroid, type Member, type SystemReader } from "../family.js";
import { matchoidRelaxation, matchoidSampler } from "./sampler.js";
import { bundledCertifier, matchoid } from "./system.js";

export function readMatchoid(field: Field, readSystem: SystemReader): Member {
  const { matroids } = field.fields("type", "matroids");
  const members = matroids.list().map((member) => readMatroid(member, readSystem));
  const system = matchoid(
    numbering(
      members.flatMap((member) => member.system.elements),
      matroids,
    ).names,
    members,
  );
  return {
    system,
    certifier: bundledCertifier(system),
    sampler: matchoidSampler(system),
    relaxation: matchoidRelaxation(system),
  };
}
