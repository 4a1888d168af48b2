// node bench/records.mjs [NAME…] runs the searches of reports/records.md, and keeps each exhibit.
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { hunt } from "../dist/index.js";

const FOLDER = fileURLToPath(new URL("../reports/records", import.meta.url));
const INDEX = join(FOLDER, "index.json");

const pairs = { family: "hypergraph", k: 2 };
const matching = { ...pairs, model: "prophet", singleMinded: true };
const simple = { ...pairs, model: "prophet", onePerElement: true, simpleGraph: true };
const oneItem = { family: "hypergraph", k: 1, model: "prophet-secretary" };
const SEARCHES = {
  "bipartite-8": { ...matching, bipartite: true, agents: 8, elements: 10, rounds: 90 },
  "bipartite-10": { ...matching, bipartite: true, agents: 10, elements: 12, rounds: 400 },
  "bipartite-simple-12": { ...simple, bipartite: true, agents: 12, elements: 12, rounds: 400 },
  "matching-7": { ...matching, agents: 7, rounds: 30 },
  "simple-8": { ...simple, agents: 8, rounds: 90 },
  "simple-10": { ...simple, agents: 10, elements: 10, rounds: 400 },
  "simple-12": { ...simple, agents: 12, elements: 12, rounds: 400 },
  "pairs-4": { ...pairs, model: "prophet", agents: 4, elements: 12, rounds: 30 },
  "pairs-iid-8": { ...pairs, model: "iid", agents: 8, rounds: 25 },
  "matching-iid-8": { ...matching, model: "iid", agents: 8, rounds: 25 },
  "pairs-random-order-6": {
    ...pairs,
    model: "prophet-secretary",
    agents: 6,
    elements: 12,
    rounds: 300,
  },
  "matching-random-order-60": { ...matching, model: "prophet-secretary", agents: 60, rounds: 200 },
  "one-item-1000": { ...oneItem, agents: 1000, rounds: 25 },
  "triples-single-minded-9": { ...matching, k: 3, agents: 9, elements: 12, rounds: 300 },
  "triples-5": { ...pairs, k: 3, model: "prophet", agents: 5, elements: 16, rounds: 300 },
};

const index = existsSync(INDEX) ? JSON.parse(readFileSync(INDEX, "utf8")) : {};
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SEARCHES);
mkdirSync(FOLDER, { recursive: true });
for (const name of names) {
  const out = mkdtempSync(join(tmpdir(), "prophet-check-"));
  const options = { ...SEARCHES[name], algorithm: "best-online", time: 3600 };
  const before = process.cpuUsage();
  const { exhibit, evaluations } = await hunt({ ...options, workers: 1, out });
  const { user, system } = process.cpuUsage(before);
  for (const path of exhibit.saved) copyFileSync(path, join(FOLDER, name + extname(path)));
  rmSync(out, { recursive: true });
  const cpuSeconds = Math.round((user + system) / 1e6);
  index[name] = { options, ratio: exhibit.ratio, agents: exhibit.agents, evaluations, cpuSeconds };
  writeFileSync(INDEX, `${JSON.stringify(index, undefined, 2)}\n`);
  console.log(name, exhibit.ratio.value, `${exhibit.agents} agents, ${cpuSeconds} s`);
}
