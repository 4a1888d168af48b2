import type { Field } from "../../../input/field.js";
import { lcm } from "../../../math/fraction.js";
import { isPrime } from "../../../math/primes.js";
import { numbering, type Member } from "../family.js";
import { sparseMatroid, supportCertifier } from "./system.js";

export function readSparse(field: Field): Member {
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
