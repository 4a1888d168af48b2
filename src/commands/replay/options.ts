import type { Algorithm } from "../../domain/algorithms/api.js";
import { COMMON, LONG_RUN, type CommonOptions } from "../../options/common.js";
import { option, type CommandSpec, type OptionsOf } from "../../options/option.js";
import * as types from "../../options/types.js";

const OWN = {
  algorithm: option<string | Algorithm>(
    "<name-or-file>",
    types.algorithm,
    "use this algorithm in place of the saved one",
  ),
};

export interface ReplayOptions extends CommonOptions, OptionsOf<typeof OWN> {}

export const replaySpec: CommandSpec = {
  usage: "replay <file>",
  description: "check a saved counterexample again",
  options: { ...COMMON, ...OWN, out: LONG_RUN.out },
  withoutFlags: ["as", "format", "header", "sides", "weights", "seed", "alpha", "workers"],
  examples: ["replay reports/counterexamples/certifier.directed-5d41402abc.json"],
};
