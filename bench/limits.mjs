// node bench/limits.mjs [PATTERN] runs commands with --time 5 on files at the limits of docs/formats.md.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { LIMITS } from "../dist/input/limits.js";
import { seededChance, someOf } from "../dist/math/chance.js";
import { range } from "../dist/math/lists.js";
import { printTable, runMeasured } from "./support.mjs";

const chance = seededChance("limits");
const all = range(LIMITS.elements);
const price = () => 1 + chance.below(1e6);
const some = (count, of = all) => someOf(chance, of, count);
const record = (keys, valueOf) => Object.fromEntries(keys.map((key) => [key, valueOf(key)]));
const lines = (count, lineOf) => range(count).map(lineOf).join("\n");
const instance = (system, agents) => JSON.stringify({ version: 1, system, agents });
const bidders = (count, offers) =>
  range(count).map(() => ({ weights: record(some(offers), price) }));
const graph = () =>
  lines(LIMITS.agents, (i) => `${i >> 2} ${(i >> 2) + 1 + (i % 4) * 997} ${price()}`);

/** Each gives the file's text, and the flags that it needs. */
const FILES = {
  "auction, 1,000,000 weights": () => [
    instance({ type: "hypergraph", edges: record(all, () => some(3)) }, bidders(LIMITS.agents, 10)),
  ],
  "graphic, 1,000,000 weights": () => [
    instance({ type: "graphic", edges: record(all, () => some(2)) }, bidders(LIMITS.agents, 10)),
  ],
  "100,000 copies": () => [
    instance({ type: "partition", parts: [range(5), range(10).slice(5)] }, [
      { count: LIMITS.agents, weights: record(range(10), price) },
    ]),
  ],
  "long numbers": () => [
    instance(
      { type: "uniform", elements: range(100), rank: 30 },
      range(4_000).map((i) => ({ weights: { [i % 100]: `${price()}e4990` } })),
    ),
  ],
  "bid sheet": () => [
    `bidder,bundle,price\n${lines(LIMITS.elements, (i) => `b${i >> 1},${some(5).join(" ")},${price()}`)}`,
  ],
  CATS: () => [
    `goods ${LIMITS.elements}\nbids ${LIMITS.agents}\ndummy 0\n` +
      lines(LIMITS.agents, (i) => `${i}\t${price()}\t${some(10).join("\t")}\t#`),
  ],
  "graph, forests": () => [graph(), "--as", "graphic"],
  "graph, matchings": () => [graph(), "--as", "matching"],
  matrix: () => [
    `%%MatrixMarket matrix coordinate integer general\n${LIMITS.elements} ${LIMITS.agents} ${LIMITS.matrixEntries}\n` +
      lines(LIMITS.agents, (j) =>
        some(5)
          .map((i) => `${i + 1} ${j + 1} ${1 + chance.below(9)}`)
          .join("\n"),
      ),
    "--as",
    "sparse",
  ],
};
const COMMANDS = [
  ["opt"],
  ["ratio", "--model", "secretary"],
  ["ratio", "--model", "iid"],
  ["verify"],
];

const folder = mkdtempSync(join(tmpdir(), "prophet-check-"));
const rows = Object.entries(FILES)
  .filter(([name]) => new RegExp(process.argv[2] ?? "").test(name))
  .map(([name, make]) => {
    const [text, ...flags] = make();
    const file = join(folder, "input.txt");
    writeFileSync(file, text);
    const cells = COMMANDS.map((command) => {
      const run = runMeasured([...command, file, ...flags, "--time", 5, "--out", folder]);
      if (run.status !== 0 && run.status !== 3 && !run.stderr.includes("an LP's limit"))
        throw new Error(`${name}: ${run.stderr}`);
      const isEmpty = run.status === 2 || run.stdout.includes("before there was anything");
      return `${run.seconds.toFixed(1)} s, ${run.megabytes} MB${isEmpty ? " *" : ""}`;
    });
    return [name, ...cells];
  });
rmSync(folder, { recursive: true });
printTable("With --time 5, as whole processes. A star: no result", [
  ["file", ...COMMANDS.map((command) => command.at(-1))],
  ...rows,
]);
