import type { Field } from "../input/field.js";
import { showCount } from "../input/limits.js";
import { total } from "../math/lists.js";
import { brief, full } from "../report/quantity.js";
import { counted } from "../report/terminal.js";
import { huntChart, ratioChart, type Ratio } from "./charts.js";
import { h, type Content } from "./html.js";
import { showInstance } from "./instance.js";
import { badge, columns, leftOut, note, section, table, type View } from "./parts.js";
import * as read from "./read.js";

const MOST_HISTORIES = 8;

interface Cell extends Ratio {
  readonly field: Field;
  readonly evaluations: number;
}

function readCell(field: Field): Cell {
  return {
    field,
    label: `k = ${read.count(field.get("k"))}, m = ${read.count(field.get("agents"))}`,
    ratio: read.quantity(field.get("ratio")),
    bound: read.optional(field.get("bound"), read.quantity),
    verdict: read.optional(field.get("verdict"), read.verdict),
    evaluations: read.count(field.get("evaluations")),
  };
}

function finding(name: string, found: Field): Content {
  const saved = read.optional(found.get("saved"), read.text);
  const witness = read.optional(found.get("witness"), (field) => field);
  return [
    h`<p>Its ratio is ${full(read.quantity(found.get("ratio")))}.</p>`,
    showInstance(name, found.get("instance"), witness),
    note(saved && h`Saved as <code>${saved}</code>`),
  ];
}

export function huntView(root: Field): View {
  const lowest = readCell(root);
  const cells = read.optional(root.get("table"), (all) => all.list().map(readCell)) ?? [lowest];
  const title = `${read.text(root.get("algorithm"))} on ${read.text(root.get("family"))} in ${read.model(root.get("model"))}`;
  const claim = read.optional(root.get("conjecture"), read.text);
  const against = lowest.bound
    ? `, against ${claim ? `the claim ${claim}` : "the theorem"}, which gives ${brief(lowest.bound)}`
    : "";
  const tried = counted(total(cells.map(({ evaluations }) => evaluations)), "instance");
  const lead = root.get("witness").isPresent
    ? "the algorithm can be infeasible"
    : `a search of ${tried} found the ratio ${brief(lowest.ratio)} at ${lowest.label}${against}`;
  const rows = cells.map(({ label, ratio, bound, evaluations, verdict }) => [
    label,
    brief(ratio),
    bound && brief(bound),
    showCount(evaluations),
    badge(verdict),
  ]);
  const histories = cells
    .slice(0, MOST_HISTORIES)
    .map(({ label, field, bound }) => huntChart(label, field, bound));
  return {
    title,
    verdict: lowest.verdict,
    lead: `For ${title}, ${lead}.`,
    body: [
      section(
        "The simplest counterexample",
        read.optional(root.get("simplest"), (simplest) => finding("hunt-simplest", simplest)),
      ),
      section(`The worst instance, at ${lowest.label}`, finding("hunt-worst", root)),
      section(
        "Ratios against their bounds",
        columns(
          ratioChart("hunt-ratios", cells, "The lowest ratio found. A lower one may exist."),
          cells.length > 1 &&
            h`<div>${table(["case", "lowest", "bound", "tried", "verdict"], rows)}</div>`,
        ),
      ),
      section(
        "How the hunt converged",
        columns(histories),
        leftOut(cells.length, MOST_HISTORIES, "cases"),
      ),
    ],
  };
}
