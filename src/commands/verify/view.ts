import { TEMPLATE_MODELS, theoremBound } from "../../domain/algorithms/template/all.js";
import { pluralize, showCount } from "../../input/limits.js";
import { lawLabel } from "../../laws/law.js";
import { showMargin } from "../../laws/suspects.js";
import { isPass, worst } from "../../laws/verdict.js";
import { groupBy } from "../../math/lists.js";
import type { Text } from "../../report/blocks.js";
import { brief, gapToBound } from "../../report/quantity.js";
import {
  badge,
  below,
  bold,
  dim,
  figures,
  lines,
  section,
  table,
  type Block,
  type Blocks,
  type ListEntry,
  type View,
} from "../../report/view.js";
import { tally, timeAndSeed, worstFirst } from "../../report/wording.js";
import { counterexampleBlocks } from "./counterexample-view.js";
import { showGrowth, showReach } from "./reach.js";
import type { CheckResult, VerifyResult } from "./result.js";

const TITLES = ["law", "verdict", "cases", "measured", "claimed", "scope or reason"];
const REPLAYED = {
  limit: "on one saved case",
  caveat: "The saved counterexample no longer fails. Run verify to check the law again.",
};

export function verifyView(result: VerifyResult): View {
  const { checks, verdict } = result;
  const subjects = groupBy(checks, ({ subject }) => subject);
  const isOne = subjects.size === 1;
  const title = isOne ? checks[0]!.subject : pluralize(subjects.size, "subject");
  const count = pluralize(checks.length, "check");
  const scopes = verdict === "proved" ? new Set(checks.map(({ note }) => `Scope: ${note}.`)) : [];
  return {
    title,
    lead: `${count} on ${title}: ${tally(checks) || "none ran"}.`,
    note: isOne ? undefined : reachOf(checks),
    ...(result.command === "replay" && REPLAYED),
    findings: failuresOf(checks),
    body: [
      section("Laws", subjects.size > 1 && figures([(charts) => charts.lawMatrix(subjects)]), {
        kind: "entries",
        entries: [...subjects].map(([subject, own]) => subjectEntry(subject, own)),
        open: isOne ? 1 : 0,
        pageLimit: { most: 30, what: "subjects" },
      }),
      section("The lowest ratio by number of agents", ...checks.map(lowestRatios)),
      section("Ratios against their bounds", ratioCharts(checks)),
      section("How the simulations converged", historyCharts(checks)),
    ],
    closing: [
      lines([...scopes, [badge(verdict), `: ${count} (${tally(checks)}) ${timeAndSeed(result)}`]]),
    ],
  };
}

/** The counterexamples, and the reasons of the inconclusive checks. */
export function failuresOf(checks: readonly CheckResult[]): Blocks {
  const inconclusive = checks.filter(({ verdict }) => verdict === "inconclusive");
  const byReason = groupBy(inconclusive, (check) => `${lawLabel(check)} ${check.note}`);
  return [
    section("Counterexamples", counterexamples(checks)),
    section("Why some checks are inconclusive", lines([...byReason.values()].map(sharedReason))),
  ];
}

function counterexamples(checks: readonly CheckResult[]): Block {
  const refuted = checks.filter(({ counterexample }) => counterexample);
  // Each law's first comes before any law's second, so that a cut list still shows every kind.
  const inTurn = [...groupBy(refuted, lawLabel).values()]
    .flatMap((own) => own.map((check, turn) => ({ check, turn })))
    .sort((a, b) => a.turn - b.turn || Number(!!a.check.model) - Number(!!b.check.model));
  const entries = inTurn.map(({ check }) => counterexampleEntry(check));
  return { kind: "entries", entries, open: 2, pageLimit: { most: 16, what: "counterexamples" } };
}

function counterexampleEntry(check: CheckResult): ListEntry {
  const { verdict, subject } = check;
  const law = lawLabel(check);
  return {
    summary: [badge(verdict), `: ${law} on ${subject}`],
    blocks: counterexampleBlocks(`${law}-${subject}`, check),
  };
}

function sharedReason(checks: readonly CheckResult[]): Text {
  const first = checks[0]!;
  const named = checks.slice(0, 3).map(({ subject }) => subject);
  const more = checks.length > 3 ? ` and ${showCount(checks.length - 3)} more` : "";
  return [badge(first.verdict), `: ${lawLabel(first)} on ${named.join(", ")}${more}: `, first.note];
}

function subjectEntry(subject: string, checks: readonly CheckResult[]): ListEntry {
  const passes = checks.filter(({ verdict }) => isPass(verdict));
  return {
    summary: bold(subject),
    status: { verdict: worst(checks.map(({ verdict }) => verdict)), tally: tally(checks) },
    blocks: [
      table(TITLES, checks.map(checkRow), { numeric: [2], hasDetails: true }),
      lines([passes.length === checks.length && earnedBy(checks), ...limitsOf(passes).map(dim)]),
    ],
  };
}

function checkRow(check: CheckResult): Text[] {
  const { verdict, measures, measured, claimed } = check;
  const reach = showReach([check.reach]);
  // Tight passes are common, and only a failure that looks like one needs its gap.
  const gap = verdict === "refuted" && measured && claimed && gapToBound(measured, claimed);
  return [
    lawLabel(check),
    badge(verdict),
    showCount(check.cases),
    measured && `${measures === "ratio" ? "" : `${measures} = `}${brief(measured)}`,
    measured && claimed && [measures === "k" ? "≤ " : "≥ ", brief(claimed), gap && ` (${gap})`],
    [check.note, reach && `Up to ${reach}`, premisesOf(check)].map(below),
  ];
}

