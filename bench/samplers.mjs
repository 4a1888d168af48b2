import { buildInstance } from "../dist/domain/families/instance.js";
import { range } from "../dist/math/lists.js";
import { randomInstance } from "./instances.mjs";
import { median, printTable, secondsOf } from "./support.mjs";

const ALGORITHM_5 = ["graphic", "transversal", "matching-matroid", "sparse", "sparse, GF(101)"];
const CASES = [
  ...ALGORITHM_5.map((kind) => [kind, { size: 500, rank: 80, agents: 100 }]),
  ["three matroids", { size: 100, rank: 35, agents: 50 }],
];

function secondsPerCall(kind, shape, wishes) {
  const times = range(5).map((seed) => {
    const { sampler, agents } = buildInstance(randomInstance(kind, { ...shape, wishes, seed }));
    return secondsOf(() =>
      sampler.lotteries(agents.map(([{ weights }], agent) => ({ agent, weights }))),
    );
  });
  return `${median(times).toFixed(3)} (${Math.max(...times).toFixed(3)})`;
}

printTable("Seconds for one exact call of a sampler: median (worst) of 5 instances", [
  ["system", "elements", "agents", "5 weights each", "all weights"],
  ...CASES.map(([kind, shape]) => [
    kind,
    shape.size,
    shape.agents,
    secondsPerCall(kind, shape, 5),
    secondsPerCall(kind, shape, shape.size),
  ]),
]);
