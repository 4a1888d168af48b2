import type { Field } from "../input/field.js";
import { worst, type Verdict } from "../laws/verdict.js";
import { counted } from "../report/terminal.js";
import { clipped, h, type Content, type Html } from "./html.js";
import { huntView } from "./hunt.js";
import { paperView } from "./paper.js";
import { badge, prose, section, SIGNS, table, type View } from "./parts.js";
import { ratioView } from "./ratio.js";
import * as read from "./read.js";
import { STYLE } from "./style.js";
import { mutantsView, optView, synthView } from "./tables.js";
import { verifyView } from "./verify.js";

const VIEWS = {
  verify: verifyView,
  replay: verifyView,
  ratio: ratioView,
  hunt: huntView,
  paper: paperView,
  opt: optView,
  synth: synthView,
  mutants: mutantsView,
};

const MEANINGS: Readonly<Record<Verdict, string>> = {
  proved: "Every case in the stated scope was checked, in exact arithmetic.",
  supported: "Nothing was found against it, which is no proof.",
  refuted: "There is a counterexample: exact, or from samples with error at most alpha.",
  inconclusive: "Something was left unsettled, which does not mean that it is wrong.",
};

/** A second guard beside the escaping: the browser may run no script and fetch nothing. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

interface Article extends View {
  readonly command: string;
  /** How the run was made. */
  readonly facts: string;
}

/** Reads and renders one result. What is wrong with it is thrown as a `FieldError`. */
export function article(root: Field): Article {
  const command = root.get("command").oneOf(Object.keys(VIEWS) as (keyof typeof VIEWS)[]);
  const fact = (key: string, show: (field: Field) => string): string[] =>
    read.optional(root.get(key), (field) => [show(field)]) ?? [];
  const facts = [
    `prophet-check ${command}`,
    ...fact(
      "shard",
      (shard) =>
        `only shard ${read.count(shard.get("index"))} of ${read.count(shard.get("count"))}`,
    ),
    ...fact("seed", (seed) => `seed ${read.text(seed)}`),
    ...fact("alpha", (alpha) => `alpha ${read.real(alpha).toExponential()}`),
    ...fact("seconds", (seconds) => `${read.real(seconds).toFixed(1)} s`),
  ];
  return { ...VIEWS[command](root), command, facts: facts.join(" · ") };
}

function header(verdict: Verdict | undefined, lead: string, facts: Content): Html {
  const word = verdict
    ? `${SIGNS[verdict]} ${verdict[0]!.toUpperCase()}${verdict.slice(1)}`
    : "Measured";
  const meaning = verdict ? MEANINGS[verdict] : "No claim was tested, so there is no verdict.";
  return h`<header class="${verdict}"><h1>${word}</h1><p class="lead">${lead}</p><p class="note">${meaning}<br>${facts}</p></header>\n`;
}

/** One page that needs no other file. Several results are led by the worst of their verdicts. */
export function page(articles: readonly Article[]): string {
  const verdicts = articles.flatMap(({ verdict }) => verdict ?? []);
  const overall = verdicts.length > 0 ? worst(verdicts) : undefined;
  const only = articles.length === 1 ? articles[0] : undefined;
  const many = counted(articles.length, "result");
  const index = articles.map(({ command, verdict, lead }, i) => [
    h`<a href="#result-${i + 1}">${command}</a>`,
    badge(verdict),
    prose(lead),
  ]);
  const overview = !only && [
    header(
      overall,
      `${many}${overall ? ", of which this is the worst verdict" : ""}.`,
      "prophet-check report",
    ),
    section("Results", table(["command", "verdict", "finding"], index)),
  ];
  const results = articles.map(
    ({ verdict, lead, facts, body }, i) =>
      h`<article id="result-${i + 1}">${header(verdict, lead, facts)}${body}</article>\n`,
  );
  return h`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${overall ?? "measured"}: ${clipped(only?.title ?? many, 100)} · prophet-check</title>
<style>${STYLE}</style>
</head>
<body>
<main>${overview}${results}</main>
<footer>Made by prophet-check. This page needs no network and no other file.</footer>
</body>
</html>
`.text;
}
