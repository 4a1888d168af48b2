import { Option, type Command } from "commander";
import type { ConvertOptions } from "../commands/convert.js";
import type { MutantsOptions } from "../commands/mutants.js";
import type { PaperOptions } from "../commands/paper.js";
import type { HuntOptions } from "../commands/hunt-job.js";
import type { RatioOptions } from "../commands/ratio-job.js";
import { DEFAULTS, type CommonOptions } from "../commands/settings.js";
import type { SynthOptions } from "../commands/synth.js";
import type { VerifyOptions } from "../commands/verify-plan.js";
import { MOST_ELEMENTS_EXHAUSTED } from "../generators/every-incidence.js";
import { showHunt } from "../report/hunt.js";
import { showMutants } from "../report/mutants.js";
import { showPaper } from "../report/paper.js";
import { showSynth } from "../report/synth.js";
import { showOpt, showRatio, showVerify } from "../report/terminal.js";
import { whereIsPage, type Console } from "./console.js";
import { betweenZeroAndOne, FLAGS, wholeRange, wholeUpTo } from "./flags.js";

type Flags<Options> = Options & { readonly json?: boolean };

interface Definition {
  readonly usage: string;
  readonly description: string;
  readonly options: readonly Option[];
  readonly examples: readonly string[];
}

function define(program: Command, { usage, description, options, examples }: Definition): Command {
  const command = program.command(usage).description(description);
  for (const option of [...options, FLAGS.json()]) command.addOption(option);
  return command.addHelpText(
    "after",
    `\nExamples:\n${examples.map((line) => `  prophet-check ${line}`).join("\n")}`,
  );
}

