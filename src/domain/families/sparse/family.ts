import type { Field, JsonObject } from "../../../input/field.js";
import { oneOf, type Chance } from "../../../math/chance.js";
import { lcm } from "../../../math/fraction.js";
import { isPrime } from "../../../math/primes.js";
import { largeBundles } from "../../generators/bundles.js";
import { hardGraph } from "../../generators/hard-systems.js";
import {
  byElement,
  bySize,
  zipObject,
  letter,
  listOf,
  MOST_ELEMENTS,
  withRandomNames,
  type Arbitrary,
  type Fc,
} from "../../generators/pieces.js";
import { gridRow, type Diagram } from "../diagram.js";
import { numbering, type Family, type Member } from "../family.js";
import { sparseMatroid, supportCertifier } from "./system.js";

export const sparseFamily: Family = {
  name: "sparse",
  keywords: ["columns", "modulus"],
  read: readSparse,
  diagram: sparseDiagram,
  generateHard(chance, elements) {
    const columns = Object.values(hardGraph(chance, elements)).map((ends) =>
      zipObject(ends, [1, 1]),
    );
    return { modulus: 2, columns: zipObject(elements, columns) };
  },
  generate: bySize(smallSystems, largeSparse),
};

function readSparse(field: Field): Member {
  const { columns, modulus } = field.fields("type", "columns", "modulus");
  const prime = modulus.isPresent ? readPrime(modulus) : undefined;
  const entries = new Map(
    columns.entries().map(([name, column]) => [name, readColumn(column, prime)]),
  );
  const elements = numbering(entries.keys(), columns).names;
  const rows = numbering(
    [...entries.values()].flat().map(([row]) => row),
    columns,
  );
  const vectors = elements.map(
    (name) => new Map(entries.get(name)!.map(([row, value]) => [rows.of(row), value])),
  );
  const system = sparseMatroid(elements, vectors, prime);
  return { system, certifier: supportCertifier(system, "sparse") };
}

function readPrime(field: Field): bigint {
  const { numerator, denominator } = field.number();
  // A file's long numbers arrive as strings. One in a caller's object has been rounded already.
  if (typeof field.value === "number" && field.value > Number.MAX_SAFE_INTEGER)
    field.fail("a JavaScript number this large has lost digits; pass the modulus as a string");
  if (numerator >= 2n ** 64n) field.fail("the modulus is past the limit of 2^64");
  return denominator === 1n && isPrime(numerator)
    ? numerator
    : field.fail("the modulus must be a prime");
}

/** The nonzero entries, scaled to integers. */
function readColumn(field: Field, prime: bigint | undefined): [string, bigint][] {
  const values = field.entries().map(([row, entry]) => {
    const value = entry.number();
    if (prime && value.denominator % prime === 0n) entry.fail(`this divides by 0 modulo ${prime}`);
    return { row, value };
  });
  const scale = values.reduce((common, { value }) => lcm(common, value.denominator), 1n);
  return values.flatMap(({ row, value }): [string, bigint][] => {
    const integer = value.numerator * (scale / value.denominator);
    const entry = prime ? integer % prime : integer;
    return entry === 0n ? [] : [[row, entry]];
  });
}

function sparseDiagram(system: Field): Diagram {
  const vectors = system.get("columns").entries();
  const rows = vectors.map(([element, vector]) => gridRow(element, vector));
  return { kind: "grid", caption: "Each row is an element's vector.", rows };
}

function smallSystems(fc: Fc): Arbitrary<JsonObject> {
  const column = listOf(fc, fc.tuple(fc.nat(3), fc.constantFrom(1, -1, 2, 3)), 0, 3);
  return fc
    .tuple(listOf(fc, column, 1, MOST_ELEMENTS), fc.constantFrom(undefined, 2, 3, 5))
    .map(([columns, modulus]) => ({
      modulus,
      columns: byElement(
        columns.map((entries) =>
          Object.fromEntries(entries.map(([row, value]) => [letter(row), value])),
        ),
      ),
    }));
}

function largeSparse(chance: Chance, elements: readonly string[]): JsonObject {
  const values = oneOf(chance, [[1], [1, -1], [1, -1, 2, 3, "1/2"]]);
  // Many long columns would make the oracle slow, so only the first few may be long.
  const supports = largeBundles(chance, elements.length).map((rows, i) =>
    i < 8 ? rows : rows.slice(0, 5),
  );
  const modulus = oneOf(chance, [undefined, 2, 3, 101]);
  const usable = values.filter((value) => modulus !== 2 || value !== "1/2");
  const columns = withRandomNames(chance, supports, "r").map((rows) =>
    Object.fromEntries(rows.map((row) => [row, oneOf(chance, usable)])),
  );
  return { modulus, columns: zipObject(elements, columns) };
}