/** A premise that failed gives its reason, unless the check's note does. */
function premisesOf(check: CheckResult): Text {
  const named = worstFirst(check.premises).map(({ id, verdict, note }, i): Text => [
    i > 0 && ", ",
    { style: verdict, text: id, tooltip: note ? `${verdict}: ${note}` : verdict },
    !isPass(verdict) && note && note !== check.note && ` (${note})`,
  ]);
  return named.length > 0 && ["Rests on ", named];
}

function reachOf(checks: readonly CheckResult[]): string | undefined {
  const reach = showReach(checks.map((check) => check.reach));
  return reach ? `Reach: up to ${reach}.` : undefined;
}

/** What Theorems 2 to 4 give for the k and the γ that were claimed on the tightest cases. */
function earnedBy(checks: readonly CheckResult[]): string | undefined {
  const [k, gamma] = ["sampler.blocking", "sampler.approximation"].map(
    (id) => checks.find(({ law }) => law === id)?.claimed?.value,
  );
  if (!k || !gamma || !Number.isInteger(k)) return undefined;
  const ratios = TEMPLATE_MODELS.map(
    (model) => `${(gamma * theoremBound(model, k).low.toNumber()).toFixed(4)} in ${model}`,
  );
  return `Where k = ${k} and γ = ${Number(gamma.toPrecision(4))}, the templates earn ${ratios.join(", ")}.`;
}

/** How far the passes of one subject reach, and what limits them. */
function limitsOf(passes: readonly CheckResult[]): string[] {
  const growth = passes.findLast((check) => check.growth)?.growth;
  const withMargin = passes.filter(({ margin, lowest }) => margin !== undefined && !lowest);
  const reduced = passes.filter(({ premises = [] }) =>
    premises.some(({ id, verdict }) => id === "run-whole" && verdict !== "proved"),
  );
  return [
    reachOf(passes),
    growth && `The measured ${showGrowth(growth)}.`,
    ...withMargin.map((check) => `${lawLabel(check)}: ${check.note}.`),
    ...reduced.map(
      (check) =>
        `${lawLabel(check)} got fewer cases than usual: up to ${showReach([check.reach])}.`,
    ),
  ].filter((line) => line !== undefined);
}

/** A run has the templates on many families, so only an algorithm's are shown. */
function lowestRatios({
  law,
  subject,
  model,
  lowest,
  margin,
  verdict,
}: CheckResult): Block | undefined {
  if (!lowest || !law.startsWith("algorithm.") || verdict === "refuted") return undefined;
  const rows = lowest.map(({ agents, ratio, claimed, settled }) => [
    `${agents}`,
    ratio.value.toFixed(4),
    claimed.value.toFixed(4),
    "exact" in ratio ? "exact" : `${brief(ratio)}${settled ? "" : ", not settled"}`,
  ]);
  const curves = (["ratio", "claimed"] as const).map((field) => ({
    label: field === "ratio" ? "lowest ratio" : "claim",
    points: lowest.map((row) => ({ x: row.agents, ratio: row[field] })),
  }));
  const titles = [
    "agents",
    `lowest in ${model}`,
    "claim",
    margin ? `margin ${showMargin(margin)}` : "",
  ];
  return figures(
    [
      (charts) =>
        charts.curveChart(
          `lowest-${model}`,
          curves,
          { x: "agents", y: "ratio" },
          `${subject} in ${model}`,
        ),
    ],
    { beside: table(titles, rows, { numeric: [0, 1, 2] }) },
  );
}

function ratioCharts(checks: readonly CheckResult[]): Block | undefined {
  const ratios = checks.flatMap(({ measures, measured, claimed, subject, model = "", verdict }) =>
    measures === "ratio" && measured
      ? [{ label: subject, model, ratio: measured, bound: claimed, verdict }]
      : [],
  );
  if (ratios.length === 0) return undefined;
  const kind = checks.some(({ law }) => law.startsWith("algorithm.")) ? "algorithm" : "template";
  const note =
    "Where a check saw many instances, this is the one nearest its bound, or furthest below it.";
  if (ratios.every(({ label }) => label === ratios[0]!.label)) {
    const rows = ratios.map((row) => ({ ...row, label: row.model }));
    return figures([(charts) => charts.ratioChart("ratios", rows, `The ${kind} of each model.`)], {
      note,
    });
  }
  const byModel = [...groupBy(ratios, ({ model }) => model)];
  return figures(
    byModel.map(
      ([model, rows]) =>
        (charts) =>
          charts.ratioChart(`ratios-${model}`, rows, `The ${model} ${kind}.`),
    ),
    { note },
  );
}

function historyCharts(checks: readonly CheckResult[]): Block {
  const simulated = worstFirst(checks.filter(({ history = [] }) => history.length > 1));
  return figures(
    simulated.map(
      (check) => (charts) =>
        charts.simulationChart(`${check.subject} in ${check.model}`, check.history, check.claimed),
    ),
    { pageLimit: { most: 6, what: "simulations" } },
  );
}
