import { Option, type Command } from "commander";
import type { ConvertOptions } from "../commands/convert/run.js";
import { inTerminal } from "../report/terminal.js";
import { whereIsPage, type Console } from "./console.js";
import { FLAGS } from "./flags.js";
import { define, type Flags } from "./define.js";

/** The commands that write or join files. */
export function addFileCommands(program: Command, console: Console): void {
  const { hooks } = console;

  define(program, {
    usage: "init [dir]",
    description: "write a working certifier and algorithm to start from, with a test and a CI job",
    options: [],
    examples: ["init mine", "verify --plugin mine/certifier.ts"],
  }).action(async (folder: string | undefined, flags: Flags<object>) => {
    const { init, showInit } = await import("../commands/init/run.js");
    console.show(init(folder ?? "."), flags.json, showInit);
  });

  define(program, {
    usage: "convert <file>",
    description: "print a bid sheet, an auction, a graph or a matrix as a JSON instance",
    options: [
      ...FLAGS.reading(),
      new Option("--save <file>", "also write it there"),
      FLAGS.plugin(),
      FLAGS.out(),
    ],
    examples: ["convert bids.csv", "convert graph.col --as matching --save graph.json"],
  }).action(async (file: string, flags: Flags<ConvertOptions>) => {
    const { convert } = await import("../commands/convert/run.js");
    const instance: object = await convert(file, { ...flags, ...hooks });
    console.show(instance, true, () => []);
  });

  define(program, {
    usage: "merge <file...>",
    description: "join the JSON results of a run's shards",
    options: [FLAGS.out()],
    examples: ["merge shard-*.json", "merge shard-*.json --json > result.json"],
  }).action(async (files: string[], flags: Flags<{ out: string }>) => {
    const { merge } = await import("../commands/merge/run.js");
    const { viewOf } = await import("../commands/report/kinds.js");
    await console.showWithPage(merge(files, { ...flags, ...hooks }), flags, inTerminal(viewOf));
  });

  define(program, {
    usage: "report <file...>",
    description: "render saved JSON results as one HTML page",
    options: [FLAGS.out()],
    examples: ["report result.json", "report verify.json hunt.json --out site"],
  }).action(async (files: string[], flags: Flags<{ out: string }>) => {
    const { report } = await import("../commands/report/run.js");
    console.show(await report(files, { ...flags, ...hooks }), flags.json, whereIsPage);
  });
}
