// Times `opt` beside networkx, each as a whole process that reads the same edge list.
// It needs networkx for the Python that PYTHON names, by default Debian's.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { seededChance } from "../dist/math/chance.js";
import { range } from "../dist/math/lists.js";
import { median, printTable, secondsOf } from "./support.mjs";

const PYTHON = process.env.PYTHON ?? "/usr/bin/python3";
const BIN = fileURLToPath(new URL("../dist/cli/bin.js", import.meta.url));
const SCRIPT = `
import sys, networkx as nx
graph = nx.read_weighted_edgelist(sys.argv[1], nodetype=int)
best = nx.maximum_spanning_tree(graph).edges if sys.argv[2] == "graphic" else nx.max_weight_matching(graph)
print(round(sum(graph.edges[edge]["weight"] for edge in best)))
`;
const CASES = [
  ["graphic", 20_000],
  ["graphic", 100_000],
  ["matching", 5_000],
];

/** A simple graph with four edges for each vertex. */
function edgeList(size) {
  const chance = seededChance("networkx", size);
  const edges = new Set();
  while (edges.size < size) {
    const u = chance.below(size / 4);
    const v = chance.below(size / 4);
    if (u < v) edges.add(`${u} ${v}`);
  }
  return [...edges].map((edge) => `${edge} ${1 + chance.below(1000)}\n`).join("");
}

/** The median of five runs. */
function run(command, args) {
  let done;
  const once = () => (done = spawnSync(command, args, { encoding: "utf8", maxBuffer: Infinity }));
  const seconds = median(range(5).map(() => secondsOf(once)));
  if (done.status !== 0)
    throw new Error(`${command} failed: ${done.error?.message ?? done.stderr}`);
  return { seconds, output: done.stdout };
}

const folder = mkdtempSync(join(tmpdir(), "prophet-check-networkx-"));
const rows = CASES.map(([kind, size]) => {
  const file = join(folder, "edges.txt");
  writeFileSync(file, edgeList(size));
  const theirs = run(PYTHON, ["-c", SCRIPT, file, kind]);
  const ours = run(process.execPath, [BIN, "opt", file, "--as", kind]);
  const value = theirs.output.trim();
  if (/OPT +(\d+)/.exec(ours.output)?.[1] !== value)
    throw new Error(`The optima of ${kind} differ`);
  const multiple = (ours.seconds / theirs.seconds).toFixed(2);
  return [kind, size, value, theirs.seconds.toFixed(2), ours.seconds.toFixed(2), multiple];
});
rmSync(folder, { recursive: true });
printTable("Seconds for a whole process", [
  ["problem", "edges", "optimum", "networkx", "opt", "opt/networkx"],
  ...rows,
]);
