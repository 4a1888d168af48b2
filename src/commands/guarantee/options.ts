import type { Algorithm } from "../../domain/algorithms/api.js";
import {
  CLAIM,
  COMMON,
  LONG_RUN,
  timeOption,
  type CommonOptions,
  type LongRunOptions,
} from "../../options/common.js";
import { option, type CommandSpec, type OptionsOf } from "../../options/option.js";
import * as types from "../../options/types.js";
import { DEFAULT_SECONDS } from "../../run/run.js";

/** For `--algorithm`: the best that any algorithm can do which only compares weights. */
export const BEST_ORDINAL = "best-ordinal";
/** For `--certifier`: on each system, the one that `synth` finds. */
export const LEAST_K = "least-k";

const OWN = {
  algorithm: option<string | Algorithm | readonly (string | Algorithm)[]>(
    "<name-or-file>",
    types.algorithms,
    "an algorithm, or best-ordinal for the best possible; repeat it for each (default: template)",
    { isRepeated: true },
  ),
  param: CLAIM.param,
  objective: CLAIM.objective,
  bound: CLAIM.bound,
  save: option<string>(
    "<policy>",
    types.path,
    "write best-ordinal's policy as JSON; for one system only",
  ),
};

export interface GuaranteeOptions extends CommonOptions, LongRunOptions, OptionsOf<typeof OWN> {}

export const guaranteeSpec: CommandSpec = {
  usage: "guarantee <file...>",
  description: "find a secretary algorithm's ratio on each matroid, over all weights",
  options: {
    ...OWN,
    ...COMMON,
    ...LONG_RUN,
    certifier: {
      ...COMMON.certifier,
      help: "use another certifier: a name, a table's file, or least-k for the one that synth finds",
    },
    time: timeOption(`${DEFAULT_SECONDS} for each system and algorithm`),
  },
  examples: [
    "guarantee graph.json --algorithm rule.ts --objective probability --bound 1/4",
    "guarantee graph.json --algorithm best-ordinal --save policy.json",
    "guarantee n06r03.txt --certifier least-k --algorithm template --algorithm best-ordinal",
  ],
};
