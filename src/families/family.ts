import { quote } from "../input/errors.js";
import type { Arbitrary, Fc } from "../generators/pieces.js";
import type { Field, JsonObject } from "../input/field.js";
import { LIMITS, showCount } from "../input/limits.js";
import { ascending, positions, sortedNames } from "../math/lists.js";
import type { Sampler } from "../samplers/sampler.js";
import type { Market } from "../samplers/setting.js";
import type { Certifier } from "../systems/certifier.js";

/** One system of a family, with what the family offers for it. */
export interface Member extends Market {
  readonly certifier: Certifier;
  /** Other certifiers that `--certifier` can name. */
  readonly alternatives?: readonly Certifier[];
  /** The sampler for `certifier`. A directed certifier needs none: it gets Algorithm 5. */
  readonly sampler?: Sampler;
}

export type SystemReader = (system: Field) => Member;

/** A kind of independence system: its file form, and a generator of small ones in that form. */
export interface Family {
  readonly name: string;
  /** `readSystem` reads a system that is nested in this one. */
  read(system: Field, readSystem: SystemReader): Member;
  /** The fields beside `type`. They are valid by construction, and shrink. */
  generate(fc: Fc): Arbitrary<JsonObject>;
}

/** Numbers names in code-unit order, so that the layout of a file cannot change a result. */
export function numbering(
  names: Iterable<string>,
  where: Field,
): { names: string[]; of(name: string): number } {
  const sorted = sortedNames(names);
  if (sorted.length > LIMITS.elements) {
    where.fail(
      `${showCount(sorted.length)} names are past the limit of ${showCount(LIMITS.elements)}`,
    );
  }
  const place = positions(sorted);
  return { names: sorted, of: (name) => place.get(name)! };
}

/** Reads `{element: [name…]}` into the elements, the names, and each element's names by number. */
export function readIncidence(
  field: Field,
  read: (entry: Field) => readonly string[],
): { elements: string[]; names: string[]; lists: number[][] } {
  const entries = new Map(field.entries().map(([element, entry]) => [element, read(entry)]));
  const elements = numbering(entries.keys(), field).names;
  const named = numbering([...entries.values()].flat(), field);
  const lists = elements.map((element) => entries.get(element)!.map((name) => named.of(name)));
  return { elements, names: named.names, lists };
}

/** A family's systems, with their `type`. */
export function typed(family: Family, fc: Fc): Arbitrary<JsonObject> {
  return family.generate(fc).map((fields) => ({ type: family.name, ...fields }));
}

/** Reads a system of any of these families. */
export function readerOf(families: readonly Family[]): SystemReader {
  const read: SystemReader = (field) => {
    const name = field.get("type").oneOf(families.map((family) => family.name));
    return families.find((family) => family.name === name)!.read(field, read);
  };
  return read;
}

export function readMatroid(field: Field, readSystem: SystemReader): Member {
  const member = readSystem(field);
  if (member.system.isMatroid && member.certifier.isDirected) return member;
  return field.fail("this must be a matroid with a directed certifier, and is not known to be one");
}

/** Reads some of `names`, as their places in ascending order. */
export function readSubset(field: Field, names: readonly string[], what: string): number[] {
  const place = positions(names);
  const items = field.list();
  return ascending(
    field
      .names()
      .map((name, i) => place.get(name) ?? items[i]!.fail(`${quote(name)} is not ${what}`)),
  );
}
