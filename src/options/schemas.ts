import { inspect } from "node:util";
import { z } from "zod/v3";
import { METHODS } from "../evaluate/ratio.js";
import { FORMATS, READINGS } from "../formats/reading.js";
import { MOST_ELEMENTS_EXHAUSTED } from "../domain/generators/every-incidence.js";
import { InputError, quote } from "../input/errors.js";
import { LIMITS } from "../input/limits.js";
import { MODELS } from "../domain/models/all.js";
import { OBJECTIVES } from "../domain/objectives/all.js";
import type { CommonOptions } from "./common.js";

import * as types from "./types.js";

/** Scripts pass these to every command alike. */
const universal = z.object({
  seed: types.seed,
  time: types.seconds,
  workers: types.wholeUpTo(1024),
  out: types.path,
  json: types.boolean,
  signal: types.signal,
  onRead: types.callback,
  onWarning: types.callback,
  onProgress: types.callback,
});

/** Of the commands that build instances. */
const building = universal.extend({
  as: types.oneOf(READINGS),
  format: types.oneOf(FORMATS),
  header: types.oneOf(["yes", "no"]),
  sides: types.wholeUpTo(2),
  weights: z
    .union([z.string().min(1), z.number().int().min(1)])
    .describe("a column's heading, its number from 1, or none"),
  k: types.wholeUpTo(LIMITS.k),
  certifier: types.text,
  plugin: types.plugin,
});

const alpha = types.probability;
const cases = types.wholeUpTo(1e8);
const longRun = { alpha, shard: types.shard, resume: types.boolean };
const claim = {
  model: types.oneOf(MODELS),
  algorithm: types.algorithm,
  param: types.parameters,
  bound: types.formula,
};
const rounds = types.wholeUpTo(1e9);

const verify = building.extend({
  ...longRun,
  algorithm: claim.algorithm,
  model: claim.model,
  family: types.names,
  cases,
  exhaustive: types.wholeUpTo(MOST_ELEMENTS_EXHAUSTED),
});

const ratio = building.extend({
  ...longRun,
  ...claim,
  order: types.oneOf(["listed", "worst"]),
  objective: types.oneOf(OBJECTIVES),
  method: types.oneOf(METHODS),
  trials: types.wholeUpTo(1e12),
  width: types.probability,
});

/** Each command's options, for the command line and the library alike. */
const SCHEMAS = {
  verify: verify.partial(),
  testLaws: verify.extend({ inputs: types.inputs }).partial(),
  replay: building.extend({ algorithm: claim.algorithm }).partial(),
  opt: building.extend({ alpha }).partial(),
  ratio: ratio.partial().extend({ model: claim.model }),
  compare: ratio
    .omit({ shard: true, resume: true })
    .extend({ algorithm: types.algorithms, param: types.parameterRanges })
    .partial()
    .extend({ model: claim.model }),
  hunt: building
    .extend({
      ...longRun,
      ...claim,
      family: types.text,
      objective: types.oneOf(OBJECTIVES),
      system: types.input,
      keepSystem: types.boolean,
      singleMinded: types.boolean,
      onePerElement: types.boolean,
      bipartite: types.boolean,
      simpleGraph: types.boolean,
      distinctWeights: types.boolean,
      elements: types.wholeUpTo(256),
      agents: types.wholeRange(10_000),
      k: types.wholeRange(32),
      from: types.input,
      rounds: rounds.or(z.literal(Infinity)).describe(rounds.description!),
    })
    .partial()
    .extend({ model: claim.model }),
  guarantee: building
    .extend({
      ...longRun,
      algorithm: types.algorithms,
      param: claim.param,
      bound: claim.bound,
      objective: types.oneOf(OBJECTIVES),
      save: types.path,
    })
    .partial(),
  synth: building.extend({ shard: types.shard, save: types.path }).partial(),
  convert: building.extend({ save: types.path }).partial(),
  paper: universal.extend({ alpha, cases: types.wholeUpTo(1000) }).partial(),
  mutants: universal.extend({ cases }).partial(),
  init: universal.partial(),
  merge: universal.partial(),
  report: universal.partial(),
};

export type CommandName = keyof typeof SCHEMAS;

/** A caller may share one object between commands, so another command's option is no mistake. */
const KNOWN = new Set(Object.values(SCHEMAS).flatMap(({ shape }) => Object.keys(shape)));

/**
 * The options as `command` takes them, or an `InputError` for the first that is wrong. Null stands
 * for an absent option. `prefix` goes before a name in a message: `--` for a flag.
 */
export function parseOptions<Options extends object>(
  command: CommandName,
  given: Options | undefined,
  prefix = "",
): Options {
  const source = parseValue("options", types.object, given ?? {});
  const shape: Record<string, types.OptionType<unknown>> = SCHEMAS[command].shape;
  const options = { ...source };
  for (const [name, type] of Object.entries(shape)) {
    const value = parseValue(prefix + name, type, source[name] ?? undefined);
    if (value === undefined) delete options[name];
    else options[name] = value;
  }
  const { onWarning } = options as CommonOptions;
  for (const [name, value] of Object.entries(options)) {
    if (KNOWN.has(name) || value === undefined) continue;
    const taken = Object.keys(shape).filter((key) => key !== "json");
    onWarning?.(`unknown option ${quote(name)}; ${command} takes ${taken.sort().join(", ")}`);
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
  throw new InputError(`${name}: ${showValue(value)} is invalid. ${expected}`);
}

function showValue(value: unknown): string {
  if (typeof value === "string") return quote(value);
  return inspect(value, {
    depth: 0,
    breakLength: Infinity,
    maxArrayLength: 8,
    maxStringLength: 60,
  });
}
