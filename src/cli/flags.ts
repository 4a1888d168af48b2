import { Option } from "commander";
import { DEFAULTS } from "../options/common.js";
import { FORMATS, READINGS } from "../formats/reading.js";
import { MODELS } from "../domain/models/all.js";

export function repeated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

/** The flags that commands share. Their text is read and checked in `options/schemas.ts`. */
export const FLAGS = {
  json: (): Option => new Option("--json", "print one JSON document and nothing else"),
  /** How to read a file. */
  reading: (): Option[] => [
    new Option(
      "--as <reading>",
      "read a graph as forests or matchings, or a matrix by its columns",
    ).choices(READINGS),
    new Option("--format <name>", "the file's format, if its content misleads").choices(FORMATS),
    new Option("--header <yes-or-no>", "whether an edge list starts with a header or with counts"),
    new Option(
      "--sides <n>",
      "2 if a graph's two columns are different sides, each with its own names",
    ),
    new Option("--weights <column>", "the heading or number of the weights' column, or none"),
  ],
  seed: (): Option =>
    new Option("--seed <text>", "the seed of all random choices").default(DEFAULTS.seed),
  alpha: (): Option =>
    new Option("--alpha <a>", "the chance of a wrong interval in the whole run").default(
      DEFAULTS.alpha,
      "1e-6",
    ),
  time: (byDefault = `${DEFAULTS.time}`): Option =>
    new Option("--time <seconds>", `the time budget (default: ${byDefault})`),
  model: (): Option =>
    new Option("--model <model>", "how the agents arrive").choices(MODELS).makeOptionMandatory(),
  bound: (): Option =>
    new Option(
      "--bound <b>",
      "test this claim in place of the theorem: a number, or a formula in k and m",
    ),
  workers: (): Option => new Option("--workers <n>", "threads (default: one for each core)"),
  shard: (): Option => new Option("--shard <i/n>", "do part i of n, for merge to join"),
  resume: (): Option =>
    new Option("--resume", "use a checkpoint although a plug-in or an algorithm file is in play"),
  cases: (): Option =>
    new Option("--cases <n>", "generated instances for each check").default(DEFAULTS.cases),
  out: (): Option => new Option("--out <dir>", "where files are saved").default(DEFAULTS.out),
  k: (): Option => new Option("--k <n>", "claim this k in place of the certifier's"),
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
  param: (): Option =>
    new Option(
      "--param <name=value>",
      "set a parameter of the algorithm; repeat it for more",
    ).argParser(repeated),
  order: (): Option =>
    new Option("--order <order>", "the agents as listed, or in their worst order").choices([
      "listed",
      "worst",
    ]),
  objective: (): Option =>
    new Option(
      "--objective <name>",
      "weight, or probability: the least chance that an agent of the optimum gets its element",
    ),
  algorithm: (): Option =>
    new Option(
      "--algorithm <name-or-file>",
      "a built-in algorithm, such as best-online, or your own file",
    ).default(DEFAULTS.algorithm),
};
