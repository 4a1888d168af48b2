import { objectiveNamed } from "../../domain/objectives/all.js";
import { pluralize } from "../../input/limits.js";
import { showName } from "../../laws/naming.js";
import type { TableBlock } from "../../report/blocks.js";
import { brief, full, gapToBound, type Quantity } from "../../report/quantity.js";
import {
  badge,
  bold,
  dim,
  figures,
  lines,
  section,
  table,
  type Block,
  type View,
} from "../../report/view.js";
import { assumptions } from "../../report/wording.js";
import { counterexampleBlocks, summaryLine } from "../verify/counterexample-view.js";
import type { RatioResult } from "./result.js";

const MOST_SHOWN = 100;

export function ratioView(result: RatioResult): View {
  const algorithm = algorithmLabel(result);
  const { subject, model, ratio, bound, verdict, note, witness } = result;
  const title = `${algorithm} on ${subject} in ${model}`;
  const how =
    result.method === "exact"
      ? "exact"
      : `${pluralize(result.trials, "trial")}, error at most ${result.alpha}`;
  const about = `${pluralize(result.agents, "agent")}, k = ${result.k} (${how})`;
  const measurements = [
    section(
      "The ratio",
      figures(
        [
          (charts) =>
            charts.ratioChart(
              "ratio",
              [{ label: model, ratio, bound, verdict }],
              `${about}.`,
              objectiveNamed(result.objective).label,
            ),
        ],
        { beside: valuesTable(result) },
      ),
    ),
    result.order && section("The worst order", orderLines(result)),
    result.chances && section("Each agent of the optimum", chancesTable(result)),
    section(
      "How the simulation converged",
      figures([(charts) => charts.simulationChart(title, result.history, bound)]),
    ),
  ];
  return {
    title,
    lead: `For ${title}, ${findingOf(result)}.`,
    note,
    caveat: "The verdict is for this instance only.",
    heading: [bold(subject), `: ${algorithm} in ${model}, ${about}`],
    body: witness
      ? [
          section(
            witness.law ? "The counterexample" : "The infeasible run",
            ...(result.counterexample
              ? counterexampleBlocks("infeasible", result)
              : [summaryLine(witness)]),
          ),
          result.order && !result.counterexample && section("The order", orderLines(result)),
        ]
      : measurements,
    closing: [
      !witness && assumptions(result.premises),
      lines([verdict ? [badge(verdict), note && `: ${note}`] : note]),
    ],
  };
}

export function algorithmLabel({
  algorithm,
  parameters = {},
}: Pick<RatioResult, "algorithm" | "parameters">): string {
  const set = Object.entries(parameters).map(([name, value]) => `${name} = ${value}`);
  return set.length > 0 ? `${algorithm} (${set.join(", ")})` : algorithm;
}

function orderLines({ order = [], premises = [] }: RatioResult): Block {
  const how = premises.find(({ id }) => id === "order-worst")?.note;
  const names = order.slice(0, MOST_SHOWN).map(showName).join(", ");
  return lines([
    `order: ${names}${order.length > MOST_SHOWN ? ", … (the JSON has all)" : ""}`,
    how && dim(how),
  ]);
}

/** The least likely first. */
function chancesTable({ chances = [] }: RatioResult): TableBlock {
  const rows = chances
    .toSorted((a, b) => a.chance.value - b.chance.value)
    .map(({ agent, element, chance }) => [agent, element, full(chance)]);
  return table(["agent", "element", "chance"], rows);
}

function findingOf({ witness, opt, ratio, bound, chances, objective }: RatioResult): string {
  if (typeof witness?.law === "string") return `the law ${witness.law} fails`;
  if (witness) return "the algorithm can be infeasible";
  if ("exact" in opt ? opt.exact === "0" : opt.high === 0)
    return "E[OPT] is 0, so there is no ratio";
  const measure = chances ? objectiveNamed(objective).label : "ratio";
  return `the ${measure} is ${brief(ratio)}${bound ? `, against the bound ${brief(bound)}` : ""}`;
}

function valuesTable(result: RatioResult): TableBlock {
  const { ratio, bound, finiteBound } = result;
  const isEstimated = result.method === "simulate" && result.trials > 0;
  const withGap = (other: Quantity): string => {
    const gap = gapToBound(ratio, other);
    return `${full(other)}${gap ? ` (the ratio is ${gap})` : ""}`;
  };
  return table(undefined, [
    ...(result.chances
      ? []
      : [
          ["E[ALG]", full(result.alg)],
          ["E[OPT]", full(result.opt)],
        ]),
    [
      result.chances ? objectiveNamed(result.objective).label : "ratio",
      [full(ratio), isEstimated && ` (estimate ${ratio.value.toPrecision(4)})`],
    ],
    ...(bound ? [["bound tested", withGap(bound)]] : []),
    ...(finiteBound ? [[`bound for m = ${result.agents}`, withGap(finiteBound)]] : []),
  ]);
}
