// Counts the catalogue's matroids by least k, and starts reports/least-k.md. least-k-range.mjs ends it.
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { buildInstance } from "../dist/domain/families/instance.js";
import { writeAtomically } from "../dist/run/files.js";
import { loadInstances } from "../dist/formats/load.js";
import { stopwatch } from "../dist/run/clock.js";
import { ascending, groupBy } from "../dist/math/lists.js";
import { synth } from "../dist/index.js";
import { markdown } from "./markdown.mjs";

const FIRST_SECONDS = 4;

const inRepository = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const { values: flags } = parseArgs({
  options: {
    time: { type: "string", default: "3600" },
    data: { type: "string", default: inRepository("../shared/data/matroids") },
    report: { type: "string", default: inRepository("reports/least-k.md") },
  },
});
const budget = Number(flags.time);
if (!(budget > 0)) throw new Error("--time takes a positive number of seconds");

const elapsed = stopwatch();
const matroids = readdirSync(flags.data)
  .filter((name) => /^n\d+r\d+\.txt$/.test(name))
  .sort()
  .flatMap((name) => loadInstances(join(flags.data, name), buildInstance, console.warn))
  .map(({ name, json, instance: { system } }) => ({
    name: basename(name),
    json,
    size: system.elements.length,
    work: system.maximal.flat().length,
  }));

// Easy ones go first, and each pass gives those still open four times as long.
let open = matroids.toSorted((a, b) => a.size - b.size || a.work - b.work);
for (let each = FIRST_SECONDS; open.length > 0 && elapsed() < budget; each *= 4) {
  for (const matroid of open) {
    const seconds = Math.min(each, budget - elapsed());
    const [found] = (await synth([matroid.json], { time: Math.max(seconds, 1), workers: 1 }))
      .results;
    const known = matroid.found ?? found;
    const best = found.k < known.k || found.least ? found : known;
    matroid.found = { ...best, lowerBound: Math.max(found.lowerBound, known.lowerBound) };
  }
  open = open.filter(({ found }) => !found.least);
  console.error(`${Math.round(elapsed())} s: ${open.length} open after ${each} s each`);
}

const settled = matroids.filter(({ found }) => found.least);
const ks = ascending(new Set([1, 2, 3, ...settled.map(({ found }) => found.k)]));
const counts = (label, group) => [
  label,
  group.length,
  ...ks.map((k) => group.filter(({ found }) => found.least && found.k === k).length),
  group.filter(({ found }) => !found.least).length,
];
const bounds = ({ name, found }) => [name, found.lowerBound, found.k];
const listing = (group) => markdown(["file and line", "at least", "at most"], group.map(bounds));
const needThree = matroids.filter(({ found }) => found.lowerBound >= 3);
const mayNeedThree = open.filter(({ found }) => found.k >= 3);

function answer() {
  if (needThree.length > 0) return `Yes. These need 3 or more:\n\n${listing(needThree)}`;
  if (mayNeedThree.length > 0)
    return `None of the ${settled.length} settled matroids does. It is open for ${mayNeedThree.length} others.`;
  return `No. Each of these ${matroids.length} matroids has a 2-directed certifier.`;
}

const sections = [
  "# The least k of small matroids",
  `Written by \`npm run bench:least-k -- --time ${budget}\`. It took ${Math.round(elapsed())} s on one core (${cpus()[0].model}, Node ${process.versions.node}).
The matroids are those of gmou3/matroid-database, one for each isomorphism class. A matroid is settled
when the certifier laws prove a certifier for k, and k − 1 is impossible. [The method](../docs/least-k.md) has the details.`,
  markdown(
    ["elements", "matroids", ...ks.map((k) => `k = ${k}`), "open"],
    [
      ...[...groupBy(matroids, ({ size }) => size)].map(([size, group]) => counts(size, group)),
      counts("all", matroids),
    ],
  ),
  "## Does one of these need k = 3?",
  answer(),
  "## The certifiers",
  markdown(
    ["certifier", "matroids settled"],
    [...groupBy(settled, ({ found }) => found.certifier)].map(([name, { length }]) => [
      `\`${name}\``,
      length,
    ]),
  ),
  ...(open.length > 0 ? ["## Open", listing(open)] : []),
];
writeAtomically(flags.report, `${sections.join("\n\n")}\n`);
