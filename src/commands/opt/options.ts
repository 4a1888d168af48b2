import { COMMON, LONG_RUN } from "../../options/common.js";
import type { CommandSpec } from "../../options/option.js";

export const optSpec: CommandSpec = {
  usage: "opt <file>",
  description: "find the offline optimum with its assignment, and the LP's value",
  options: { ...COMMON, out: LONG_RUN.out },
  withoutFlags: ["k", "certifier", "workers"],
  examples: ["opt auction.txt", "opt hard-auction.txt --time 600 --json"],
};
