import { InvalidArgumentError, Option } from "commander";
import { DEFAULTS, MOST_SHARDS, type Shard } from "../commands/settings.js";
import { READINGS } from "../formats/reading.js";
import { InputError } from "../input/errors.js";
import { parseFormula } from "../input/formula.js";
import { MODELS } from "../online/agents.js";
import { LIMITS, showCount } from "../input/limits.js";
import { parseNumber } from "../input/numbers.js";

/** A parser that reports the product's own reading errors as usage errors. */
function parsing<T>(parse: (text: string) => T): (text: string) => T {
  return (text) => {
    try {
      return parse(text);
    } catch (error) {
      throw error instanceof InputError ? new InvalidArgumentError(`${error.message}.`) : error;
    }
  };
}

function numberWhere(
  isValid: (value: number) => boolean,
  expected: string,
): (text: string) => number {
  return parsing((text) => {
    const value = parseNumber(text).toNumber();
    if (!isValid(value)) throw new InputError(`Expected ${expected}`);
    return value;
  });
}

export function wholeUpTo(most: number): (text: string) => number {
  return numberWhere(
    (n) => Number.isInteger(n) && n >= 1 && n <= most,
    `a whole number from 1 to ${showCount(most)}`,
  );
}

/** Whole numbers, as `3`, `2..5`, `2-5` or `1,2,4`. */
export function wholeRange(most: number): (text: string) => number[] {
  const whole = wholeUpTo(most);
  return (text) => [
    ...new Set(
      text.split(",").flatMap((part) => {
        const ends = part.split(/\.\.|(?<=\d)[-:]/).map((end) => whole(end));
        const [first, last] = [ends[0]!, ends.at(-1)!];
        if (ends.length > 2 || last < first)
          throw new InvalidArgumentError("Expected a range such as 2..5.");
        return Array.from({ length: last - first + 1 }, (_, i) => first + i);
      }),
    ),
  ];
}

export const betweenZeroAndOne = numberWhere(
  (value) => value > 0 && value < 1,
  "a number between 0 and 1",
);

export const FLAGS = {
  json: (): Option => new Option("--json", "print one JSON document and nothing else"),
  as: (): Option =>
    new Option(
      "--as <reading>",
      "read a graph as forests or matchings, or a matrix by its columns",
    ).choices(READINGS),
  seed: (): Option =>
    new Option("--seed <text>", "the seed of all random choices").default(DEFAULTS.seed),
  alpha: (): Option =>
    new Option("--alpha <a>", "the chance of a wrong interval in the whole run")
      .argParser(betweenZeroAndOne)
      .default(DEFAULTS.alpha, "1e-6"),
  time: (byDefault = `${DEFAULTS.time}`): Option =>
    new Option("--time <seconds>", `the time budget (default: ${byDefault})`).argParser(
      numberWhere((seconds) => seconds > 0 && seconds <= 1e9, "a positive number of seconds"),
    ),
  model: (): Option =>
    new Option("--model <model>", "how the agents arrive").choices(MODELS).makeOptionMandatory(),
  bound: (): Option =>
    new Option(
      "--bound <b>",
      "test this claim in place of the theorem: a number, or a formula in k and m",
    ).argParser(
      parsing((text) => {
        parseFormula(text);
        return text;
      }),
    ),
  workers: (): Option =>
    new Option("--workers <n>", "threads (default: one for each core)").argParser(wholeUpTo(1024)),
  shard: (): Option =>
    new Option("--shard <i/n>", "do part i of n, for merge to join").argParser((text): Shard => {
      const [index, count, ...more] = text.split("/").map((part) => wholeUpTo(MOST_SHARDS)(part));
      if (!index || !count || index > count || more.length > 0)
        throw new InvalidArgumentError("Expected I/N with I from 1 to N, such as 2/8.");
      return { index, count };
    }),
  resume: (): Option =>
    new Option("--resume", "use a checkpoint although a plug-in or an algorithm file is in play"),
  cases: (): Option =>
    new Option("--cases <n>", "generated instances for each check")
      .argParser(wholeUpTo(1e8))
      .default(DEFAULTS.cases),
  out: (): Option => new Option("--out <dir>", "where files are saved").default(DEFAULTS.out),
  k: (): Option =>
    new Option("--k <n>", "claim this k in place of the certifier's").argParser(
      wholeUpTo(LIMITS.k),
    ),
  certifier: (): Option =>
    new Option(
      "--certifier <name-or-table>",
      "use another certifier, such as canonical, or a table's file",
    ),
  plugin: (): Option =>
    new Option(
      "--plugin <file>",
      "use your own family, certifier or sampler; it runs with your rights",
    ),
  algorithm: (): Option =>
    new Option("--algorithm <name-or-file>", "template, best-online or your own file").default(
      "template",
    ),
};
