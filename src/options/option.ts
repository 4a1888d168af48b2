import { boolean, type OptionType } from "./types.js";

/** One option, for the library and the command line alike. Its flag is its name in kebab case. */
export interface Option<Value, IsRequired extends boolean = false> {
  /** @internal It reads a flag's text as well as a library's value. */
  readonly type: OptionType<unknown>;
  /** Absent for an option of the library alone. */
  readonly help?: string;
  /** What follows the flag, such as `<n>`. A switch has nothing. */
  readonly argument?: string;
  /** The command line's. */
  readonly default?: string | number;
  /** Set where each use of the flag adds a value. */
  readonly isRepeated?: boolean;
  readonly isRequired?: IsRequired;
  /** Never set. It carries the type that the library promises. */
  readonly value?: Value;
}

export type OptionTable = Readonly<Record<string, Option<unknown, boolean>>>;

type ValueOf<One> = One extends Option<infer Value, boolean> ? Value : never;
type RequiredIn<Table> = {
  [Name in keyof Table]: Table[Name] extends Option<unknown, true> ? Name : never;
}[keyof Table];

/** The object that the library takes for a table of options. */
export type OptionsOf<Table> = { readonly [Name in RequiredIn<Table>]: ValueOf<Table[Name]> } & {
  readonly [Name in Exclude<keyof Table, RequiredIn<Table>>]?: ValueOf<Table[Name]>;
};

/** A command as its user meets it, in `--help` or as a function. */
export interface CommandSpec {
  /** Its name, and then its arguments. */
  readonly usage: string;
  readonly description: string;
  readonly options: OptionTable;
  /** Options that the library accepts, since a caller may share one object between commands. */
  readonly withoutFlags?: readonly string[];
  readonly examples: readonly string[];
}

type Details = Pick<Option<unknown>, "default" | "isRepeated">;

/** @internal */
export function option<Value>(
  argument: string,
  type: OptionType<unknown>,
  help: string,
  details: Details = {},
): Option<Value> {
  return { argument, type, help, ...details };
}

export function toggle(help: string): Option<boolean> {
  return { type: boolean, help };
}

/** @internal */
export function libraryOnly<Value>(type: OptionType<unknown>): Option<Value> {
  return { type };
}

export function required<Value>(optional: Option<Value>): Option<Value, true> {
  return { ...optional, isRequired: true };
}

export function nameOf({ usage }: CommandSpec): string {
  return usage.split(" ")[0]!;
}
