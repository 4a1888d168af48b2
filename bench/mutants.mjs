// Usage: node bench/mutants.mjs [seeds] [pattern of names] [ordinary|uniform]
import { DEFAULTS } from "../dist/options/defaults.js";
import { range } from "../dist/math/lists.js";
import { MUTANTS } from "../dist/commands/mutants/all.js";
import { ordinaryInstances } from "../dist/laws/instances.js";
import { kill, STEPS } from "../dist/commands/mutants/kill.js";
import { median, printTable } from "./support.mjs";
import { uniformInstances } from "./uniform.mjs";

const [seeds = 20, pattern = "", only] = process.argv.slice(2);
const { cases } = DEFAULTS;
const generators = Object.entries({
  ordinary: ordinaryInstances,
  uniform: uniformInstances,
}).filter(([name]) => !only || name === only);

function columns(mutant, steps, generator) {
  const kills = range(Number(seeds)).flatMap(
    (i) => kill(mutant, { seed: `bench ${i}`, cases }, steps, generator) ?? [],
  );
  const middle = (field) => median(kills.map((found) => found[field])) ?? "-";
  return [
    `${kills.length}/${seeds}`,
    middle("cases"),
    kills.length > 0 ? `${middle("elements")}, ${middle("agents")}` : "-",
  ];
}

// Checks are seeded apart, so a kill by one of them is a kill by the whole run, at a tenth of the cost.
const rows = MUTANTS.filter(({ name }) => name.match(pattern)).map((mutant) => {
  const first = kill(mutant, { seed: DEFAULTS.seed, cases });
  const steps = STEPS.filter(
    ({ law, model }) => !first || (law.id === first.law && model === first.model),
  );
  const row = [
    mutant.name,
    first?.law ?? "all",
    ...generators.flatMap(([, generator]) => columns(mutant, steps, generator)),
  ];
  console.error(row.join(" | "));
  return row;
});
printTable(`Kills within ${cases} cases, with median cases and witness (elements, agents)`, [
  ["mutant", "law", ...generators.flatMap(([name]) => [name, "cases", "witness"])],
  ...rows,
]);
