// Usage: node bench/paused.mjs [pattern]
// Runs each command freely, then paused nine tenths of the time, then with a short --time.
// The first two must give the same JSON but for `seconds`, and the third must say that it stopped.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { printTable } from "./support.mjs";

const MILLISECONDS = { running: 20, paused: 180 };
const file = (name) => `fixtures/reference/${name}.json`;
const COMMANDS = [
  "verify --family graphic",
  "verify --plugin examples/greedy-sampler.ts --cases 20",
  "verify --algorithm classical --cases 10",
  `ratio ${file("graphic-1")} --model secretary --method simulate --width 0.004`,
  `compare ${file("jackpot")} ${file("hypergraph-2")} --model iid --algorithm template --trials 300000`,
  "hunt --family hypergraph --k 2 --agents 4 --model prophet-secretary --rounds 4",
  `guarantee ${file("graphic-1")} ${file("graphic-2")} --algorithm singla --algorithm best-ordinal`,
  `synth ${file("graphic-1")} ${file("explicit-1")} ${file("transversal-1")} ${file("sparse-2")}`,
].filter((command) => command.match(process.argv[2] ?? ""));

async function resultOf(command, time, isPaused) {
  const out = mkdtempSync(join(tmpdir(), "prophet-check-"));
  const args = [...command.split(" "), "--json", "--out", out, "--time", String(time)];
  const child = spawn(process.execPath, ["dist/cli/bin.js", ...args], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  const output = Promise.all([text(child.stdout), once(child, "exit")]);
  if (isPaused) await keepPausing(child);
  const [json] = await output;
  rmSync(out, { recursive: true });
  return json ? JSON.parse(json.replaceAll(out, "OUT")) : {};
}

async function keepPausing(child) {
  while (child.kill("SIGSTOP")) {
    await sleep(MILLISECONDS.paused);
    child.kill("SIGCONT");
    await sleep(MILLISECONDS.running);
  }
}

const untimed = (result) =>
  JSON.stringify(result, (key, value) => (key === "seconds" ? undefined : value));

const rows = [];
for (const command of COMMANDS) {
  const free = await resultOf(command, 600, false);
  const paused = await resultOf(command, 600, true);
  const short = await resultOf(command, free.seconds / 3, false);
  const isSame = "version" in free && untimed(free) === untimed(paused);
  if (!isSame || !short.stopped) process.exitCode = 1;
  const seconds = [free, paused].map((result) => result.seconds?.toFixed(1));
  rows.push([command.slice(0, 40), ...seconds, isSame ? "yes" : "NO", short.stopped ?? "NO"]);
}
printTable("Paused nine tenths of the time", [
  ["command", "seconds", "paused", "same JSON", "with a third of the time"],
  ...rows,
]);
