// How much longer a simulation of a user's rule takes than a bare loop that shuffles and calls it.
import { fileURLToPath } from "node:url";
import { ratio } from "../dist/index.js";
import { range } from "../dist/math/lists.js";
import { Host } from "../dist/plugins/host.js";
import { RunContext } from "../dist/run/run.js";
import { median, printTable, secondsOf } from "./support.mjs";

const TRIALS = 200_000;
const fixture = (name) => fileURLToPath(new URL(`../fixtures/algorithms/${name}`, import.meta.url));
const algorithm = fixture("watch-half.ts");
const { start } = await new Host(new RunContext()).loadAlgorithm(algorithm);

const bids = range(40).map((agent) => {
  const value = agent || 1e6;
  return { agent, weights: [{ element: 0, value, exact: String(value) }] };
});

function bareLoop() {
  let sum = 0;
  for (let trial = 0; trial < TRIALS; trial++) {
    for (let i = bids.length - 1; i > 0; i--) {
      const j = Math.floor(Math.random() * (i + 1));
      [bids[i], bids[j]] = [bids[j], bids[i]];
    }
    const taken = [];
    const fits = () => taken.length === 0;
    const answer = start({ agents: bids.length });
    for (const { agent, weights } of bids) {
      const element = answer({ agent, weights, taken, fits });
      if (element === undefined) continue;
      taken.push(element);
      sum += weights[0].value;
    }
  }
  return sum / TRIALS / 1e6;
}

const [bare, simulated] = [[], []];
const options = { model: "secretary", algorithm, trials: TRIALS, workers: 1 };
for (const _ of range(5)) {
  bare.push(secondsOf(bareLoop));
  simulated.push((await ratio(fixture("watch-half.json"), options)).seconds);
}
const times = [median(bare), median(simulated)];
printTable(`Seconds for ${TRIALS} runs on 40 agents, as the median of five`, [
  ["rule", "bare loop", "ratio --trials", "multiple"],
  ["watch-half", ...times.map((time) => time.toFixed(2)), (times[1] / times[0]).toFixed(1)],
]);
