import type { Algorithm } from "../../domain/algorithms/api.js";
import { MOST_ELEMENTS_EXHAUSTED } from "../../domain/generators/every-incidence.js";
import type { Model } from "../../domain/models/all.js";
import {
  casesOption,
  CLAIM,
  COMMON,
  LONG_RUN,
  timeOption,
  type CommonOptions,
  type LongRunOptions,
} from "../../options/common.js";
import { DEFAULTS } from "../../options/defaults.js";
import { option, type CommandSpec, type Option, type OptionsOf } from "../../options/option.js";
import * as types from "../../options/types.js";
import { DEFAULT_SECONDS } from "../../run/run.js";

const OWN = {
  algorithm: option<string | Algorithm>(
    "<name-or-file>",
    types.algorithm,
    "check this algorithm's feasibility and guarantee, in place of the other laws",
  ),
  model: { ...CLAIM.model, help: "with --algorithm, only this one of its models" } as Option<Model>,
  param: CLAIM.param,
  family: option<readonly string[]>(
    "<name>",
    types.names,
    "generate only this family; may be repeated",
    { isRepeated: true },
  ),
  cases: casesOption(1e8, DEFAULTS.cases),
  exhaustive: option<number>(
    "<n>",
    types.wholeUpTo(MOST_ELEMENTS_EXHAUSTED),
    "check the certifier on every system of up to n elements",
  ),
  maxElements: option<number>(
    "<n>",
    types.wholeUpTo(1e6),
    "generate no system of over n elements, for code that is slow on large ones (default: 100)",
  ),
};

export interface VerifyOptions extends CommonOptions, LongRunOptions, OptionsOf<typeof OWN> {}

export const verifySpec: CommandSpec = {
  usage: "verify [file...]",
  description: "check every law that applies, on files or on generated instances",
  options: {
    ...OWN,
    ...COMMON,
    ...LONG_RUN,
    time: timeOption(`${DEFAULT_SECONDS} for each file or family`),
  },
  examples: [
    "verify",
    "verify --family graphic --k 1",
    "verify auction.txt --seed 7 --json",
    "verify --plugin certifier.ts --exhaustive 5",
    "verify system.json --certifier table.json",
    "verify --algorithm singla",
  ],
};
