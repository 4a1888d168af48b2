import { casesOption, COMMON, LONG_RUN, type CommonOptions } from "../../options/common.js";
import { DEFAULTS } from "../../options/defaults.js";
import type { CommandSpec, OptionsOf } from "../../options/option.js";

const OWN = { cases: casesOption(1000, DEFAULTS.paperCases), out: LONG_RUN.out };

export interface PaperOptions
  extends Omit<CommonOptions, "k" | "certifier" | "plugin">, OptionsOf<typeof OWN> {}

export const paperSpec: CommandSpec = {
  usage: "paper",
  description: "check the paper, statement by statement, and grade its errata",
  options: { ...OWN, seed: COMMON.seed, alpha: COMMON.alpha, time: COMMON.time },
  examples: ["paper", "paper --seed 7 --cases 200 --time 300 --json"],
};
