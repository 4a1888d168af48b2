import { Field } from "../../input/field.js";
import { LIMITS } from "../../input/limits.js";
import { ascending, positions } from "../../math/lists.js";
import {
  certificateKey,
  listedCertifier,
  type Certificate,
  type Certifier,
} from "../core/certifier.js";
import type { System } from "../core/system.js";
import { failUnknownElement } from "./read-agents.js";

export const TABLE_VERSION = 1;

/** A directed certifier written as data. Whether it lists the right certificates is a law. */
export function tableCertifier(json: unknown, system: System): Certifier {
  const root = new Field(json);
  root.version("certifier table", TABLE_VERSION);
  const fields = root.fields("$schema", "version", "k", "certificates", "blocks");
  const numberOf = positions(system.elements);
  const element = (field: Field): number =>
    numberOf.get(field.name()) ?? failUnknownElement(field, field.name());
  const place = new Map<string, number>();
  const certificates = fields.certificates.list().map((field, i): Certificate => {
    const own = field.fields("set", "element");
    own.set.names(); // Refuses a repeated name.
    const certificate = {
      set: ascending(own.set.list().map(element)),
      element: element(own.element),
    };
    const key = certificateKey(certificate);
    if (place.has(key)) field.fail(`this repeats certificates[${place.get(key)}]`);
    place.set(key, i);
    return certificate;
  });
  const rows = fields.blocks.list();
  if (rows.length !== certificates.length) {
    fields.blocks.fail(`there are ${rows.length} lists for ${certificates.length} certificates`);
  }
  const blocked = rows.map(
    (row) => new Set(row.list().map((index) => index.integer(0, certificates.length - 1))),
  );
  const placeOf = (certificate: Certificate): number =>
    place.get(certificateKey(certificate)) ?? -1;
  return listedCertifier(certificates, {
    name: "table",
    k: fields.k.integer(1, LIMITS.k),
    isDirected: true,
    isUserSupplied: true,
    blocks: (a, b) => blocked[placeOf(a)]?.has(placeOf(b)) ?? false,
  });
}
