import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { range } from "../dist/math/lists.js";
import { randomInstance } from "./instances.mjs";
import { median, printTable, runMeasured, secondsOf } from "./support.mjs";

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "prophet-check-"));

function measure(...args) {
  const { stdout, megabytes } = runMeasured([...args, "--json", "--out", folder]);
  return { seconds: JSON.parse(stdout).seconds, megabytes };
}

function fileOf(kind, shape) {
  const file = join(folder, `${kind}-${shape.agents}.json`);
  writeFileSync(file, JSON.stringify(randomInstance(kind, shape)));
  return file;
}

const start = (...args) => secondsOf(() => spawnSync(process.execPath, args, { cwd: path("..") }));
const starts = range(9).map(() => [
  start("--input-type=module", "-e", `await (await import("highs")).default()`),
  start(path("../dist/cli/bin.js"), "opt", path("../fixtures/reference/triangle.json")),
]);
const [bare, opt] = [0, 1].map((i) => median(starts.map((pair) => pair[i])));
const twelve = fileOf("hypergraph", { size: 24, rank: 8, agents: 12, wishes: 3 });
printTable("Small jobs", [
  ["job", "seconds", ""],
  ["Node loads HiGHS", bare.toFixed(3), ""],
  ["opt on a small file", opt.toFixed(3), `${(opt / bare).toFixed(1)}×`],
  [
    "exact secretary, 12 bidders on 8 items",
    measure("ratio", twelve, "--model", "secretary", "--method", "exact").seconds,
    "",
  ],
]);

const secretary = (file, trials) =>
  measure("ratio", file, "--model", "secretary", "--trials", trials, "--time", 3000);
const cats = path("../../shared/data/cats/");
const files = existsSync(cats)
  ? [
      ["mechlib-easy0000", 5e5],
      ["mechlib-0000", 1e4],
      ["mechlib-hard0000", 200],
      ["cs136-3atom-100-100-0000", 2000],
      ["mechlib-hardnodummys0000", 60],
      ["paths_40", 400],
    ].map(([name, trials]) => [name, `${cats}${name}.txt`, trials])
  : [
      [
        "100 generated bidders",
        fileOf("hypergraph", { size: 300, rank: 100, agents: 100, wishes: 2 }),
        1000,
      ],
    ];
printTable("Peak memory in MB, for N and 10 N secretary trials", [
  ["instance", "N", "at N", "at 10 N"],
  ...files.map(([name, file, trials]) => [
    name,
    trials,
    ...[1, 10].map((times) => secretary(file, times * trials).megabytes),
  ]),
]);

const shapes = [
  ["hypergraph", (agents) => ({ size: 2 * agents, rank: 40, agents, wishes: 2 }), 4000],
  ["graphic", (agents) => ({ size: agents, rank: agents / 4, agents, wishes: 1 }), 4000],
];
printTable("Ten times the agents, in the secretary model", [
  ["system", "ms a trial at 100", "at 1,000", "exponent", "MB at 100", "at 1,000"],
  ...shapes.map(([kind, shape, trials]) => {
    const [few, many] = [100, 1000].map((agents) => {
      const [file, count] = [fileOf(kind, shape(agents)), agents === 100 ? trials : trials / 40];
      // The difference of two runs leaves out the start and the search for E[OPT].
      const [short, long] = [secretary(file, count), secretary(file, 3 * count)];
      return {
        perTrial: (1000 * (long.seconds - short.seconds)) / (2 * count),
        megabytes: long.megabytes,
      };
    });
    return [
      kind,
      few.perTrial.toFixed(2),
      many.perTrial.toFixed(1),
      Math.log10(many.perTrial / few.perTrial).toFixed(1),
      few.megabytes,
      many.megabytes,
    ];
  }),
]);
rmSync(folder, { recursive: true });
