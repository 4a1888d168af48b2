import { LONG_RUN } from "../../options/common.js";
import type { CommandSpec } from "../../options/option.js";

export const mergeSpec: CommandSpec = {
  usage: "merge <file...>",
  description: "join the JSON results of a run's shards",
  options: { out: LONG_RUN.out },
  examples: ["merge shard-*.json", "merge shard-*.json --json > result.json"],
};
