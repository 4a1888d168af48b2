import { createRequire } from "node:module";
import { Command, CommanderError } from "commander";
import { InputError } from "../input/errors.js";
import { OutOfTime } from "../run/deadline.js";
import { RESULT_VERSION } from "../commands/result.js";
import { plain } from "../report/table.js";
import { addCheckingCommands } from "./checking.js";
import { Console, EXIT, type Streams } from "./console.js";
import { addFileCommands } from "./files.js";
import { addGuaranteeCommand } from "./guarantee.js";
import { addMeasuringCommands } from "./measuring.js";
import { addRatioCommands } from "./ratios.js";

const { version } = createRequire(import.meta.url)("../../package.json") as { version: string };

const EPILOGUE = `
Examples:
  prophet-check verify                        check every family on generated instances
  prophet-check verify auction.txt            check every law on your own file
  prophet-check ratio graph.json --model iid  measure one competitive ratio
  prophet-check opt auction.txt --json        the offline optimum, for a script

Exit codes: 0 proved or supported, 1 refuted, 2 bad input, 3 inconclusive, 4 a failure of the tool.`;

/** Runs the command line, and gives its exit code. */
export async function main(args: readonly string[], streams: Streams): Promise<number> {
  const console = new Console(streams);
  const program = new Command("prophet-check")
    .description(
      "Verifies certifiers, certificate samplers and competitive ratios of online algorithms.",
    )
    .version(version)
    .addHelpText("after", EPILOGUE)
    .showHelpAfterError("Add --help for the flags and examples.")
    .exitOverride()
    .configureOutput({
      writeOut: (text) => streams.stdout.write(text),
      writeErr: (text) => streams.stderr.write(text),
      outputError: (text, write) => write(text.split("\n").map(plain).join("\n")),
    });
  for (const add of [
    addCheckingCommands,
    addRatioCommands,
    addGuaranteeCommand,
    addMeasuringCommands,
    addFileCommands,
  ])
    add(program, console);
  try {
    await program.parseAsync(args, { from: "user" });
    return console.exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.passed : EXIT.badInput;
    if (error instanceof OutOfTime) {
      const note = "the time budget ran out before there was anything to report; raise --time";
      const result = { version: RESULT_VERSION, verdict: "inconclusive", note } as const;
      console.show(result, args.includes("--json"), (_, style) => [
        `${style.verdict(result.verdict)}: ${note}`,
      ]);
      return EXIT.inconclusive;
    }
    if (error instanceof InputError) {
      console.complain(`error: ${error.message}`);
      return EXIT.badInput;
    }
    console.complain(
      "prophet-check itself failed, so this is no verdict. Please report it with these lines:",
    );
    for (const line of String(error instanceof Error ? error.stack : error).split("\n"))
      console.complain(line);
    return EXIT.toolFailure;
  }
}
