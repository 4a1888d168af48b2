import type { Field } from "../input/field.js";
import type { Verdict } from "../laws/verdict.js";
import { TEMPLATE_MODELS } from "../math/bounds.js";
import type { SeriesResult, TableResult } from "../report/paper-result.js";
import { lowerBounds, SLACK, TABLE_1, TITLE, upperBound } from "../report/paper.js";
import { brief } from "../report/quantity.js";
import { counted } from "../report/terminal.js";
import { gapCharts, ratioChart } from "./charts.js";
import { h, type Content } from "./html.js";
import { showInstance } from "./instance.js";
import { badge, columns, folded, note, prose, section, table, tally, type View } from "./parts.js";
import * as read from "./read.js";

interface Claim {
  readonly field: Field;
  readonly id: string;
  readonly statement: string;
  readonly verdict: Verdict;
  readonly isErratum: boolean;
}

function readClaim(field: Field): Claim {
  return {
    field,
    id: read.text(field.get("id")),
    statement: read.text(field.get("statement")),
    verdict: read.verdict(field.get("verdict")),
    isErratum: read.optional(field.get("erratum"), read.flag) ?? false,
  };
}

function readEntry(field: Field): TableResult {
  return {
    model: field.get("model").oneOf(TEMPLATE_MODELS),
    k: read.count(field.get("k")),
    bound: read.quantity(field.get("bound")),
    lowest: read.quantity(field.get("lowest")),
    agents: read.count(field.get("agents")),
    finiteBound: read.quantity(field.get("finiteBound")),
    instances: read.count(field.get("instances")),
  };
}

function readPoint(field: Field): SeriesResult {
  return {
    m: read.count(field.get("m")),
    k: read.count(field.get("k")),
    items: read.count(field.get("items")),
    bestOnline: read.quantity(field.get("bestOnline")),
    onlineBound: read.quantity(field.get("onlineBound")),
    opt: read.quantity(field.get("opt")),
    ratio: read.quantity(field.get("ratio")),
    simulatedOnline: read.optional(field.get("simulatedOnline"), read.quantity),
    simulatedOpt: read.optional(field.get("simulatedOpt"), read.quantity),
  };
}

function statementRow({ field, id, statement, verdict }: Claim): Content[] {
  const scope = `${read.text(field.get("scope"))} (${counted(read.count(field.get("cases")), "case")})`;
  const slack = read.optional(field.get("slack"), read.quantity);
  return [id, badge(verdict), prose([statement, note(scope)]), slack && brief(slack)];
}

function explained({ field, id, statement, verdict }: Claim): Content {
  const witness = read.optional(field.get("witness"), (found) => found);
  const drawn = read.optional(field.get("instance"), (found) => showInstance(id, found, witness));
  return folded(
    h`<b>${id}</b> ${badge(verdict)} ${statement}`,
    [
      note(read.text(field.get("scope"))),
      drawn ?? (witness && h`<p>${read.text(witness.get("summary"))}</p>`),
      note(read.optional(field.get("note"), read.text)),
    ],
    true,
  );
}

export function paperView(root: Field): View {
  const claims = root.get("claims").list().map(readClaim);
  const statements = claims.filter(({ isErratum }) => !isErratum);
  const errata = claims.filter(({ isErratum }) => isErratum);
  const troubled = statements.filter(({ verdict }) =>
    ["refuted", "inconclusive"].includes(verdict),
  );
  const table1 = root.get("table1").list().map(readEntry);
  const theorem1 = root.get("theorem1").list().map(readPoint);
  const titled = ([titles = [], ...rows]: string[][]): Content => table(titles, rows);
  const lowest = table1.map(({ model, k, lowest, bound }) => ({
    label: `${model}, k = ${k}`,
    ratio: lowest,
    bound,
  }));
  const confirmed = errata.filter(({ verdict }) => verdict === "refuted").length;
  return {
    title: TITLE,
    verdict: read.verdict(root.get("verdict")),
    lead: `${counted(statements.length, "statement")} of “${TITLE}”: ${tally(statements)}. ${confirmed} of ${errata.length} errata are refuted, as expected.`,
    body: [
      section("Statements in doubt", troubled.map(explained)),
      section(
        "Theorem 1: the gap as m grows",
        columns(gapCharts(theorem1)),
        titled(upperBound({ theorem1 })),
      ),
      section(
        TABLE_1,
        ratioChart(
          "table-1",
          lowest,
          "The lowest ratio seen on an auction, against the paper's bound.",
        ),
        titled(lowerBounds({ table1 })),
      ),
      section(
        "Statements",
        note(`${SLACK} The claims of polynomial time are not checked.`),
        table(
          ["claim", "verdict", "statement and scope", "least slack"],
          statements.map(statementRow),
        ),
      ),
      section("Errata, which are expected to be refuted", errata.map(explained)),
    ],
  };
}
