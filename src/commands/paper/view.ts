import { pluralize, showCount } from "../../input/limits.js";
import { isPass } from "../../laws/verdict.js";
import { markdown } from "../../report/markdown.js";
import { brief, digits } from "../../report/quantity.js";
import { shellWord } from "../../report/table.js";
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
import { tally, timeAndSeed } from "../../report/wording.js";
import { errataTally, gradeLabel } from "./grades.js";
import type { ClaimResult, PaperResult } from "./result.js";

const TITLE = "Online Combinatorial Assignment in Independence Systems";
const SLACK_NOTE =
  "Slack is (larger side)/(smaller side) − 1, so 0 is tight. The claims of polynomial time are not checked.";
const BUILT_NOTE =
  "A built auction is made to meet the bound for its m, so it shows that the analysis is tight, not what is typical. The ratios are those of theorem-5.";
const ERRATA_NOTE =
  "Each row tests one reading of the printed words, and is expected to be refuted. Its grade says how much that matters.";

export function paperView(result: PaperResult): View {
  const { claims, verdict, saved } = result;
  const evaluators = result.evaluators ?? [];
  const statements = claims.filter(({ erratum }) => !erratum);
  const errata = claims.filter(({ erratum }) => erratum);
  const inDoubt = [...evaluators, ...statements].filter(
    (claim) => !isPass(claim.verdict) || reasonFor(claim),
  );
  const summary = summaryOf(statements, errata, evaluators);
  return {
    title: TITLE,
    note: `The paper is “${TITLE}”.`,
    lead: `${summary}.`,
    ...(errata.length > 0 && {
      limit: `apart from ${errata.length} ${errata.length === 1 ? "erratum" : "errata"}`,
      caveat: "The verdict leaves out the known errata, so it is not for the paper as printed.",
    }),
    heading: bold(TITLE),
    findings: [
      section("Statements in doubt", { kind: "entries", entries: inDoubt.map(doubtEntry) }),
    ],
    body: [
      section("Statements", claimsTable(statements), lines([dim(SLACK_NOTE)])),
      titled(
        "The tool's dynamic programs, against the templates as written",
        claimsTable(evaluators),
      ),
      titled("Table 1: the lower bounds for k-bounded auctions", ...lowerBounds(result)),
      titled("Table 1: the upper bound, on the hard instance of Theorem 1", ...upperBound(result)),
      titled("Errata", errata.some(({ grade }) => grade) && lines([dim(ERRATA_NOTE)]), {
        kind: "entries",
        entries: errata.map(erratumEntry),
      }),
    ],
    closing: [
      lines([
        saved && `Saved as ${saved}`,
        [badge(verdict), `: ${summary}; ${timeAndSeed(result)}`],
      ]),
    ],
  };
}

export function paperMarkdown(result: PaperResult): string {
  const view = paperView(result);
  const origin = `Written by prophet-check paper with seed ${shellWord(result.seed)} and alpha ${result.alpha}.`;
  return markdown(`${TITLE}, checked`, [[badge(result.verdict), `: ${view.lead}`], origin], view);
}

function titled(title: string, ...blocks: Blocks): Block {
  return { ...section(title, ...blocks), isTitledInTerminal: true };
}

function summaryOf(
  statements: readonly ClaimResult[],
  errata: readonly ClaimResult[],
  evaluators: readonly ClaimResult[],
): string {
  // It names the tool, so that a refuted run is not taken for a refuted paper.
  const isToolAtFault = evaluators.some(({ verdict }) => verdict === "refuted");
  const fault = isToolAtFault ? "a check of the tool's own evaluators failed; " : "";
  const repairs = statements.filter(({ repairOf }) => repairOf).length;
  const repaired = repairs > 0 ? `; ${repairs} of them as repaired` : "";
  return `${fault}${pluralize(statements.length, "statement")} (${tally(statements)}${repaired}); errata: ${errataTally(errata)}`;
}

/** Why a claim is refuted or inconclusive. */
function reasonFor({ witness, note }: ClaimResult): string | undefined {
  return witness?.summary ?? note;
}

