import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { openOne } from "../dist/commands/open.js";
import { buildInstance } from "../dist/domain/families/instance.js";
import { RunContext } from "../dist/run/run.js";
import { opt, ratio } from "../dist/index.js";
import { baselineRate } from "./baseline.mjs";
import { randomInstance } from "./instances.mjs";
import { printTable } from "./support.mjs";

const SECONDS = 3;
const folder = fileURLToPath(new URL("../../shared/data/cats/", import.meta.url));
const real = (name, model, target) => [name, `${folder}${name}.txt`, model, target];
const generated = (agents, model) => [
  `${agents} generated bidders`,
  randomInstance("hypergraph", { size: 3 * agents, rank: agents, agents, wishes: 2 }),
  model,
  "",
];

const auctions = existsSync(folder)
  ? [
      real("mechlib-easy0000", "secretary", 1000),
      real("mechlib-0000", "secretary", 100),
      real("mechlib-hard0000", "secretary", 100),
      real("cs136-3atom-100-100-0000", "secretary", 100),
      real("mechlib-hardnodummys0000", "secretary", 100),
      real("paths_40", "secretary", 300),
      ...["iid", "prophet-secretary"].flatMap((model) =>
        ["mechlib-0000", "cs136-3atom-100-100-0000"].map((name) => real(name, model, 100)),
      ),
    ]
  : [
      generated(10, "secretary"),
      generated(100, "secretary"),
      generated(30, "iid"),
      generated(30, "prophet-secretary"),
    ];
const graph = [
  "graphic, 1,000 agents",
  randomInstance("graphic", { size: 1000, rank: 300, agents: 1000, wishes: 1 }),
  "secretary",
  3000,
];

/** Trials a second on all cores, once the threads have started and E[OPT] is known. */
async function productRate(input, model) {
  // One thread first finds E[OPT], once for a run however long, so the count starts after that.
  const warmUp = 1.5 + (model === "iid" ? 0 : 1.3 * (await opt(input)).seconds);
  const stop = new AbortController();
  const marks = [];
  const onProgress = ({ done }) => {
    marks.push({ done, at: performance.now() / 1000 });
    if (marks.at(-1).at - marks[0].at > warmUp + SECONDS) stop.abort();
  };

  await ratio(input, { model, trials: 1e12, time: 600, onProgress, signal: stop.signal });
  const [first, last] = [marks.find(({ at }) => at >= marks.at(-1).at - SECONDS), marks.at(-1)];
  return (last.done - first.done) / (last.at - first.at);
}

const rows = [];
for (const [name, input, model, target] of [...auctions, graph].filter(([name, , model]) =>
  `${name} ${model}`.includes(process.argv[2] ?? ""),
)) {
  const { instance } = await openOne(input, {}, { build: buildInstance }, new RunContext());
  // The first solves wait for the WebAssembly to be compiled, which would flatter the product.
  baselineRate(instance, model, rows.length === 0 ? 3 : 0);
  const baseline = baselineRate(instance, model, SECONDS / 2);
  const product = await productRate(input, model);
  rows.push([
    name,
    model,
    Number(baseline.toPrecision(3)),
    Number(product.toPrecision(3)),
    `${Math.round(product / baseline)}×`,
    target && `${target}×`,
  ]);
}
printTable("Trials a second", [
  ["instance", "model", "baseline", "product", "multiple", "target"],
  ...rows,
]);
