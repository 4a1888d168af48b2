import { readFileSync } from "node:fs";
import { readDiagram } from "../../domain/families/diagram.js";
import { quote } from "../../input/errors.js";
import { Field } from "../../input/field.js";
import { pluralize } from "../../input/limits.js";
import { SCIENTIFIC } from "../../math/scientific.js";
import { agentRows, arrivalRows } from "../../report/html/instance.js";
import { sceneOf } from "../../report/html/scene.js";
import type { AnyResult } from "./any-result.js";

/** As much of JSON Schema as the generator uses. */
interface Schema {
  readonly $ref?: string;
  readonly anyOf?: readonly Schema[];
  readonly type?: string | readonly string[];
  readonly const?: unknown;
  readonly enum?: readonly string[];
  readonly items?: Schema;
  readonly minItems?: number;
  readonly maxItems?: number;
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly required?: readonly string[];
  readonly additionalProperties?: Schema | boolean;
}

const { definitions } = JSON.parse(
  readFileSync(new URL("../../../schema/result.schema.json", import.meta.url), "utf8"),
) as { definitions: Readonly<Record<string, Schema>> };

/** By a type's name: checks that its schema cannot express. Such values hold users' names, so they are not copied. */
const READERS: Readonly<Record<string, (field: Field) => unknown>> = {
  Diagram: readDiagram,
  InstanceJson: (field) => [field.get("system").get("type").text(), agentRows(field)],
  Witness: (field) => [field.get("summary").text(), sceneOf(field, ""), arrivalRows(field)],
  Json: () => undefined,
  Quantity: readQuantity,
};

const TYPE_NAMES: Readonly<Record<string, string>> = {
  array: "a list",
  boolean: "true or false",
  null: "null",
  number: "a number",
  object: "an object",
  string: "a string",
};

/** A saved result, once it has the form of its command's. Throws the first fault as a `FieldError`. */
export function requireResult(root: Field): AnyResult {
  const kinds = definitions.AnyResult!.anyOf!.flatMap((kind) => {
    const command = resolve(kind).properties!.command!;
    return (command.enum ?? [command.const as string]).map((name) => [name, kind] as const);
  });
  const command = root.get("command").oneOf(kinds.map(([name]) => name));
  return read(new Map(kinds).get(command)!, root) as AnyResult;
}

function referenceName({ $ref }: Schema): string | undefined {
  return $ref && decodeURIComponent($ref.slice("#/definitions/".length));
}

function resolve(schema: Schema): Schema {
  return schema.$ref ? resolve(definitions[referenceName(schema)!]!) : schema;
}

function typeOf(value: unknown): string {
  if (value === null) return "null";
  return Array.isArray(value) ? "array" : typeof value;
}

function typesIn({ type, anyOf }: Schema): readonly string[] {
  return anyOf ? anyOf.flatMap((one) => typesIn(resolve(one))) : [type ?? []].flat();
}

/** A copy of the value, without the nulls that stand for absent fields. */
function read(given: Schema, field: Field): unknown {
  const { value } = field;
  const reader = READERS[referenceName(given) ?? ""];
  if (reader) {
    reader(field);
    return value;
  }
  const schema = resolve(given);
  const type = typeOf(value);
  const allowed = typesIn(schema);
  if (allowed.length > 0 && !allowed.includes(type)) failType(field, allowed[0]!);
  const alternative = schema.anyOf?.find((one) => typesIn(resolve(one)).includes(type));
  if (alternative) return read(alternative, field);
  if (schema.enum && type === "string") return field.oneOf(schema.enum);
  if (type === "number" && !Number.isFinite(value)) field.fail("expected a finite number");
  if (type === "array") return readList(schema, field);
  return type === "object" ? readObject(schema, field) : value;
}

function readList(
  { items = {}, minItems = 0, maxItems = Infinity }: Schema,
  field: Field,
): unknown[] {
  const list = field.list();
  if (list.length < minItems) field.fail(`expected at least ${pluralize(minItems, "item")}`);
  if (list.length > maxItems) field.fail(`expected at most ${pluralize(maxItems, "item")}`);
  return list.map((item) => read(items, item));
}

/** A field that a later release adds is left out. */
function readObject(
  { properties = {}, required = [], additionalProperties }: Schema,
  field: Field,
): object {
  if (typeof additionalProperties === "object")
    return Object.fromEntries(
      field.entries().map(([key, one]) => [key, read(additionalProperties, one)]),
    );
  const entries = Object.entries(properties).flatMap(([key, schema]) => {
    const one = field.get(key);
    // JSON writes null for a number that is not finite.
    const isAbsent = one.value === undefined || one.value === null;
    return isAbsent && !required.includes(key) ? [] : [[key, read(schema, one)]];
  });
  return Object.fromEntries(entries);
}

function failType(field: Field, type: string): never {
  const { value } = field;
  const expected = `expected ${TYPE_NAMES[type]}`;
  if (value === undefined) return field.fail(`missing; ${expected}`);
  const found = typeof value === "string" ? quote(value) : TYPE_NAMES[typeOf(value)];
  return field.fail(`${expected}, found ${found}`);
}

function readQuantity(field: Field): void {
  const exact = field.get("exact");
  const isExact = exact.value !== undefined;
  for (const key of isExact ? ["value"] : ["value", "low", "high"])
    read({ type: "number" }, field.get(key));
  if (isExact && !/^-?\d+(\/[1-9]\d*)?$/.test(exact.text()))
    exact.fail("expected an integer or a fraction");
  const ends = field.get("ends");
  const isEnd = (end: Field): boolean => SCIENTIFIC.test(end.text());
  if (ends.value !== undefined && !(ends.list().length === 2 && ends.list().every(isEnd)))
    ends.fail("expected two numbers as text, such as 1.5e400");
}
