import { pluralize } from "../../input/limits.js";
import { isPass } from "../../laws/verdict.js";
import type { PageLimit } from "../../report/blocks.js";
import { showBlocks } from "../../report/html/blocks.js";
import { clipped, h, type Content, type Html } from "../../report/html/html.js";
import {
  leftOut,
  note,
  prose,
  section,
  showText,
  SIGNS,
  table,
  tableOfCells,
} from "../../report/html/parts.js";
import { STYLE } from "../../report/html/style.js";
import { badge, below } from "../../report/view.js";
import { worstFirst } from "../../report/wording.js";
import type { AnyResult, ResultFacts } from "./any-result.js";
import { headlineOf, overallHeadline, type Headline } from "./headline.js";
import { viewOf } from "./kinds.js";

const WARNINGS: PageLimit = { most: 20, what: "warnings" };

/** A second guard beside the escaping: the browser may run no script and fetch nothing. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

interface Article {
  readonly command: string;
  readonly title: string;
  readonly lead: string;
  readonly headline: Headline;
  /** How the run was made. */
  readonly facts: string;
  readonly body: Content;
}

export function article(result: AnyResult & ResultFacts): Article {
  const view = viewOf(result);
  const { command, seed, alpha, seconds, stopped } = result;
  const facts = [
    `prophet-check ${command}`,
    seed !== undefined && `seed ${seed}`,
    alpha !== undefined && `alpha ${alpha.toExponential()}`,
    seconds !== undefined && `${seconds.toFixed(1)} s`,
    stopped && `cut short by ${stopped === "time" ? "the time limit" : "a signal"}`,
  ];
  const premises = worstFirst(result.premises).map(({ id, verdict, note }) => [
    id,
    badge(verdict),
    note,
  ]);
  return {
    command,
    title: view.title,
    lead: view.lead,
    headline: headlineOf(result, view),
    facts: facts.filter(Boolean).join(" · "),
    body: [
      warningsOf(result),
      note(view.note && showText(view.note)),
      showBlocks(view.findings),
      showBlocks(view.body),
      section(
        "What this rests on",
        table({ titles: ["premise", "verdict", "evidence"], rows: premises }),
      ),
    ],
  };
}

/** A failed premise undermines a result as much as any warning, so it is shown as one. */
function warningsOf({ premises, warnings = [] }: ResultFacts): Content {
  const failed = worstFirst(premises)
    .filter(({ verdict }) => !isPass(verdict))
    .map(({ id, verdict, note }) => `the premise ${id} is ${verdict}${note ? `: ${note}` : ""}`);
  const all = [...failed, ...warnings];
  const shown = all
    .slice(0, WARNINGS.most)
    .map((text) => h`<p><b>Warning:</b> ${showText(text)}</p>`);
  return all.length > 0 && h`<aside class="warnings">${shown}${leftOut(all, WARNINGS)}</aside>\n`;
}

function header({ tone, words, meaning }: Headline, lead: string, facts: string): Html {
  const heading = `${tone ? `${SIGNS[tone]} ` : ""}${words[0]!.toUpperCase()}${words.slice(1)}`;
  return h`<header class="${tone}"><h1>${heading}</h1><p class="lead">${showText(lead)}</p><p class="note">${meaning}<br>${showText(facts)}</p></header>\n`;
}

/** One page that needs no other file. */
export function page(articles: readonly Article[]): string {
  const overall = overallHeadline(articles.map(({ headline }) => headline));
  const only = articles.length === 1 ? articles[0] : undefined;
  const many = pluralize(articles.length, "result");
  const index = articles.map(({ command, headline, lead }, i) => [
    h`<a href="#result-${i + 1}">${command}</a>`,
    showText(
      headline.verdict ? [badge(headline.verdict), below(headline.limit)] : "no claim tested",
    ),
    prose(lead),
  ]);
  const overview = !only && [
    header(overall, overall.lead, "prophet-check report"),
    section("Results", tableOfCells(["command", "verdict", "finding"], index)),
  ];
  const results = articles.map(
    ({ headline, lead, facts, body }, i) =>
      h`<article id="result-${i + 1}">${header(headline, lead, facts)}${body}</article>\n`,
  );
  return h`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${(only?.headline ?? overall).words}: ${clipped(only?.title ?? many, 100)} · prophet-check</title>
<style>${STYLE}</style>
</head>
<body>
<main>${overview}${results}</main>
<footer>Made by prophet-check. This page needs no network and no other file.</footer>
</body>
</html>
`.text;
}
