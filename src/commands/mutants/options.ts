import { casesOption, COMMON, LONG_RUN, timeOption } from "../../options/common.js";
import { DEFAULTS } from "../../options/defaults.js";
import type { CommandSpec, OptionsOf } from "../../options/option.js";
import { DEFAULT_SECONDS } from "../../run/run.js";

const OWN = {
  cases: casesOption(1e8, DEFAULTS.cases),
  seed: COMMON.seed,
  time: timeOption(`${DEFAULT_SECONDS} for each mutant`),
  out: LONG_RUN.out,
};

export type MutantsOptions = OptionsOf<typeof OWN>;

export const mutantsSpec: CommandSpec = {
  usage: "mutants",
  description: "run the laws against known-wrong implementations",
  options: OWN,
  examples: ["mutants", "mutants --seed 7 --cases 50 --json"],
};