/** How a row depends on other rows, in sentences. */
function dependenciesOf({ repairOf, evidenceFrom, premises }: ClaimResult): string {
  // A row that was cut short says so in its own note.
  const notable = (premises ?? []).filter(({ id }) => id !== "run-whole");
  return [
    ...(repairOf ? [`Checks the repair of ${repairOf}.`] : []),
    ...(evidenceFrom ? [`Shares ${evidenceFrom.what} with ${evidenceFrom.ids.join(", ")}.`] : []),
    ...notable.map(({ id, verdict }) => `Premise ${id}: ${verdict}.`),
  ].join(" ");
}

function claimsTable(claims: readonly ClaimResult[]): Block {
  const rows = claims.map((claim) => {
    const { id, verdict, slack, statement, instances, cases } = claim;
    const onInstances = instances ? `${pluralize(instances, "instance")}, ` : "";
    const scope = `${claim.scope} (${onInstances}${pluralize(cases, "case")})`;
    return [
      id,
      badge(verdict),
      slack && brief(slack),
      [statement, below(scope), below(dependenciesOf(claim))],
    ];
  });
  return table(["claim", "verdict", "least slack", "statement and scope"], rows);
}

function doubtEntry(claim: ClaimResult): ListEntry {
  const { id, verdict, statement, instance, witness } = claim;
  const listing = { label: "The instance:" };
  return {
    summary: [badge(verdict), `: ${id}: ${statement}`],
    blocks: [
      lines([reasonFor(claim)]),
      instance && { kind: "instance", name: id, instance, witness, listing },
    ],
  };
}

function erratumEntry(claim: ClaimResult): ListEntry {
  const { id, verdict, instance, witness } = claim;
  const facts = Object.entries({
    Printed: claim.printed && `“${claim.printed}” (${claim.where})`,
    Tested: claim.statement,
    Witness: claim.scope,
    Found: reasonFor(claim),
    Repair: claim.repair,
    Evidence: dependenciesOf(claim),
  });
  return {
    summary: [badge(verdict), `: ${id}: ${gradeLabel(claim)}`],
    blocks: [
      lines(facts.map(([label, fact]) => fact && [dim(`${label}:`), ` ${fact}`])),
      instance && { kind: "instance", name: id, instance, witness },
    ],
  };
}

function lowerBounds({ table1 }: PaperResult): Blocks {
  const titles = [
    "model",
    "k",
    "bound",
    "lowest ratio seen",
    "its auction",
    "at m",
    "bound for that m",
    "lowest generated",
    "instances",
  ];
  const rows = table1.map((entry) => [
    entry.model,
    `${entry.k}`,
    digits(entry.bound.value, 5),
    digits(entry.lowest.value, 5),
    entry.source,
    `${entry.agents}`,
    digits(entry.finiteBound.value, 5),
    entry.lowestGenerated && digits(entry.lowestGenerated.value, 5),
    `${entry.instances}`,
  ]);
  const ratios = table1.map(({ model, k, lowest, bound }) => ({
    label: `${model}, k = ${k}`,
    ratio: lowest,
    bound,
  }));
  const caption = "The lowest ratio seen on an auction, against the paper's bound.";
  return [
    figures([(charts) => charts.ratioChart("table-1", ratios, caption)]),
    table(titles, rows),
    table1.some(({ source }) => source) && lines([dim(BUILT_NOTE)]),
  ];
}

function upperBound({ theorem1 }: PaperResult): Blocks {
  const titles = [
    "m",
    "k",
    "items",
    "best online",
    "simulated",
    "log₂(m + 1)",
    "E[OPT]",
    "simulated",
    "ratio",
  ];
  const rows = theorem1.map((point) => [
    ...[point.m, point.k, point.items].map(showCount),
    digits(point.bestOnline.value, 9),
    point.simulatedOnline && brief(point.simulatedOnline),
    brief(point.onlineBound),
    digits(point.opt.value, 9),
    point.simulatedOpt && brief(point.simulatedOpt),
    digits(point.ratio.value, 4),
  ]);
  return [figures([(charts) => charts.gapCharts(theorem1)]), table(titles, rows)];
}
