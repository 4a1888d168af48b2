import { z } from "zod/v3";
import { readDiagram, type Diagram } from "../domain/families/diagram.js";
import { FieldError, quote } from "../input/errors.js";
import { Field } from "../input/field.js";
import type { Witness } from "../laws/evidence.js";
import type { InstanceJson } from "../laws/shrink.js";
import { VERDICTS } from "../laws/verdict.js";
import { agentRows, arrivalRows } from "./html/instance.js";
import { sceneOf } from "./html/scene.js";

export type Schema<Value> = z.ZodType<Value, z.ZodTypeDef, unknown>;

const EXPECTED: Readonly<Record<string, string>> = {
  array: "a list",
  boolean: "true or false",
  integer: "a whole number",
  number: "a number",
  object: "an object",
};

/** Words zod's complaints as those about every other file are worded. */
const errorMap: z.ZodErrorMap = (issue, { data, defaultError }) => {
  if (issue.code === "invalid_enum_value")
    return { message: `${quote(String(data))} is not one of ${issue.options.join(", ")}` };
  if (issue.code === "invalid_union")
    return { message: "expected a value, with exact or with low and high" };
  if (issue.code !== "invalid_type") return { message: defaultError };
  const expected = `expected ${EXPECTED[issue.expected] ?? "a string"}`;
  if (data === undefined) return { message: `missing; ${expected}` };
  const found = typeof data === "string" ? quote(data) : (EXPECTED[issue.received] ?? String(data));
  return { message: `${expected}, found ${found}` };
};

/** Throws the first fault as a `FieldError`, to which the caller can add the file and the line. */
export function parse<Value>(schema: Schema<Value>, json: unknown): Value {
  const { data, error } = schema.safeParse(json, { errorMap });
  if (!error) return data;
  throw new FieldError(error.issues[0]!.path, error.issues[0]!.message);
}

/** Null counts as absent, since JSON writes it for a number that is not finite. */
export function optional<Value>(schema: Schema<Value>): Schema<Value | undefined> {
  return schema.nullish().transform((value) => value ?? undefined);
}

export function list<Value>(schema: Schema<Value>): Schema<readonly Value[]> {
  return z.array(schema);
}

/** For JSON whose keys are users' names: zod would drop the name `__proto__`, and `Field` keeps it. */
function checkedBy<Value>(read: (field: Field) => unknown): Schema<Value> {
  return z.custom<Value>().superRefine((value, context) => {
    try {
      read(new Field(value));
    } catch (error) {
      if (!(error instanceof FieldError)) throw error;
      context.addIssue({ code: "custom", path: [...error.path], message: error.reason });
    }
  });
}

export const text = z.string();
export const flag = z.boolean();
export const real = z.number().finite("expected a finite number");
export const count = real.int().nonnegative("expected a count");
export const verdict = z.enum(VERDICTS);

const fraction = text.regex(/^-?\d+(\/[1-9]\d*)?$/, "expected an integer or a fraction");
export const quantity = z.union([
  z.object({ value: real, exact: fraction }),
  z.object({ value: real, low: real, high: real }),
]);

/** The id is any text, so that a later release's premises are shown too. */
export const premises = optional(list(z.object({ id: text, verdict, note: optional(text) })));
export const history = optional(
  list(z.object({ trials: count, low: real, value: real, high: real })),
);

export const diagram = checkedBy<Diagram>(readDiagram);
export const instance = checkedBy<InstanceJson>((field) => [
  field.get("system").get("type").text(),
  agentRows(field),
]);
export const witness = checkedBy<Witness>((field) => [
  field.get("summary").text(),
  sceneOf(field, ""),
  arrivalRows(field),
]);

/**
 * A schema may name only the fields of its interface. The compiler checks their types too, where a
 * command hands its result to a view.
 */
export type FieldsOf<Result> = { readonly [Key in keyof Result]?: z.ZodTypeAny };