/** Each command loads its code when it runs, so that none pays for another's dependencies. */
export function addCommands(program: Command, console: Console): void {
  const hooks = { onWarning: console.onWarning, onProgress: console.onProgress };

  define(program, {
    usage: "verify [file...]",
    description: "check every law that applies, on files or on generated instances",
    options: [
      new Option("--family <name>", "generate only this family; may be repeated").argParser(
        (name, earlier?: string[]) => [...(earlier ?? []), name],
      ),
      new Option("--cases <n>", "generated instances for each check")
        .argParser(wholeUpTo(1e8))
        .default(DEFAULTS.cases),
      new Option(
        "--exhaustive <n>",
        "check the certifier on every system of up to n elements",
      ).argParser(wholeUpTo(MOST_ELEMENTS_EXHAUSTED)),
      FLAGS.as(),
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
    ],
  }).action(async (files: string[], flags: Flags<VerifyOptions>) => {
    const { verify } = await import("../commands/verify.js");
    await console.showWithPage(
      await verify(files, { ...flags, ...hooks, signal: console.interruption() }),
      flags,
      showVerify,
    );
  });

  define(program, {
    usage: "ratio <file>",
    description: "measure E[ALG]/E[OPT], against the theorem or a bound of your own",
    options: [
      FLAGS.model(),
      FLAGS.algorithm(),
      new Option("--method <method>", "exact fractions, or an interval")
        .choices(["auto", "exact", "simulate"])
        .default("auto"),
      FLAGS.bound(),
      new Option("--trials <n>", "simulate exactly this many trials").argParser(wholeUpTo(1e12)),
      new Option(
        "--width <w>",
        "stop a simulation once its interval is this narrow and clear of the bound",
      )
        .argParser(betweenZeroAndOne)
        .default(DEFAULTS.width),
      FLAGS.as(),
      FLAGS.k(),
      FLAGS.certifier(),
      FLAGS.plugin(),
      FLAGS.seed(),
      FLAGS.alpha(),
      FLAGS.time(),
      FLAGS.out(),
      FLAGS.workers(),
      FLAGS.shard(),
      FLAGS.resume(),
    ],
    examples: [
      "ratio auction.txt --model secretary",
      "ratio graph.json --model iid --method exact --bound 1/2",
      "ratio auction.txt --model prophet-secretary --trials 10000 --alpha 0.01",
    ],
  }).action(async (file: string, flags: Flags<RatioOptions>) => {
    const { ratio } = await import("../commands/ratio.js");
    console.show(
      await ratio(file, { ...flags, ...hooks, signal: console.interruption() }),
      flags.json,
      showRatio,
    );
  });

  define(program, {
    usage: "hunt",
    description: "search a family for the instance with the lowest ratio",
    options: [
      new Option("--family <name>", "the family to search"),
      new Option("--agents <n-or-range>", "m, such as 4 or 2..5").argParser(wholeRange(64)),
      new Option("--k <n-or-range>", "the largest k of a system").argParser(wholeRange(32)),
      FLAGS.model(),
      FLAGS.bound(),
      FLAGS.algorithm(),
      new Option("--from <file>", "go on from this instance"),
      FLAGS.as(),
      new Option(
        "--rounds <n>",
        "stop after this many rounds, so that the run repeats exactly",
      ).argParser(wholeUpTo(1e9)),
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
  }).action(async (flags: Flags<HuntOptions>) => {
    const { hunt } = await import("../commands/hunt.js");
    await console.showWithPage(
      await hunt({ ...flags, ...hooks, signal: console.interruption() }),
      flags,
      showHunt,
    );
  });

  define(program, {
    usage: "opt <file>",
    description: "find the offline optimum with its assignment, and the LP's value",
    options: [FLAGS.as(), FLAGS.plugin(), FLAGS.time(), FLAGS.seed(), FLAGS.alpha(), FLAGS.out()],
    examples: ["opt auction.txt", "opt hard-auction.txt --time 600 --json"],
  }).action(async (file: string, flags: Flags<CommonOptions>) => {
    const { opt } = await import("../commands/opt.js");
    console.show(await opt(file, { ...flags, ...hooks }), flags.json, showOpt);
  });

  define(program, {
    usage: "convert <file>",
    description: "print a bid sheet, an auction, a graph or a matrix as a JSON instance",
    options: [
      FLAGS.as(),
      new Option("--save <file>", "also write it there"),
      FLAGS.plugin(),
      FLAGS.out(),
    ],
    examples: ["convert bids.csv", "convert graph.col --as matching --save graph.json"],
  }).action(async (file: string, flags: Flags<ConvertOptions>) => {
    const { convert } = await import("../commands/convert.js");
    const instance: object = await convert(file, { ...flags, ...hooks });
    console.show(instance, true, () => []);
  });

  define(program, {
    usage: "synth <file...>",
    description: "find the least k for which each small system has a k-directed certifier",
    options: [
      new Option("--save <table>", "write the certifier's table; for one system only"),
      FLAGS.as(),
      FLAGS.plugin(),
      FLAGS.time(),
      FLAGS.seed(),
      FLAGS.out(),
      FLAGS.workers(),
      FLAGS.shard(),
    ],
    examples: ["synth system.json --save table.json", "synth n07r03.txt --time 300 --json"],
  }).action(async (files: string[], flags: Flags<SynthOptions>) => {
    const { synth } = await import("../commands/synth.js");
    console.show(await synth(files, { ...flags, ...hooks }), flags.json, showSynth);
  });

  define(program, {
    usage: "paper",
    description: "check the paper, statement by statement, and refute its errata",
    options: [
      new Option("--cases <n>", "generated instances for each family and model")
        .argParser(wholeUpTo(1000))
        .default(DEFAULTS.paperCases),
      FLAGS.seed(),
      FLAGS.alpha(),
      FLAGS.time(),
      FLAGS.out(),
    ],
    examples: ["paper", "paper --seed 7 --cases 200 --time 300 --json"],
  }).action(async (flags: Flags<PaperOptions>) => {
    const { paper } = await import("../commands/paper.js");
    await console.showWithPage(await paper({ ...flags, ...hooks }), flags, showPaper);
  });

  define(program, {
    usage: "mutants",
    description: "run the laws against known-wrong implementations",
    options: [
      new Option("--cases <n>", "generated instances for each check")
        .argParser(wholeUpTo(1e8))
        .default(DEFAULTS.cases),
      FLAGS.seed(),
      FLAGS.time(`${DEFAULTS.time} for each mutant`),
      FLAGS.out(),
    ],
    examples: ["mutants", "mutants --seed 7 --cases 50 --json"],
  }).action(async (flags: Flags<MutantsOptions>) => {
    const { mutants } = await import("../commands/mutants.js");
    console.show(await mutants({ ...flags, ...hooks }), flags.json, showMutants);
  });

  define(program, {
    usage: "init [dir]",
    description: "write a working certifier and algorithm to start from, with a test and a CI job",
    options: [],
    examples: ["init mine", "verify --plugin mine/certifier.ts"],
  }).action(async (folder: string | undefined, flags: Flags<object>) => {
    const { init, showInit } = await import("../commands/init.js");
    console.show(init(folder ?? "."), flags.json, showInit);
  });

  define(program, {
    usage: "merge <file...>",
    description: "join the JSON results of a run's shards",
    options: [FLAGS.out()],
    examples: ["merge shard-*.json", "merge shard-*.json --json > result.json"],
  }).action(async (files: string[], flags: Flags<{ out: string }>) => {
    const { merge } = await import("../commands/merge.js");
    await console.showWithPage(merge(files, { ...flags, ...hooks }), flags, (result, style) => {
      if (result.command === "ratio") return showRatio(result, style);
      if (result.command === "synth") return showSynth(result, style);
      return result.command === "hunt" ? showHunt(result, style) : showVerify(result, style);
    });
  });

  define(program, {
    usage: "report <file...>",
    description: "render saved JSON results as one HTML page",
    options: [FLAGS.out()],
    examples: ["report result.json", "report verify.json hunt.json --out site"],
  }).action(async (files: string[], flags: Flags<{ out: string }>) => {
    const { report } = await import("../commands/report.js");
    console.show(await report(files, { ...flags, ...hooks }), flags.json, whereIsPage);
  });

  define(program, {
    usage: "replay <file>",
    description: "check a saved counterexample again",
    options: [FLAGS.k(), FLAGS.certifier(), FLAGS.plugin(), FLAGS.time(), FLAGS.out()],
    examples: ["replay reports/counterexamples/certifier.directed-5d41402abc.json"],
  }).action(async (file: string, flags: Flags<CommonOptions>) => {
    const { replay } = await import("../commands/replay.js");
    console.show(await replay(file, { ...flags, ...hooks }), flags.json, showVerify);
  });
}
