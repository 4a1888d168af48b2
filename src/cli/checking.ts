import { Option, type Command } from "commander";
import type { MutantsOptions } from "../commands/mutants/run.js";
import type { PaperOptions } from "../commands/paper/run.js";
import type { ReplayOptions } from "../commands/verify/parts.js";
import { InputError } from "../input/errors.js";
import { MODELS } from "../domain/models/all.js";
import { DEFAULTS } from "../options/common.js";
import type { VerifyOptions } from "../commands/verify/plan.js";
import { inTerminal } from "../report/terminal.js";
import type { Console } from "./console.js";
import { FLAGS } from "./flags.js";
import { define, type Flags } from "./define.js";

/** The commands that run the laws. */
export function addCheckingCommands(program: Command, console: Console): void {
  const { hooks } = console;

  define(program, {
    usage: "verify [file...]",
    description: "check every law that applies, on files or on generated instances",
    options: [
      new Option("--family <name>", "generate only this family; may be repeated").argParser(
        (name, earlier?: string[]) => [...(earlier ?? []), name],
      ),
      new Option(
        "--algorithm <name-or-file>",
        "check this algorithm's feasibility and guarantee, in place of the other laws",
      ),
      new Option("--model <model>", "with --algorithm, only this one of its models").choices(
        MODELS,
      ),
      FLAGS.cases(),
      new Option("--exhaustive <n>", "check the certifier on every system of up to n elements"),
      ...FLAGS.reading(),
      FLAGS.k(),
      FLAGS.certifier(),
      FLAGS.plugin(),
      FLAGS.seed(),
      FLAGS.alpha(),
      FLAGS.out(),
      FLAGS.time(`${DEFAULTS.time} for each file or family`),
      FLAGS.workers(),
      FLAGS.shard(),
      FLAGS.resume(),
    ],
    examples: [
      "verify",
      "verify --family graphic --k 1",
      "verify auction.txt --seed 7 --json",
      "verify --plugin certifier.ts --exhaustive 5",
      "verify system.json --certifier table.json",
      "verify --algorithm singla",
    ],
  }).action(async (files: string[], flags: Flags<VerifyOptions>) => {
    if (flags.model && !flags.algorithm) throw new InputError("--model goes with --algorithm");
    const { verify } = await import("../commands/verify/run.js");
    const { verifyView } = await import("../commands/verify/view.js");
    await console.showWithPage(
      await verify(files, { ...flags, ...hooks, signal: console.interruption() }),
      flags,
      inTerminal(verifyView),
    );
  });

  define(program, {
    usage: "replay <file>",
    description: "check a saved counterexample again",
    options: [
      FLAGS.k(),
      FLAGS.certifier(),
      FLAGS.plugin(),
      new Option("--algorithm <name-or-file>", "use this algorithm in place of the saved one"),
      FLAGS.time(),
      FLAGS.out(),
    ],
    examples: ["replay reports/counterexamples/certifier.directed-5d41402abc.json"],
  }).action(async (file: string, flags: Flags<ReplayOptions>) => {
    const { replay } = await import("../commands/replay/run.js");
    const { verifyView } = await import("../commands/verify/view.js");
    console.show(await replay(file, { ...flags, ...hooks }), flags.json, inTerminal(verifyView));
  });

  define(program, {
    usage: "paper",
    description: "check the paper, statement by statement, and grade its errata",
    options: [
      new Option("--cases <n>", "generated instances for each family and model").default(
        DEFAULTS.paperCases,
      ),
      FLAGS.seed(),
      FLAGS.alpha(),
      FLAGS.time(),
      FLAGS.out(),
    ],
    examples: ["paper", "paper --seed 7 --cases 200 --time 300 --json"],
  }).action(async (flags: Flags<PaperOptions>) => {
    const { paper } = await import("../commands/paper/run.js");
    const { paperView } = await import("../commands/paper/view.js");
    await console.showWithPage(await paper({ ...flags, ...hooks }), flags, inTerminal(paperView));
  });

  define(program, {
    usage: "mutants",
    description: "run the laws against known-wrong implementations",
    options: [
      FLAGS.cases(),
      FLAGS.seed(),
      FLAGS.time(`${DEFAULTS.time} for each mutant`),
      FLAGS.out(),
    ],
    examples: ["mutants", "mutants --seed 7 --cases 50 --json"],
  }).action(async (flags: Flags<MutantsOptions>) => {
    const { mutants } = await import("../commands/mutants/run.js");
    const { mutantsView } = await import("../commands/mutants/view.js");
    console.show(await mutants({ ...flags, ...hooks }), flags.json, inTerminal(mutantsView));
  });
}
