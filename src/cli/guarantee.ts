import { Option, type Command } from "commander";
import type { GuaranteeOptions } from "../commands/guarantee/job.js";
import { DEFAULTS } from "../options/common.js";
import { inTerminal } from "../report/terminal.js";
import type { Console } from "./console.js";
import { define, type Flags } from "./define.js";
import { FLAGS, repeated } from "./flags.js";

export function addGuaranteeCommand(program: Command, console: Console): void {
  define(program, {
    usage: "guarantee <file...>",
    description: "find a secretary algorithm's ratio on each matroid, over all weights",
    options: [
      new Option(
        "--algorithm <name-or-file>",
        "an algorithm, or best-ordinal for the best possible; repeat it for each (default: template)",
      ).argParser(repeated),
      FLAGS.param(),
      FLAGS.objective(),
      FLAGS.bound(),
      new Option("--save <policy>", "write best-ordinal's policy as JSON; for one system only"),
      ...FLAGS.reading(),
      FLAGS.k(),
      new Option(
        "--certifier <name-or-table>",
        "use another certifier: a name, a table's file, or least-k for the one that synth finds",
      ),
      FLAGS.plugin(),
      FLAGS.seed(),
      FLAGS.alpha(),
      FLAGS.time(`${DEFAULTS.time} for each system and algorithm`),
      FLAGS.out(),
      FLAGS.workers(),
      FLAGS.shard(),
      FLAGS.resume(),
    ],
    examples: [
      "guarantee graph.json --algorithm rule.ts --objective probability --bound 1/4",
      "guarantee graph.json --algorithm best-ordinal --save policy.json",
      "guarantee n06r03.txt --certifier least-k --algorithm template --algorithm best-ordinal",
    ],
  }).action(async (files: string[], flags: Flags<GuaranteeOptions>) => {
    const { guarantee } = await import("../commands/guarantee/run.js");
    const { guaranteeView } = await import("../commands/guarantee/view.js");
    await console.showWithPage(
      await guarantee(files, { ...flags, ...console.hooks, signal: console.interruption() }),
      flags,
      inTerminal(guaranteeView),
    );
  });
}
