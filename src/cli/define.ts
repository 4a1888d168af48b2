import type { Command, Option } from "commander";
import { FLAGS } from "./flags.js";

export type Flags<Options> = Options & { readonly json?: boolean };

interface Definition {
  readonly usage: string;
  readonly description: string;
  readonly options: readonly Option[];
  readonly examples: readonly string[];
}

/** Scripts pass these to every command alike, so one that has no use for them accepts them in silence. */
const UNIVERSAL = [FLAGS.seed, FLAGS.workers, FLAGS.time, FLAGS.out];

/** A command's action loads its code only when it runs, so that none pays for another's dependencies. */
export function define(
  program: Command,
  { usage, description, options, examples }: Definition,
): Command {
  const command = program.command(usage).description(description);
  for (const option of [...options, FLAGS.json()]) command.addOption(option);
  for (const option of UNIVERSAL.map((make) => make())) {
    if (!options.some(({ long }) => long === option.long)) command.addOption(option.hideHelp());
  }
  return command.addHelpText(
    "after",
    `\nExamples:\n${examples.map((line) => `  prophet-check ${line}`).join("\n")}`,
  );
}
