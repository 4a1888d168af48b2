import { jsonText } from "../formats/json-text.js";
import { showCount } from "../input/limits.js";
import { VERDICTS } from "../laws/verdict.js";
import { groupBy } from "../math/lists.js";
import { brief, full } from "./quantity.js";
import type { CheckResult, OptResult, RatioResult, VerifyResult } from "./results.js";
import { plain, shellWord, table, type Style } from "./table.js";

const MOST_INSTANCE_LINES = 30;
const LONGEST_SUMMARY = 1_200;

export function counted(count: number, noun: string): string {
  return `${showCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function showOpt(result: OptResult, style: Style): string[] {
  const { subject, agents, k, opt, lp, assignment, note } = result;
  const label = (name: string): string => (assignment ? name : `E[${name}]`);
  const rows = (assignment ?? []).map(({ agent, element, weight }) => [
    plain(agent),
    full(weight),
    plain(element),
  ]);
  return [
    `${style.bold(plain(subject))}: ${counted(agents, "agent")}, k = ${k}`,
    "",
    ...table([[label("OPT"), full(opt)], ...(lp ? [[label("LP"), full(lp)]] : [])]),
    ...(note ? ["", note] : []),
    ...(rows.length > 0
      ? [
          "",
          ...table([["agent", "weight", "element"].map((title) => style.dim(title)), ...rows], [1]),
        ]
      : []),
  ];
}

export function showRatio(result: RatioResult, style: Style): string[] {
  const {
    subject,
    model,
    algorithm,
    method,
    k,
    agents,
    trials,
    alpha,
    bound,
    finiteBound,
    verdict,
    note,
    witness,
  } = result;
  const how = method === "exact" ? "exact" : `${counted(trials, "trial")}, error at most ${alpha}`;
  const estimate =
    method === "simulate" && trials > 0 ? ` (estimate ${result.ratio.value.toPrecision(4)})` : "";
  const rows = [
    ["E[ALG]", full(result.alg)],
    ["E[OPT]", full(result.opt)],
    ["ratio", full(result.ratio) + estimate],
    ...(bound ? [["bound tested", full(bound)]] : []),
    ...(finiteBound ? [[`bound for m = ${agents}`, full(finiteBound)]] : []),
  ];
  const closing = [verdict && style.verdict(verdict), note].filter(Boolean).join(": ");
  return [
    `${style.bold(plain(subject))}: ${plain(algorithm)} in ${model}, ${counted(agents, "agent")}, k = ${k} (${how})`,
    "",
    ...(witness ? [plain(witness.summary)] : table(rows)),
    ...(closing ? ["", closing] : []),
  ];
}

export function lawLabel({ law, model }: Pick<CheckResult, "law" | "model">): string {
  return model ? `${law} (${model})` : law;
}

export function tally(checks: readonly CheckResult[]): string {
  const counts = VERDICTS.toReversed().flatMap((kind) => {
    const count = checks.filter((check) => check.verdict === kind).length;
    return count > 0 ? [`${count} ${kind}`] : [];
  });
  return `${counted(checks.length, "check")} (${counts.join(", ")})`;
}

export function showVerify(
  { checks, verdict, seconds, seed }: VerifyResult,
  style: Style,
): string[] {
  const rows = [...groupBy(checks, ({ subject }) => subject)].map(([subject, own]) => ({
    title: style.bold(plain(subject)),
    cells: own.map((check) => [
      `  ${lawLabel(check)}`,
      style.verdict(check.verdict),
      showCount(check.cases),
      check.measured
        ? `${check.measures === "ratio" ? "" : `${check.measures} = `}${brief(check.measured)}`
        : "",
      check.claimed ? `${check.measures === "k" ? "≤" : "≥"} ${brief(check.claimed)}` : "",
    ]),
  }));
  const titles = ["  law", "verdict", "cases", "measured", "claimed"].map((title) =>
    style.dim(title),
  );
  const [heading = "", ...lines] = table([titles, ...rows.flatMap(({ cells }) => cells)], [2]);

  return [
    ...rows.flatMap(({ title, cells }) => [title, heading, ...lines.splice(0, cells.length), ""]),
    ...checks.flatMap((check) => showTrouble(check, style)),
    ...(verdict === "proved" ? [...new Set(checks.map(({ note }) => `Scope: ${note}.`))] : []),
    `${style.verdict(verdict)}: ${tally(checks)} in ${seconds.toFixed(1)} s, seed ${plain(shellWord(seed))}`,
  ];
}

export function showTrouble(check: CheckResult, style: Style): string[] {
  const { verdict, subject, note, counterexample, saved } = check;
  const heading = `${style.verdict(verdict)}: ${lawLabel(check)} on ${plain(subject)}`;
  if (verdict === "inconclusive") return [`${heading}: ${plain(note ?? "")}`, ""];
  if (!counterexample) return [];
  const { summary } = counterexample.witness;
  const instance = jsonText(counterexample.instance).trimEnd().split("\n");
  const shown =
    instance.length <= MOST_INSTANCE_LINES
      ? instance
      : [`(${counted(instance.length, "line")}, in the saved file)`];
  return [
    heading,
    ...[
      summary.length > LONGEST_SUMMARY ? `${summary.slice(0, LONGEST_SUMMARY)}…` : summary,
      "The instance, shrunk:",
      ...shown.map((line) => `  ${line}`),
      ...(saved ? [`Repeat it with: prophet-check replay ${shellWord(saved)}`] : []),
    ].map((line) => `  ${plain(line)}`),
    "",
  ];
}
