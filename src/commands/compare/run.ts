import { join } from "node:path";
import type { AlgorithmDefinition } from "../../domain/algorithms/algorithm.js";
import { DEFAULT_ALGORITHM, requireModel, withParameters } from "../../domain/algorithms/all.js";
import type { Algorithm } from "../../domain/algorithms/api.js";
import { bestOnline } from "../../domain/algorithms/best-online.js";
import { InputError, quote } from "../../input/errors.js";
import { worst } from "../../laws/verdict.js";
import { product } from "../../math/lists.js";
import { objectiveNamed } from "../../domain/objectives/all.js";
import { NotApplicable } from "../../domain/objectives/objective.js";
import { DEFAULTS } from "../../options/common.js";
import { valuesIn } from "../../options/ranges.js";
import { compareCsv, compareLatex } from "./tables.js";
import type { CompareResult } from "./result.js";
import { RESULT_VERSION, type RatioResult } from "../result.js";
import { OutOfTime, secondsUntil, startBudget, stopwatch } from "../../run/deadline.js";
import { writeAtomically } from "../../run/files.js";
import { loadDefinition } from "../load-algorithm.js";
import { loadParts, openWithAgents, saveOrWarn, type Input } from "../open.js";
import type { RatioOptions } from "../ratio/job.js";
import { ratio } from "../ratio/run.js";

export interface CompareOptions extends Omit<
  RatioOptions,
  "algorithm" | "param" | "shard" | "resume"
> {
  /** The default is the template alone. */
  readonly algorithm?: readonly (string | Algorithm)[];
  /** Each goes to the algorithms that have it. One of them may have several values, such as "0.1..0.9". */
  readonly param?: Readonly<Record<string, string | number | readonly number[]>>;
}

/** One algorithm with one value for each parameter that is set. */
interface Variant extends Pick<RatioOptions, "algorithm" | "param"> {
  readonly name: string;
}

const SECONDS_FOR_BEST_ONLINE = 3;

/** Several algorithms on the same instances. Trial i has the same weights and order for each. */
export async function compare(
  inputs: readonly Input[],
  options: CompareOptions,
): Promise<CompareResult> {
  const elapsed = stopwatch();
  const { model, seed = DEFAULTS.seed, alpha = DEFAULTS.alpha, signal } = options;
  const until = startBudget()(options.time ?? DEFAULTS.time * inputs.length);
  const { variants, varies } = await variantsOf(options);
  const subjects = await subjectsOf(inputs, options);
  const onRead = withoutRepeats(options.onRead);
  const onWarning = withoutRepeats(options.onWarning);
  const cells = subjects.flatMap((subject) =>
    variants.map((variant) => ({ ...subject, ...variant })),
  );
  const shared = { ...options, onRead, onWarning, alpha: alpha / cells.length, out: undefined };
  const results: RatioResult[] = [];
  const skipped: CompareResult["skipped"][number][] = [];
  let isWhole = true;
  for (const [place, { input, subject, name, algorithm, param }] of cells.entries()) {
    const skip = (reason: string): number => skipped.push({ subject, algorithm: name, reason });
    const time = secondsUntil(until) / (cells.length - place);
    try {
      if (signal?.aborted || time <= 0) throw new OutOfTime();
      results.push({
        ...(await ratio(input, { ...shared, algorithm, param, time })),
        subject,
        algorithm: name,
      });
    } catch (error) {
      if (error instanceof NotApplicable) skip((error.cause as Error).message);
      else if (error instanceof OutOfTime)
        skip(signal?.aborted ? "interrupted" : "the time budget ran out; raise --time");
      else throw error;
      isWhole &&= error instanceof NotApplicable;
    }
    // Where it fits no file, the user has asked for the wrong thing.
    const own = skipped.filter((one) => one.algorithm === name);
    if (isWhole && own.length === cells.filter((cell) => cell.name === name).length)
      throw new InputError(`${own[0]!.subject}: ${own[0]!.reason}`);
  }
  const isListed = variants.some(({ algorithm }) => algorithm === bestOnline.name);
  const best = isListed
    ? []
    : await bestOnlineOn(subjects, { ...shared, algorithm: undefined, param: undefined }, until);
  const verdicts = results.flatMap(({ verdict }) => verdict ?? []);
  if (!isWhole) verdicts.push("inconclusive");
  const verdict = verdicts.length > 0 ? worst(verdicts) : undefined;
  const found = { model, seed, alpha, verdict, varies, results, bestOnline: best, skipped };
  const saved = saveTables(found, options);
  return { version: RESULT_VERSION, command: "compare", ...found, saved, seconds: elapsed() };
}

