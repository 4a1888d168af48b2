import { COMMON, LONG_RUN, type CommonOptions, type LongRunOptions } from "../../options/common.js";
import { option, type CommandSpec, type OptionsOf } from "../../options/option.js";
import * as types from "../../options/types.js";

const OWN = {
  save: option<string>("<table>", types.path, "write the certifier's table; for one system only"),
  signal: COMMON.signal,
  out: LONG_RUN.out,
  resume: LONG_RUN.resume,
};

export interface SynthOptions
  extends
    Omit<CommonOptions, "k" | "certifier" | "alpha" | "signal">,
    Pick<LongRunOptions, "shard">,
    OptionsOf<typeof OWN> {}

export const synthSpec: CommandSpec = {
  usage: "synth <file...>",
  description: "find the least k for which each system has a k-directed certifier, or bounds",
  options: { ...OWN, ...COMMON, ...LONG_RUN },
  withoutFlags: ["k", "certifier", "alpha"],
  examples: ["synth system.json --save table.json", "synth n07r03.txt --time 300 --json"],
};
