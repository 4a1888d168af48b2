// Three guarantees on every matroid of up to 6 elements. Writes reports/guarantees.md, and a page for each objective.
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { savePage } from "../dist/commands/report/save-page.js";
import { guarantee } from "../dist/index.js";
import { groupBy } from "../dist/math/lists.js";
import { brief } from "../dist/report/quantity.js";
import { writeAtomically } from "../dist/run/files.js";
import { RunContext } from "../dist/run/run.js";
import { markdown } from "./markdown.mjs";

const ALGORITHMS = ["template", "singla", "best-ordinal"];
const OBJECTIVES = ["weight", "probability"];
const WORST_SHOWN = 5;

const inRepository = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const { values: flags } = parseArgs({
  options: {
    data: { type: "string", default: inRepository("../shared/data/matroids") },
    out: { type: "string", default: inRepository("reports") },
    workers: { type: "string" },
  },
});
const files = readdirSync(flags.data)
  .filter((name) => /^n0[1-6]r\d+\.txt$/.test(name))
  .sort()
  .map((name) => join(flags.data, name));

const rows = [];
for (const objective of OBJECTIVES) {
  const out = join(flags.out, `guarantees-${objective}`);
  const options = { algorithm: ALGORITHMS, certifier: "least-k", objective, out };
  const workers = flags.workers && Number(flags.workers);
  const whole = await guarantee(files, { ...options, workers, onWarning: console.warn });
  const results = whole.results.map((row) => ({ ...row, system: basename(row.system) }));
  const open = results.find(({ method }) => method !== "exact" && method !== "lp");
  if (open) throw new Error(`${open.algorithm} on ${open.system} is not settled; run this again`);
  console.error(await savePage({ ...whole, results }, { out }, new RunContext()));
  rows.push(...results.map((row) => ({ ...row, objective })));
}

const matroids = [...groupBy(rows, ({ system }) => system)].map(([name, own]) => ({
  name,
  ...own[0],
  of: (algorithm, objective) =>
    own.find((row) => row.algorithm === algorithm && row.objective === objective),
}));
const proper = matroids.filter(({ rank }) => rank > 0);
const valueOf = (matroid, algorithm, objective) => matroid.of(algorithm, objective).guarantee;
const leastBy = (score) => proper.toSorted((a, b) => score(a) - score(b));

/** By the verdict where the run gave one, and else by the ends of the two quantities. */
function claimRow(algorithm, objective, words, boundOf) {
  const reaches = (matroid) => {
    const { verdict, guarantee: own } = matroid.of(algorithm, objective);
    const bound = boundOf(matroid);
    return verdict ? verdict === "proved" : (own.low ?? own.value) > (bound.high ?? bound.value);
  };
  const [lowest] = leastBy((matroid) => valueOf(matroid, algorithm, objective).value);
  const share = `${proper.filter(reaches).length} of ${proper.length}`;
  const value = brief(valueOf(lowest, algorithm, objective));
  return [`\`${algorithm}\``, objective, words, share, value, lowest.name];
}
const claims = OBJECTIVES.flatMap((objective) => [
  claimRow(
    "template",
    objective,
    "1/e for k = 1, 1/4 for k = 2",
    (own) => own.of("template", "weight").bound,
  ),
  claimRow("singla", objective, "1/4", () => ({ value: 1 / 4 })),
  claimRow("best-ordinal", objective, "1/e", () => ({ value: 1 / Math.E })),
]);

function losses(objective) {
  const values = (matroid) => ALGORITHMS.map((name) => valueOf(matroid, name, objective));
  const share = (matroid) => values(matroid)[0].value / values(matroid)[2].value;
  const ahead = proper.filter((own) => values(own)[0].value > values(own)[1].value).length;
  return [
    `By ${objective}, the template is ahead of \`singla\` on ${ahead} of the ${proper.length} matroids of positive rank. It is furthest from the best on these:`,
    markdown(
      ["matroid", "rank", "k", ...ALGORITHMS, "template / best"],
      leastBy(share)
        .slice(0, WORST_SHOWN)
        .map((own) => [
          own.name,
          own.rank,
          own.k,
          ...values(own).map(brief),
          share(own).toFixed(3),
        ]),
    ),
  ];
}

const lps = rows.filter(({ lp }) => lp);
const widths = lps.flatMap(({ guarantee: own }) => (own.exact ? [] : [own.high - own.low]));
const slowest = (name) =>
  Math.max(...rows.filter((row) => row.algorithm === name).map((row) => row.seconds));
const sections = [
  "# Guarantees of small matroids",
  `Written by \`npm run bench:guarantees\`. It took ${Math.round(process.cpuUsage().user / 1e6)} s of CPU time (${cpus()[0].model}, Node ${process.versions.node}) and ${Math.round(process.resourceUsage().maxRSS / 1024)} MB.
The slowest single value took ${ALGORITHMS.map((name) => `${slowest(name).toFixed(1)} s for \`${name}\``).join(", ")}, by the clock.`,
  `The matroids are the ${matroids.length} on up to 6 elements in gmou3/matroid-database, named by file and line. Each value is a
[guarantee over all weights](../docs/guarantee.md). The template runs on the least-k certifier that \`synth\` finds; another with the same k
may give another value. \`singla\` and its claim are from arXiv 2609.14555, which is unrefereed. A matroid of rank 0 tests nothing, and is left out.`,
  `Of the ${lps.length} values of \`best-ordinal\`, ${lps.length - widths.length} are exact fractions. The others are rigorous brackets, at most ${Math.max(0, ...widths).toExponential(1)} wide.`,
  "## Does each reach its claim?",
  "The paper claims the template's bound by weight only. For `best-ordinal`, 1/e is the conjectured ratio.",
  markdown(["algorithm", "objective", "claim", "reached on", "lowest", "on"], claims),
  "## Where the template loses most",
  ...OBJECTIVES.flatMap(losses),
  "## Every matroid",
  markdown(
    [
      "matroid",
      "k",
      ...OBJECTIVES.flatMap((objective) => ALGORITHMS.map((name) => `${name}, ${objective}`)),
    ],
    matroids.map((own) => [
      own.name,
      own.k,
      ...OBJECTIVES.flatMap((objective) =>
        ALGORITHMS.map((name) => brief(valueOf(own, name, objective))),
      ),
    ]),
  ),
];
writeAtomically(join(flags.out, "guarantees.md"), `${sections.join("\n\n")}\n`);
