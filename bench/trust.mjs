// Usage: node bench/trust.mjs [alarms [family]|features|intervals]
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import * as fc from "fast-check";
import { ratio, verify } from "../dist/index.js";
import { DEFAULTS } from "../dist/options/defaults.js";
import { FAMILIES } from "../dist/domain/families/built-in.js";
import { buildInstance as build } from "../dist/domain/families/instance.js";
import { applyLaw } from "../dist/laws/task.js";
import { TEMPLATE_MODELS } from "../dist/domain/algorithms/template/all.js";
import { range } from "../dist/math/lists.js";
import { SMALL } from "../dist/laws/ladder.js";
import { ordinaryInstances } from "../dist/laws/instances.js";
import { STEPS } from "../dist/commands/mutants/kill.js";
import { printTable } from "./support.mjs";

const SEEDS = 200;
const SAMPLED = 200;
const [ALPHA, TRIALS] = [0.05, 300];

async function alarms(family = "graphic") {
  const counts = new Map([["refuted", 0]]);
  for (const i of range(SEEDS)) {
    const { checks } = await verify([], { seed: `trust ${i}`, family: [family], workers: 1 });
    for (const { verdict, note } of checks) {
      const outcome = verdict === "inconclusive" ? `${verdict}: ${note}` : verdict;
      counts.set(outcome, (counts.get(outcome) ?? 0) + 1);
    }
  }
  printTable(`Correct code: the default run on ${family}, with ${SEEDS} seeds`, [
    ["outcome", "checks"],
    ...counts,
  ]);
}

/** A check is inconclusive if none of its instances has some feature, so the rarest ones matter. */
function features() {
  const rows = FAMILIES.flatMap((family) =>
    STEPS.filter(({ law }) => law.measures !== "ratio" && law.id !== "template.evaluator").flatMap(
      (step) => {
        const task = { ...step, subject: family.name, build, seed: "trust", alpha: DEFAULTS.alpha };
        const having = new Map();
        const instances = ordinaryInstances({ family, build }, step)(SMALL);
        for (const json of fc.sample(instances, { seed: 1, numRuns: SAMPLED, unbiased: true })) {
          for (const [feature, count] of applyLaw(task, build(json), "among-many").exercised)
            having.set(feature, (having.get(feature) ?? 0) + Math.sign(count));
        }
        return [...having].map(([feature, count]) => ({
          label: [family.name, step.law.id, step.model ?? [], feature].flat().join(", "),
          count,
          missed: (1 - count / SAMPLED) ** DEFAULTS.cases,
        }));
      },
    ),
  ).sort((a, b) => a.count - b.count);
  printTable("The rarest owed features", [
    ["check and feature", `instances of ${SAMPLED}`, `chance of none in ${DEFAULTS.cases}`],
    ...rows.slice(0, 6).map(({ label, count, missed }) => [label, count, missed.toExponential(0)]),
    ["any of them", "", rows.reduce((sum, { missed }) => sum + missed, 0).toExponential(0)],
  ]);
}

async function intervals() {
  const fixture = (name) =>
    fileURLToPath(new URL(`../fixtures/reference/${name}.json`, import.meta.url));
  const expected = JSON.parse(readFileSync(fixture("expected"), "utf8"));
  const rows = [];
  for (const model of TEMPLATE_MODELS) {
    for (const name of [`tight-${model}`, "jackpot"]) {
      const truth = expected[name][model].ratio.value;
      let [misses, width] = [0, 0];
      for (const i of range(SEEDS)) {
        const options = {
          model,
          method: "simulate",
          trials: TRIALS,
          alpha: ALPHA,
          seed: `trust ${i}`,
        };
        const { low, high } = (await ratio(fixture(name), options)).ratio;
        if (!(low <= truth && truth <= high)) misses++;
        width += (high - low) / SEEDS;
      }
      rows.push([name, model, truth.toFixed(4), `${misses}/${SEEDS}`, width.toFixed(3)]);
    }
  }
  printTable(`Intervals from ${TRIALS} trials at alpha ${ALPHA}`, [
    ["instance", "model", "truth", "misses", "mean width"],
    ...rows,
  ]);
}

for (const [name, part] of Object.entries({ alarms, features, intervals })) {
  if ((process.argv[2] ?? name) === name) await part(process.argv[3]);
}
