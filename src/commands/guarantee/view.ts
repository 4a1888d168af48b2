import { pluralize, showCount } from "../../input/limits.js";
import { groupBy } from "../../math/lists.js";
import type { Text } from "../../report/blocks.js";
import { brief, full, gapToBound, type Quantity } from "../../report/quantity.js";
import {
  badge,
  bold,
  figures,
  lines,
  section,
  table,
  type Blocks,
  type View,
} from "../../report/view.js";
import { assumptions, tally } from "../../report/wording.js";
import type { GuaranteeResult, GuaranteeRow } from "./result.js";

/** Up to this many rows each get their details. Of more, only the first that fail do. */
const MOST_DETAILED = 4;
const MOST_ELEMENTS_SHOWN = 16;

export function guaranteeView({ results, objective, verdict, saved }: GuaranteeResult): View {
  const bySystem = groupBy(results, ({ system }) => system);
  const algorithms = [...new Set(results.map(({ algorithm }) => algorithm))];
  const only = results.length === 1 ? results[0] : undefined;
  const subject = bySystem.size === 1 ? results[0]!.system : pluralize(bySystem.size, "matroid");
  const failed = results.filter(
    (row) => row.verdict === "refuted" || row.verdict === "inconclusive",
  );
  const detailed = results.length <= MOST_DETAILED ? results : failed.slice(0, MOST_DETAILED);
  const judged = results.flatMap((row) => (row.verdict ? [{ verdict: row.verdict }] : []));
  const claiming = algorithms.filter((name) =>
    results.some((row) => row.algorithm === name && row.verdict),
  );
  const unclaimed = results.length - judged.length;
  const counts = tally(judged) + (unclaimed > 0 ? `, ${showCount(unclaimed)} with no claim` : "");
  const lowest = algorithms.map((name) =>
    results
      .filter(({ algorithm }) => algorithm === name)
      .reduce((a, b) => (b.guarantee.value < a.guarantee.value ? b : a)),
  );
  const overview = table(
    ["system", "elements", "rank", ...algorithms],
    [...bySystem].map(([system, rows]) => [
      system,
      `${rows[0]!.elements}`,
      `${rows[0]!.rank}`,
      ...algorithms.map((name) => cellOf(rows.find(({ algorithm }) => algorithm === name))),
    ]),
    { numeric: [1, 2] },
  );
  const summary = lowest.map((row) => `${row.algorithm}: ${valueOf(row, brief)}`).join("; ");
  return {
    title: `guarantees on ${subject}`,
    lead: `For the objective ${objective} on ${subject}, the ${bySystem.size > 1 ? "lowest " : ""}guarantee is, for ${summary}.`,
    limit:
      claiming.length < algorithms.length
        ? `for ${claiming.join(", ")} on ${subject}`
        : `on ${subject}`,
    caveat:
      "A guarantee is for distinct weights and one agent an element. It says nothing of other matroids.",
    heading: [bold(subject), `: the guarantee over all weights, by ${objective}`],
    body: [
      !only &&
        section(
          "Guarantees",
          figures([(charts) => charts.guaranteeChart(results, objective)]),
          overview,
        ),
      bySystem.size > 1 &&
        lines(
          lowest.map(
            (row) => `Lowest for ${row.algorithm}: ${valueOf(row, brief)}, on ${row.system}`,
          ),
        ),
      ...detailed.map((row) => ({
        ...section(`${row.algorithm} on ${row.system}`, ...detailsOf(row, !only)),
        isTitledInTerminal: !only,
      })),
    ],
    closing: [
      lines([
        saved && `The optimal policy is in ${saved}`,
        verdict
          ? [badge(verdict), `: ${only ? only.note : counts}`]
          : "measured, with no bound to test",
      ]),
    ],
  };
}

function valueOf({ method, guarantee, witness }: GuaranteeRow, show: typeof brief): string {
  if (witness) return "none, since it can be infeasible";
  if (method === "unfinished") return "unknown";
  if (method !== "search" || "exact" in guarantee) return show(guarantee);
  return `at most ${Math.ceil(guarantee.high * 1e4) / 1e4}`;
}

/** The literature gives these values as fractions, even where a decimal is exact. */
function withFraction(value: Quantity): string {
  const shown = full(value);
  const lacksIt = "exact" in value && value.exact.includes("/") && !shown.includes(" ");
  return lacksIt && shown !== value.exact ? `${shown} = ${value.exact}` : shown;
}

function cellOf(row: GuaranteeRow | undefined): Text {
  return row && [valueOf(row, brief), row.verdict && [" ", badge(row.verdict)]];
}

function methodOf({ method, tried = 0, lp }: GuaranteeRow): string {
  if (lp)
    return `an LP of ${showCount(lp.rows)} rows and ${showCount(lp.columns)} columns, certified in exact arithmetic`;
  if (method === "search")
    return `a search of ${pluralize(tried, "ranking")}; a worse one may exist`;
  return method === "exact" ? "every ranking, in exact arithmetic" : "not finished";
}

function detailsOf(row: GuaranteeRow, withVerdict: boolean): Blocks {
  const { guarantee, bound, ranking, ratio, chances = [], verdict, note, saved } = row;
  const gap = bound && row.method !== "search" && gapToBound(guarantee, bound);
  const shown = ranking.slice(0, MOST_ELEMENTS_SHOWN).join(" > ");
  const facts = [
    ["algorithm", row.algorithm],
    ["guarantee", valueOf(row, withFraction) + (gap ? ` (${gap})` : "")],
    bound && ["bound", full(bound)],
    ["method", methodOf(row)],
    shown && ["worst ranking", shown + (ranking.length > MOST_ELEMENTS_SHOWN ? " > …" : "")],
    ratio && ["ratio on its instance", full(ratio)],
  ];
  const rows = chances
    .slice(0, MOST_ELEMENTS_SHOWN)
    .map(({ element, chance, counts }) => [
      element,
      withFraction(chance),
      counts && "sets the guarantee",
    ]);
  return [
    table(
      undefined,
      facts.filter((fact) => Array.isArray(fact)),
    ),
    rows.length > 0 && table(["element", "chance", ""], rows),
    assumptions(row.premises),
    lines([
      saved && `The instance, for ratio --model secretary, is in ${saved}`,
      row.savedCertifier && `Its certifier is in ${row.savedCertifier}`,
      verdict ? withVerdict && [badge(verdict), `: ${note}`] : note,
    ]),
  ];
}
