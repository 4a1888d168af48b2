// Ends reports/least-k.md, after least-k.mjs: the check of counting, and the smallest matroid that needs k = 3.
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { loadInstances } from "../dist/formats/load.js";
import { writeAtomically } from "../dist/run/files.js";
import { buildInstance } from "../dist/domain/families/instance.js";
import { allCircuits } from "../dist/laws/independence-law.js";
import { raiseByCounting } from "../dist/commands/synth/bounds.js";
import { range } from "../dist/math/lists.js";
import { boundByLp, raiseByPacking } from "../dist/commands/synth/count-blocks.js";
import { synth } from "../dist/index.js";
import { markdown } from "./markdown.mjs";
import { NAMED, ofVectors, points } from "./named-matroids.mjs";

const SECONDS = { named: 120, restriction: 20 };

const HEADING = "## The count against the settled values";

const inRepository = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const { values: flags } = parseArgs({
  options: {
    data: { type: "string", default: inRepository("../shared/data/matroids") },
    report: { type: "string", default: inRepository("reports/least-k.md") },
  },
});

const solve = async (instance, time) => (await synth([instance], { time, workers: 1 })).results[0];
const leastOf = ({ k, lowerBound }) => (k === lowerBound ? `${k}` : `${lowerBound} to ${k}`);

/** A count above a k that the laws proved would show the argument, or its code, to be wrong. */
function countingCheck(matroids) {
  const highest = new Map();
  for (const { name, instance } of matroids) {
    const { system } = instance;
    const circuits = allCircuits(system);
    // The first part of the report shows that this lower bound is the least k of each.
    const k = circuits.some(({ length }) => length >= 3) ? 2 : 1;
    const bounds = { lower: 1 };
    raiseByPacking(bounds, system);
    raiseByCounting(bounds, boundByLp(system, circuits));
    const { lower, counted: bound = 1 } = bounds;
    if (lower > k) throw new Error(`${name}: the count is above k`);
    const known = highest.get(k);
    if (!known || bound > known.bound) highest.set(k, { name: basename(name), bound });
  }
  return [
    HEADING,
    "Written from here on by `npm run bench:least-k-range`.",
    `On none of the ${matroids.length} settled matroids does the [counting bound](../docs/least-k.md#counting), by the LP or by packing, exceed the least k.`,
    markdown(
      ["least k", "highest count", "on"],
      [...highest].map(([k, { name, bound }]) => [k, bound.toFixed(4), name]),
    ),
  ];
}

/** `allTwoUpTo` is the size up to which every matroid is known to have k ≤ 2. */
async function rangeOfSmallest(allTwoUpTo) {
  const above = [];
  for (const removed of range(8)) {
    const found = await solve(ofVectors(points(6, 2).slice(removed), 2), SECONDS.named);
    above.push({ name: removed ? `PG(5,2) without its first ${removed}` : "PG(5,2)", ...found });
  }
  const below = [];
  for (const [name, instance] of Object.entries(NAMED))
    below.push({ name, ...(await solve(instance, SECONDS.named)) });
  for (const [rank, q] of [
    [3, 3],
    [4, 2],
  ]) {
    const all = points(rank, q);
    for (let size = allTwoUpTo + 1; size < all.length; size++) {
      const found = await solve(ofVectors(all.slice(0, size), q), SECONDS.restriction);
      below.push({ name: `the first ${size} points of PG(${rank - 1},${q})`, ...found });
      if (!found.least) break;
    }
  }
  const needing = [...above, ...below].filter(({ lowerBound }) => lowerBound >= 3);
  const most = Math.min(...needing.map(({ elements }) => elements));
  const table = (rows) =>
    markdown(
      ["matroid", "elements", "rank", "count", "least k"],
      rows.map((row) => [row.name, row.elements, row.rank, row.counted ?? "", leastOf(row)]),
    );
  return [
    "## The smallest matroid that needs k = 3",
    `It has ${allTwoUpTo + 1} to ${most} elements. So k = 2 does not always suffice.`,
    "From above, by counting. Points are in the order of their coordinates, so the first 3 of PG(5,2) are a line and the first 7 a plane.",
    table(above),
    `From below, by SAT, with ${SECONDS.named} s for a named matroid and ${SECONDS.restriction} s for a part of one. A range is open.`,
    table(below),
  ];
}

const matroids = readdirSync(flags.data)
  .filter((name) => /^n\d+r\d+\.txt$/.test(name))
  .sort()
  .flatMap((name) => loadInstances(join(flags.data, name), buildInstance, console.warn));
const [start] = readFileSync(flags.report, "utf8").split(HEADING);
if (!start.includes(`Each of these ${matroids.length} matroids has a 2-directed certifier`))
  throw new Error("bench:least-k must first settle the same catalogue with k ≤ 2");
const largest = matroids.at(-1).instance.system.elements.length;
const sections = [...countingCheck(matroids), ...(await rangeOfSmallest(largest))];
writeAtomically(flags.report, `${[start.trimEnd(), ...sections].join("\n\n")}\n`);
