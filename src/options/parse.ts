import { inspect } from "node:util";
import { InputError, quote } from "../input/errors.js";
import { UNIVERSAL } from "./common.js";
import type { CommandSpec } from "./option.js";
import * as types from "./types.js";

/**
 * The options that `command` takes, or an `InputError` for the first that is wrong. Null stands for
 * an absent option. `label` turns a name into what a message calls it.
 */
export function parseOptions<Options extends object>(
  command: CommandSpec,
  given: Options | undefined,
  label = (name: string): string => name,
): Options {
  const source = parseValue("options", types.object, given ?? {});
  const options: Record<string, unknown> = {};
  for (const [name, { type, isRequired }] of Object.entries({ ...UNIVERSAL, ...command.options })) {
    const value = source[name] ?? undefined;
    if (value !== undefined || isRequired) options[name] = parseValue(label(name), type, value);
  }
  return options as Options;
}

/** One option or argument. The error names it, its value, and what is expected. */
export function parseValue<Value>(
  name: string,
  type: types.OptionType<Value>,
  value: unknown,
): Value {
  const { success, data, error } = type.safeParse(value);
  if (success) return data;
  const expected = `Expected ${type.description}.`;
  if (value === undefined) throw new InputError(`${name} is missing. ${expected}`);
  const [cause] = error.issues.flatMap((issue): string[] =>
    issue.code === "custom" && issue.params ? [issue.params.cause] : [],
  );
  if (cause) throw new InputError(`${name}: ${cause}`);
  throw new InputError(`${name}: ${showOption(value)} is invalid. ${expected}`);
}

function showOption(value: unknown): string {
  if (typeof value === "string") return quote(value);
  return inspect(value, {
    depth: 0,
    breakLength: Infinity,
    maxArrayLength: 8,
    maxStringLength: 60,
  });
}
