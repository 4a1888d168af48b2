import { showCount } from "../input/limits.js";
import { VERDICTS } from "../laws/verdict.js";
import type { ClaimResult, PaperResult } from "./paper-result.js";
import { brief, digits, type Quantity } from "./quantity.js";
import { plain, shellWord, table, type Style } from "./table.js";
import { counted } from "./terminal.js";

export const TITLE = "Online Combinatorial Assignment in Independence Systems";
export const SLACK = "Slack is (larger side)/(smaller side) − 1, so 0 is tight.";
export const TABLE_1 = "Table 1: the lower bounds for k-bounded auctions";
const THEOREM_1 = "Table 1: the upper bound, on the hard instance of Theorem 1";

function orBlank(value: Quantity | undefined): string {
  return value ? brief(value) : "";
}

function scopeOf({ scope, instances, cases }: ClaimResult): string {
  return `${scope} (${instances ? `${counted(instances, "instance")}, ` : ""}${counted(cases, "case")})`;
}

/** Why a claim is refuted or inconclusive. */
function reasonFor({ witness, note }: ClaimResult): string {
  return plain(witness?.summary ?? note ?? "");
}

function troubled({ claims }: PaperResult): ClaimResult[] {
  return claims.filter(({ erratum, witness, note }) => !erratum && (witness ?? note));
}

export function lowerBounds({ table1 }: Pick<PaperResult, "table1">): string[][] {
  return [
    ["model", "k", "bound", "lowest ratio seen", "at m", "bound for that m", "instances"],
    ...table1.map(({ model, k, bound, lowest, agents, finiteBound, instances }) => [
      model,
      `${k}`,
      digits(bound.value, 5),
      digits(lowest.value, 5),
      `${agents}`,
      digits(finiteBound.value, 5),
      `${instances}`,
    ]),
  ];
}

export function upperBound({ theorem1 }: Pick<PaperResult, "theorem1">): string[][] {
  return [
    ["m", "k", "items", "best online", "simulated", "log₂(m + 1)", "E[OPT]", "simulated", "ratio"],
    ...theorem1.map((point) => [
      ...[point.m, point.k, point.items].map(showCount),
      digits(point.bestOnline.value, 9),
      orBlank(point.simulatedOnline),
      brief(point.onlineBound),
      digits(point.opt.value, 9),
      orBlank(point.simulatedOpt),
      digits(point.ratio.value, 4),
    ]),
  ];
}

function tally({ claims }: PaperResult): string {
  const statements = claims.filter(({ erratum }) => !erratum);
  const errata = claims.filter(({ erratum }) => erratum);
  const kinds = VERDICTS.toReversed().flatMap((kind) => {
    const count = statements.filter(({ verdict }) => verdict === kind).length;
    return count > 0 ? [`${count} ${kind}`] : [];
  });
  const refuted = errata.filter(({ verdict }) => verdict === "refuted").length;
  return `${counted(statements.length, "statement")} (${kinds.join(", ")}), and ${refuted} of ${errata.length} errata refuted`;
}

export function showPaper(result: PaperResult, style: Style): string[] {
  const { claims, verdict, seconds, seed, saved } = result;
  const titled = ([titles = [], ...rows]: string[][]): string[] =>
    table([titles.map((title) => style.dim(title)), ...rows]);
  const statements = claims
    .filter(({ erratum }) => !erratum)
    .flatMap((claim) => [
      [claim.id, style.verdict(claim.verdict), orBlank(claim.slack), claim.statement],
      ["", "", "", style.dim(scopeOf(claim))],
    ]);
  const explained = (claim: ClaimResult): string[] => [
    `${style.verdict(claim.verdict)}: ${claim.id}: ${claim.statement}`,
    `  ${reasonFor(claim)}`,
  ];
  return [
    style.bold(TITLE),
    ...titled([["claim", "verdict", "least slack", "statement and scope"], ...statements]),
    style.dim(SLACK),
    "",
    style.bold(TABLE_1),
    ...titled(lowerBounds(result)),
    "",
    style.bold(THEOREM_1),
    ...titled(upperBound(result)),
    "",
    style.bold("Errata, which are expected to be refuted"),
    ...claims.filter(({ erratum }) => erratum).flatMap(explained),
    "",
    ...troubled(result).flatMap((claim) => [
      ...explained(claim),
      ...(claim.instance ? [`  The instance: ${plain(JSON.stringify(claim.instance))}`] : []),
      "",
    ]),
    ...(saved ? [`Saved as ${plain(saved)}`] : []),
    `${style.verdict(verdict)}: ${tally(result)} in ${seconds.toFixed(1)} s, seed ${plain(shellWord(seed))}`,
  ];
}

function escaped(text: string): string {
  return text.replace(/[\\|_*`<]/g, "\\$&");
}

function markdownTable([titles = [], ...rows]: string[][]): string[] {
  const line = (cells: string[]): string => `| ${cells.map(escaped).join(" | ")} |`;
  return [titles, titles.map(() => "---"), ...rows].map(line);
}

/** The result without its timings, so that one seed gives one file. */
export function paperMarkdown(result: PaperResult): string {
  const { claims, verdict, seed, alpha } = result;
  const statements = claims
    .filter(({ erratum }) => !erratum)
    .map((claim) => [
      claim.id,
      claim.statement,
      scopeOf(claim),
      claim.verdict,
      orBlank(claim.slack),
    ]);
  const errata = claims
    .filter(({ erratum }) => erratum)
    .map((claim) => [claim.id, claim.statement, claim.scope, claim.verdict, reasonFor(claim)]);
  return [
    `# ${TITLE}, checked`,
    "",
    `**${verdict}**: ${tally(result)}.`,
    "",
    `Written by \`prophet-check paper\` with seed ${escaped(plain(shellWord(seed)))} and alpha ${alpha}.`,
    "",
    "## Statements",
    "",
    `${SLACK} The claims of polynomial time are not checked.`,
    "",
    ...markdownTable([["claim", "statement", "scope", "verdict", "least slack"], ...statements]),
    "",
    ...troubled(result).flatMap((claim) => [`- ${claim.id}: ${escaped(reasonFor(claim))}`, ""]),
    `## ${TABLE_1}`,
    "",
    ...markdownTable(lowerBounds(result)),
    "",
    `## ${THEOREM_1}`,
    "",
    ...markdownTable(upperBound(result)),
    "",
    "## Errata",
    "",
    ...markdownTable([["erratum", "as printed", "witness", "verdict", "found"], ...errata]),
    "",
  ].join("\n");
}