/** Each ratio reads its file again, and would say the same of it. */
function withoutRepeats(tell?: (message: string) => void): (message: string) => void {
  const told = new Set<string>();
  return (message) => {
    if (!told.has(message)) tell?.(message);
    told.add(message);
  };
}

/** Reads every input first, so that a bad one is refused before any work. */
async function subjectsOf(
  inputs: readonly Input[],
  options: CompareOptions,
): Promise<{ input: Input; subject: string }[]> {
  const quiet = { ...options, onRead: undefined, onWarning: undefined };
  const parts = await loadParts(quiet);
  const names = inputs.map((input) => openWithAgents(input, quiet, parts, "compare").name);
  return distinct(names).map((subject, place) => ({ input: inputs[place]!, subject }));
}

async function variantsOf({
  model,
  algorithm: given = [DEFAULT_ALGORITHM],
  param = {},
}: CompareOptions): Promise<{ variants: Variant[]; varies?: string }> {
  const algorithms = [...new Set(given)];
  const definitions: AlgorithmDefinition[] = [];
  for (const algorithm of algorithms) definitions.push(await loadDefinition(algorithm));
  const choices = Object.entries(param).map(([key, text]) => ({
    key,
    values: valuesIn(String(text)),
  }));
  const [varied, second] = choices.filter(({ values }) => values.length > 1);
  if (second)
    throw new InputError(
      `only one parameter can have several values, and ${varied!.key} and ${second.key} do`,
    );
  const unused = choices.find(
    ({ key }) => !definitions.some(({ parameters }) => parameters?.includes(key)),
  );
  if (unused) throw new InputError(`none of the algorithms has a parameter ${quote(unused.key)}`);

  const names = distinct(definitions.map(({ name }) => name));
  const variants = definitions.flatMap((definition, place) => {
    const own = choices.filter(({ key }) => definition.parameters?.includes(key));
    return [...product(own.map(({ key, values }) => values.map((value) => [key, value])))].map(
      (entries) => {
        const values = entries.length > 0 ? Object.fromEntries(entries) : undefined;
        requireModel(withParameters(definition, values), model);
        return { name: names[place]!, algorithm: algorithms[place]!, param: values };
      },
    );
  });
  return { variants, varies: varied?.key };
}

/** Numbers the names that repeat, as those of unnamed instances and functions do. */
function distinct(names: readonly string[]): string[] {
  return names.map((name, place) =>
    names.indexOf(name) === names.lastIndexOf(name) ? name : `${name} #${place + 1}`,
  );
}

/** It is a yardstick, so it tests no claim, and is left out where it is too large. */
async function bestOnlineOn(
  subjects: readonly { input: Input; subject: string }[],
  options: RatioOptions,
  until: number,
): Promise<RatioResult[]> {
  if (!bestOnline.models.includes(options.model) || objectiveNamed(options.objective).awards)
    return [];
  const exactly = {
    ...options,
    algorithm: bestOnline.name,
    method: undefined,
    trials: undefined,
    bound: undefined,
  };
  const found: RatioResult[] = [];
  for (const { input, subject } of subjects) {
    const time = Math.min(SECONDS_FOR_BEST_ONLINE, secondsUntil(until));
    if (options.signal?.aborted || time <= 0) break;
    try {
      found.push({ ...(await ratio(input, { ...exactly, time })), subject });
    } catch (error) {
      if (!(error instanceof InputError || error instanceof OutOfTime)) throw error;
    }
  }
  return found;
}

function saveTables(
  found: Parameters<typeof compareCsv>[0],
  options: CompareOptions,
): string[] | undefined {
  const { out } = options;
  if (out === undefined) return undefined;
  const tables = { "compare.csv": compareCsv(found), "compare.tex": compareLatex(found) };
  return Object.entries(tables).flatMap(
    ([name, text]) => saveOrWarn(options, () => writeAtomically(join(out, name), text)) ?? [],
  );
}
