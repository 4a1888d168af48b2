// Usage: node bench/same-results.mjs BUILT_CHECKOUT [pattern]
// Runs each command with fixed seeds here and in another checkout, and lists what differs in the
// JSON. Times, notes and fields that only this checkout gives are no difference.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const [other, pattern = ""] = process.argv.slice(2);
const ROOT = fileURLToPath(new URL("..", import.meta.url));
const file = (name) => `fixtures/reference/${name}.json`;
const TEMPLATE_MODELS = ["iid", "prophet-secretary", "secretary"];
const SYSTEMS = ["graphic-1", "hypergraph-2", "matchoid-1", "sparse-2", "explicit-1", "jackpot"];
const OWN = "--algorithm fixtures/released/plugins/algorithm.ts";

const COMMANDS = [
  "verify --cases 12 --time 900",
  `verify ${file("triangle")} ${file("graphic-2")} --k 1`,
  "verify --family graphic --exhaustive 3 --cases 4",
  "verify --plugin examples/greedy-sampler.ts --cases 12 --time 900",
  "replay fixtures/released/counterexamples/certifier.directed-71273bfe28.json",
  ...SYSTEMS.map((name) => `opt ${file(name)}`),
  ...TEMPLATE_MODELS.flatMap((model) => [
    ...["hypergraph-2", "matchoid-1"].map((name) => `ratio ${file(name)} --model ${model}`),
    ...["graphic-1", "jackpot"].map((name) => `ratio ${file(name)} --model ${model} --trials 500`),
    `ratio ${file("hypergraph-1")} --model ${model} --width 0.2 --method simulate`,
    `hunt --family hypergraph --k 2 --agents 3 --model ${model} --rounds 1 --time 900`,
  ]),
  ...["iid", "prophet-secretary", "prophet"].flatMap((model) => [
    `ratio ${file("jackpot")} --model ${model} --algorithm best-online`,
    `hunt --family partition --agents 3 --model ${model} --algorithm best-online --rounds 1 --time 900`,
  ]),
  ...["secretary", "prophet"].flatMap((model) => [
    `ratio ${file("graphic-1")} --model ${model} ${OWN} --bound 0.1`,
    `ratio ${file("graphic-1")} --model ${model} ${OWN} --trials 200`,
  ]),
  `synth ${file("graphic-1")} ${file("explicit-1")} ${file("transversal-1")}`,
  "paper --cases 5 --time 900",
  "mutants --cases 12 --time 900",
  "convert fixtures/released/instance.json",
  "merge fixtures/released/shards/ratio-1.json fixtures/released/shards/ratio-2.json",
].filter((command) => command.match(pattern));

const out = join(tmpdir(), `prophet-check-same-${process.pid}`);

function outputOf(checkout, command) {
  rmSync(out, { recursive: true, force: true });
  const args = [join(checkout, "dist/cli/bin.js"), ...command.split(" "), "--json", "--out", out];
  const { stdout, stderr, status } = spawnSync(process.execPath, [...args, "--workers", "1"], {
    cwd: ROOT,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  return { status, result: stdout ? JSON.parse(stdout.replaceAll(out, "OUT")) : stderr };
}

/** The other checkout keeps its outputs, so that it runs each command once. */
function savedOutputOf(command) {
  const folder = resolve(other, "reports/same-results");
  const path = join(folder, `${command.replaceAll(/\W+/g, "-")}.json`);
  mkdirSync(folder, { recursive: true });
  if (!existsSync(path)) writeFileSync(path, JSON.stringify(outputOf(resolve(other), command)));
  return JSON.parse(readFileSync(path, "utf8"));
}

function* differences(before, after, path = "") {
  if (typeof before !== "object" || !before || typeof after !== "object" || !after) {
    if (before !== after) yield `${path}: ${JSON.stringify(before)} → ${JSON.stringify(after)}`;
    return;
  }
  if (Array.isArray(before) && before.length !== after.length) yield `${path}: another length`;
  for (const key of Object.keys(before)) {
    if (key === "seconds" || key === "note") continue;
    const pair = [before[key], after[key]].map((own) => (key === "premises" ? byId(own) : own));
    yield* differences(...pair, `${path}/${key}`);
  }
}

function byId(premises = []) {
  return Object.fromEntries(premises.map(({ id, verdict }) => [id, verdict]));
}

let changed = 0;
for (const command of COMMANDS) {
  const all = [...differences(savedOutputOf(command), outputOf(ROOT, command))];
  // One difference often repeats in every check.
  const found = [...new Set(all.map((line) => line.replaceAll(/\/\d+/g, "/*")))];
  if (found.length === 0) continue;
  changed++;
  console.log([command, ...found.slice(0, 5).map((line) => line.slice(0, 300))].join("\n  "));
}
rmSync(out, { recursive: true, force: true });
console.log(`${COMMANDS.length - changed} of ${COMMANDS.length} commands give the same JSON`);
process.exitCode = changed > 0 ? 1 : 0;
