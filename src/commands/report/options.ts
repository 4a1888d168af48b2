import { LONG_RUN } from "../../options/common.js";
import type { CommandSpec } from "../../options/option.js";

export const reportSpec: CommandSpec = {
  usage: "report <file...>",
  description: "render saved JSON results as one HTML page",
  options: { out: LONG_RUN.out },
  examples: ["report result.json", "report verify.json hunt.json --out site"],
};
