import { elementName, listOf, MOST_ELEMENTS } from "../generators/pieces.js";
import { quote } from "../input/errors.js";
import { groupBy } from "../math/lists.js";
import { partitionCertifier, partitionMatroid } from "../systems/partition.js";
import { numbering, type Family } from "./family.js";

export const partitionFamily: Family = {
  name: "partition",
  read(field) {
    const { parts } = field.fields("type", "parts");
    const partOf = new Map<string, number>();
    parts.list().forEach((part, index) => {
      for (const member of part.list()) {
        const name = member.name();
        if (partOf.has(name))
          member.fail(`${quote(name)} is already in parts[${partOf.get(name)}]`);
        partOf.set(name, index);
      }
    });
    const { names } = numbering(partOf.keys(), parts);
    const system = partitionMatroid(
      names,
      names.map((name) => partOf.get(name)!),
    );
    return { system, certifier: partitionCertifier(system) };
  },
  generate: (fc) =>
    listOf(fc, fc.nat(2), 1, MOST_ELEMENTS).map((partOf) => ({
      parts: [...groupBy(partOf.keys(), (element) => partOf[element]).values()].map((part) =>
        part.map(elementName),
      ),
    })),
};
