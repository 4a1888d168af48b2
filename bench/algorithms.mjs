// Usage: node bench/algorithms.mjs [seeds] [pattern of names] [cases]
// Runs `verify --algorithm` on rules that are known to be right or wrong.
import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { verify } from "../dist/index.js";
import { range } from "../dist/math/lists.js";
import { FALLS_TO, withRaisedClaim } from "../fixtures/algorithms/raised.mjs";
import { median, printTable } from "./support.mjs";

const [seeds = 1, pattern = "", cases] = process.argv.slice(2);
const fixture = (path) => fileURLToPath(new URL(`../fixtures/algorithms/${path}`, import.meta.url));
const filesIn = (folder) =>
  readdirSync(fixture(folder))
    .filter((name) => name.endsWith(".ts"))
    .map((name) => `${folder}/${name}`);
const KNOWN = ["take-first.ts", "weak-threshold.ts", "watch-half.ts", "improving.ts"];

const subjects = [
  ...[...KNOWN, ...filesIn("wrong")].map((name) => [name, fixture(name), "refuted"]),
  ...filesIn("right").map((name) => [name, fixture(name), "supported"]),
  ...Object.keys(FALLS_TO).flatMap((name) => [
    [`published ${name}`, name, "supported"],
    [`raised ${name}`, withRaisedClaim(name), "refuted"],
  ]),
].filter(([name]) => name.match(pattern));

const rows = [];
for (const [name, algorithm, expected] of subjects) {
  const results = [];
  for (const seed of range(Number(seeds)))
    results.push(
      await verify([], {
        algorithm,
        seed: String(seed),
        cases: cases && Number(cases),
        workers: 1,
        time: 600,
      }),
    );
  const right = results.filter(({ verdict }) => verdict === expected).length;
  rows.push([
    name,
    expected,
    `${right}/${seeds}`,
    median(results.map(({ seconds }) => seconds)).toFixed(1),
  ]);
  console.error(rows.at(-1).join(" | "));
}
printTable("verify --algorithm, on one thread", [
  ["algorithm", "expected", "seeds", "seconds"],
  ...rows,
]);
