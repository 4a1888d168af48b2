import { Option, type Command } from "commander";
import type { HuntOptions } from "../commands/hunt/job.js";
import type { SynthOptions } from "../commands/synth/run.js";
import { DEFAULTS, type CommonOptions } from "../options/common.js";
import { inTerminal } from "../report/terminal.js";
import type { Console } from "./console.js";
import { warnOfRepeats } from "./ratios.js";
import { define, type Flags } from "./define.js";
import { FLAGS } from "./flags.js";

/** The commands that compute or search for a number. */
export function addMeasuringCommands(program: Command, console: Console): void {
  const { hooks } = console;

  define(program, {
    usage: "opt <file>",
    description: "find the offline optimum with its assignment, and the LP's value",
    options: [
      ...FLAGS.reading(),
      FLAGS.plugin(),
      FLAGS.time(),
      FLAGS.seed(),
      FLAGS.alpha(),
      FLAGS.out(),
    ],
    examples: ["opt auction.txt", "opt hard-auction.txt --time 600 --json"],
  }).action(async (file: string, flags: Flags<CommonOptions>) => {
    const { opt } = await import("../commands/opt/run.js");
    const { optView } = await import("../commands/opt/view.js");
    console.show(await opt(file, { ...flags, ...hooks }), flags.json, inTerminal(optView));
  });

  define(program, {
    usage: "hunt",
    description: "search a family for the instance with the lowest ratio",
    options: [
      new Option("--family <name>", "the family to search"),
      new Option("--agents <n-or-range>", "m, such as 4 or 2..5"),
      new Option("--k <n-or-range>", "the largest k of a system"),
      FLAGS.model(),
      FLAGS.bound(),
      FLAGS.algorithm(),
      FLAGS.param(),
      FLAGS.objective(),
      new Option("--from <file>", "go on from this instance"),
      new Option("--keep-system", "with --from, vary only the agents"),
      new Option("--system <file>", "vary only the agents, on this file's system"),
      new Option("--single-minded", "each agent can value only one element"),
      new Option("--one-per-element", "single-minded, and no two agents want the same element"),
      new Option("--bipartite", "the bundles are the edges of a bipartite graph"),
      new Option("--simple-graph", "the bundles are the edges of a graph, and none are parallel"),
      new Option("--distinct-weights", "no two weights are equal"),
      new Option("--elements <n>", "the most elements of a system (default: 8, or k + 4)"),
      ...FLAGS.reading(),
      new Option("--rounds <n>", "stop after this many rounds, so that the run repeats exactly"),
      FLAGS.certifier(),
      FLAGS.plugin(),
      FLAGS.seed(),
      FLAGS.alpha(),
      FLAGS.workers(),
      FLAGS.shard(),
      FLAGS.time(`${DEFAULTS.huntTime}, and up to four times that for ranges`),
      FLAGS.out(),
    ],
    examples: [
      "hunt --family hypergraph --k 2 --agents 4 --model prophet-secretary --bound 1/k",
      "hunt --family hypergraph --k 1..3 --agents 2..4 --model iid --bound '(1-exp(-k))/k'",
      "hunt --family partition --agents 2 --model prophet --algorithm best-online",
    ],
  })
    .on("option:algorithm", warnOfRepeats(console))
    .action(async (flags: Flags<HuntOptions>) => {
      const { hunt } = await import("../commands/hunt/run.js");
      const { huntView } = await import("../commands/hunt/view.js");
      await console.showWithPage(
        await hunt({ ...flags, ...hooks, signal: console.interruption() }),
        flags,
        inTerminal(huntView),
      );
    });

  define(program, {
    usage: "synth <file...>",
    description: "find the least k for which each system has a k-directed certifier, or bounds",
    options: [
      new Option("--save <table>", "write the certifier's table; for one system only"),
      ...FLAGS.reading(),
      FLAGS.plugin(),
      FLAGS.time(),
      FLAGS.seed(),
      FLAGS.out(),
      FLAGS.workers(),
      FLAGS.shard(),
    ],
    examples: ["synth system.json --save table.json", "synth n07r03.txt --time 300 --json"],
  }).action(async (files: string[], flags: Flags<SynthOptions>) => {
    const { synth } = await import("../commands/synth/run.js");
    const { synthView } = await import("../commands/synth/view.js");
    console.show(await synth(files, { ...flags, ...hooks }), flags.json, inTerminal(synthView));
  });
}
