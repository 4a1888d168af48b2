import { quote } from "../../../input/errors.js";
import type { Field } from "../../../input/field.js";
import { numbering, type Member } from "../family.js";
import { partitionCertifier, partitionMatroid } from "./system.js";

export function readPartition(field: Field): Member {
  const { parts } = field.fields("type", "parts");
  const partOf = new Map<string, number>();
  parts.list().forEach((part, index) => {
    for (const member of part.list()) {
      const name = member.name();
      if (partOf.has(name)) member.fail(`${quote(name)} is already in parts[${partOf.get(name)}]`);
      partOf.set(name, index);
    }
  });
  const { names } = numbering(partOf.keys(), parts);
  const system = partitionMatroid(
    names,
    names.map((name) => partOf.get(name)!),
  );
  return { system, certifier: partitionCertifier(system) };
}
