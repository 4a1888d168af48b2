import type { CommandSpec } from "../../options/option.js";

export const initSpec: CommandSpec = {
  usage: "init [dir]",
  description: "write a working certifier and algorithm to start from, with a test and a CI job",
  options: {},
  examples: ["init mine", "verify --plugin mine/certifier.ts"],
};
