import { Option, type Command } from "commander";
import type { CompareOptions } from "../commands/compare/run.js";
import type { RatioOptions } from "../commands/ratio/job.js";
import { DEFAULTS } from "../options/common.js";
import { inTerminal } from "../report/terminal.js";
import type { Console } from "./console.js";
import { define, type Flags } from "./define.js";
import { FLAGS, repeated } from "./flags.js";

/** A listener for `--algorithm`, in a command that takes only one. */
export function warnOfRepeats(console: Console): () => void {
  let times = 0;
  return () => {
    if (++times === 2)
      console.onWarning(
        "--algorithm is repeated, and only the last counts; the command compare takes several",
      );
  };
}

function measuringFlags(time: Option): Option[] {
  return [
    FLAGS.order(),
    FLAGS.objective(),
    new Option("--method <method>", "exact fractions, or an interval")
      .choices(["auto", "exact", "simulate"])
      .default("auto"),
    FLAGS.bound(),
    new Option("--trials <n>", "simulate exactly this many trials"),
    new Option(
      "--width <w>",
      "stop a simulation once its interval is this narrow and clear of the bound",
    ).default(DEFAULTS.width),
    ...FLAGS.reading(),
    FLAGS.k(),
    FLAGS.certifier(),
    FLAGS.plugin(),
    FLAGS.seed(),
    FLAGS.alpha(),
    time,
    FLAGS.out(),
    FLAGS.workers(),
  ];
}

export function addRatioCommands(program: Command, console: Console): void {
  const { hooks } = console;

  define(program, {
    usage: "ratio <file>",
    description: "measure E[ALG]/E[OPT], against the theorem or a bound of your own",
    options: [
      FLAGS.model(),
      FLAGS.algorithm(),
      FLAGS.param(),
      ...measuringFlags(FLAGS.time()),
      FLAGS.shard(),
      FLAGS.resume(),
    ],
    examples: [
      "ratio auction.txt --model secretary",
      "ratio graph.json --model iid --method exact --bound 1/2",
      "ratio auction.txt --model prophet-secretary --trials 10000 --alpha 0.01",
    ],
  })
    .on("option:algorithm", warnOfRepeats(console))
    .action(async (file: string, flags: Flags<RatioOptions>) => {
      const { ratio } = await import("../commands/ratio/run.js");
      const { ratioView } = await import("../commands/ratio/view.js");
      console.show(
        await ratio(file, { ...flags, ...hooks, signal: console.interruption() }),
        flags.json,
        inTerminal(ratioView),
      );
    });

  define(program, {
    usage: "compare <file...>",
    description: "measure several algorithms on the same files and the same draws",
    options: [
      FLAGS.model(),
      new Option(
        "--algorithm <name-or-file>",
        "an algorithm; repeat it for each (default: template)",
      ).argParser(repeated),
      new Option(
        "--param <name=values>",
        "set a parameter; a range such as p=0.1..0.9 gives a curve",
      ).argParser(repeated),
      ...measuringFlags(FLAGS.time(`${DEFAULTS.time} for each file`)),
    ],
    examples: [
      "compare graph.txt --as graphic --model secretary --algorithm template --algorithm singla",
      "compare graph.json --model secretary --param p=0.1..0.9",
    ],
  }).action(async (files: string[], flags: Flags<CompareOptions>) => {
    const { compare } = await import("../commands/compare/run.js");
    const { compareView } = await import("../commands/compare/view.js");
    await console.showWithPage(
      await compare(files, { ...flags, ...hooks, signal: console.interruption() }),
      flags,
      inTerminal(compareView),
    );
  });
}
