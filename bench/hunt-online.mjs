// node bench/hunt-online.mjs [SEEDS] [CHECKOUT] hunts against best-online until it reaches known values.
// With another built checkout, it compares their instances a second.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { hunt } from "../dist/index.js";
import { range } from "../dist/math/lists.js";
import { median, printTable } from "./support.mjs";

const SEEDS = Number(process.argv[2] ?? 10);
/** 60 s on two cores. CPU time, unlike the clock, does not depend on the machine's load. */
const CPU_SECONDS = 120;
/** Hill and Kertz's constants, by the number of agents. */
const HILL_KERTZ = { 6: 0.783335, 10: 0.768631 };

const pairs = { family: "hypergraph", k: 2, model: "prophet" };
const system = { system: { type: "partition", parts: [["x"]] } };
const ROWS = [
  ["prophet, k = 2", { ...pairs, agents: 3 }, 0.3645],
  ["the same, single-minded", { ...pairs, singleMinded: true, agents: 5 }, 0.4195],
  ["the same", { ...pairs, singleMinded: true, agents: 7 }, 0.414],
  ["the same, bipartite", { ...pairs, singleMinded: true, bipartite: true, agents: 4 }, 0.4446],
  ["prophet-secretary, one item", { system, model: "prophet-secretary", agents: 200 }, 0.724],
  ...Object.entries(HILL_KERTZ).map(([m, least]) => [
    "iid, one item",
    { system, model: "iid", agents: Number(m) },
    Number((1.005 * least).toFixed(6)),
  ]),
];

async function timed(search, options) {
  const before = process.cpuUsage();
  const spent = () => Object.values(process.cpuUsage(before)).reduce((a, b) => a + b) / 1e6;
  const controller = new AbortController();
  const found = await search({
    ...options,
    algorithm: "best-online",
    workers: 1,
    time: 3600,
    signal: controller.signal,
    onProgress: () => spent() > CPU_SECONDS && controller.abort(),
  });
  return { ...found, cpu: spent() };
}

const rate = ({ evaluations, cpu }) => Math.round(evaluations / cpu);

if (process.argv[3]) {
  const other = await import(pathToFileURL(resolve(process.argv[3], "dist/index.js")).href);
  const options = { ...ROWS[0][1], rounds: 10 };
  const [theirs, own] = [rate(await timed(other.hunt, options)), rate(await timed(hunt, options))];
  console.log(
    `Instances a CPU second: ${own}, against ${theirs}: ${Math.round(own / theirs)} times`,
  );
}

const rows = [];
for (const [setting, options, target] of ROWS) {
  const runs = [];
  // The bound only tells the hunt when to stop.
  for (const seed of range(SEEDS))
    runs.push(
      await timed(hunt, {
        ...options,
        rounds: Infinity,
        seed: String(seed),
        bound: JSON.stringify(target),
      }),
    );
  const reached = runs.filter(({ verdict, cpu }) => verdict === "refuted" && cpu <= CPU_SECONDS);
  const seconds = runs.map(({ cpu }) => cpu);
  rows.push([
    setting,
    options.agents,
    target,
    `${reached.length}/${SEEDS}`,
    `${median(seconds).toFixed(1)} (${Math.max(...seconds).toFixed(1)})`,
  ]);
  console.error(rows.at(-1).join("  "));
}
printTable("Hunts against best-online from random starts", [
  ["setting", "m", "below", "seeds", "CPU seconds: median (worst)"],
  ...rows,
]);
console.log(`Most memory: ${Math.round(process.resourceUsage().maxRSS / 1024)} MB`);
