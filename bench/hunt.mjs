import * as fc from "fast-check";
import { hunt, ratio } from "../dist/index.js";
import { finiteBound, TEMPLATE_MODELS } from "../dist/domain/algorithms/template/all.js";
import { range } from "../dist/math/lists.js";
import { median, printTable } from "./support.mjs";

const SEEDS = Number(process.argv[2] ?? 10);
const SECONDS = 30;

/** Plain random instances, on the same scales as the hunt's own. */
function plainInstances(k, m, model) {
  const edge = fc.uniqueArray(fc.nat(k).map(String), { minLength: 1, maxLength: k });
  const weight = fc
    .tuple(fc.integer({ min: 1, max: 99 }), fc.integer({ min: -6, max: 6 }))
    .map((parts) => parts.join("e"));
  const weights = fc.array(fc.tuple(fc.nat(), weight), { maxLength: 5 });
  const agent = fc.tuple(fc.constantFrom(2, 10, 1e3, 1e6), weights, weights);
  const count = model === "iid" ? 1 : m;
  return fc
    .tuple(
      fc.array(edge, { minLength: 2, maxLength: k + 4, size: "max" }),
      fc.array(agent, { minLength: count, maxLength: count }),
    )
    .map(([edges, agents]) => {
      const named = (entries) =>
        Object.fromEntries(entries.map(([pick, value]) => [pick % edges.length, value]));
      const outcomes = (odds, rare, usual) => [
        { p: `1/${odds}`, weights: named(rare) },
        { p: `${odds - 1}/${odds}`, weights: named(usual) },
      ];
      return {
        system: { type: "hypergraph", edges: Object.fromEntries(edges.entries()) },
        agents: agents.map((parts) =>
          model === "secretary"
            ? { weights: named(parts[1]) }
            : { count: m / count, outcomes: outcomes(...parts) },
        ),
      };
    });
}

async function lowestBySampling(k, m, model, seed, seconds) {
  const end = performance.now() + seconds * 1000;
  let lowest = 1;
  for (let batch = 0; performance.now() < end; batch++) {
    for (const json of fc.sample(plainInstances(k, m, model), {
      seed: seed * 1e6 + batch,
      numRuns: 5,
      unbiased: true,
    })) {
      const found = await ratio(json, { model, method: "exact" });
      if (found.opt.value > 0) lowest = Math.min(lowest, found.ratio.value);
    }
  }
  return lowest;
}

const above = (ratios, floor) => `${(100 * (median(ratios) / floor - 1)).toFixed(1)}%`;
const rows = [];
for (const [k, m] of [
  [1, 3],
  [2, 4],
  [3, 5],
]) {
  for (const model of TEMPLATE_MODELS) {
    const floor = finiteBound(model, k, m).low.toNumber();
    const runs = [];
    // The bound only tells the hunt when to stop. Sampling then gets as long as the hunt took.
    for (const seed of range(SEEDS)) {
      const found = await hunt({
        family: "hypergraph",
        k,
        agents: m,
        model,
        seed: String(seed),
        bound: String(1.01 * floor),
        rounds: Infinity,
        time: SECONDS,
      });
      runs.push({ ...found, sampled: await lowestBySampling(k, m, model, seed, found.seconds) });
    }
    const within = (ratios) => `${ratios.filter((value) => value <= 1.01 * floor).length}/${SEEDS}`;
    const [hunted, sampled, seconds] = [
      runs.map((run) => run.ratio.value),
      runs.map((run) => run.sampled),
      runs.map((run) => run.seconds),
    ];
    const below = hunted.filter((value) => value < floor * (1 - 1e-12)).length;
    rows.push([
      model,
      k,
      m,
      within(hunted),
      below,
      `${median(seconds).toFixed(1)} (${Math.max(...seconds).toFixed(1)})`,
      within(sampled),
      above(sampled, floor),
    ]);
  }
}
printTable("Hunts on hypergraphs that come within 1% of the tight bound", [
  [
    "model",
    "k",
    "m",
    "hunt",
    "below it",
    "seconds: median (worst)",
    "sampling",
    "sampling's median excess",
  ],
  ...rows,
]);
