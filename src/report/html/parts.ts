import { showCount } from "../../input/limits.js";
import type { Verdict } from "../../laws/verdict.js";
import { textRenderer, type PageLimit, type TableBlock, type Text } from "../blocks.js";
import { clipped, h, Html, markup, type Content } from "./html.js";

/** Colour alone would not tell verdicts apart for every reader, or on paper. */
export const SIGNS: Readonly<Record<Verdict, string>> = {
  proved: "✓",
  supported: "●",
  inconclusive: "?",
  refuted: "✕",
};

const ROWS: PageLimit = { most: 200, what: "rows" };
const LONGEST_TEXT = 1_500;
/** A longer cell may wrap. */
const LONGEST_UNBROKEN = 24;

export function badge(verdict: Verdict): Html {
  return h`<span class="badge ${verdict}">${SIGNS[verdict]} ${verdict}</span>`;
}

const unstyled = textRenderer(String, (inner) => inner);
const styled = textRenderer(
  (text) => markup(clipped(text, LONGEST_TEXT)),
  (inner, { style, text, tooltip }) => {
    if (style === "bold") return `<b>${inner}</b>`;
    if (style === "code") return `<code>${inner}</code>`;
    if (style === "dim") return `<span class="note">${inner}</span>`;
    if (style === "below") return `<div class="note">${inner}</div>`;
    if (text === style) return badge(style).text;
    return h`<span class="premise ${style}" title="${tooltip}">${SIGNS[style]} ${new Html(inner)}</span>`
      .text;
  },
);

export function showText(text: Text): Html {
  return new Html(styled(text));
}

export function note(content: Content): Content {
  return content ? h`<p class="note">${content}</p>` : undefined;
}

export function leftOut(all: readonly unknown[], limit: PageLimit | undefined): Content {
  if (!limit || all.length <= limit.most) return undefined;
  return note(`${showCount(all.length - limit.most)} more ${limit.what} are in the JSON result.`);
}

/** Running text in a cell, which may wrap where other cells do not. */
export function prose(text: Text, isNarrow = false): Html {
  if (unstyled(text).length <= LONGEST_UNBROKEN) return showText(text);
  return h`<div class="prose${isNarrow && " narrow"}">${showText(text)}</div>`;
}

/** A table, without the columns that hold nothing. */
export function table({ titles, rows, hasDetails }: Omit<TableBlock, "kind">): Content {
  if (rows.length === 0) return undefined;
  const shown = rows.slice(0, ROWS.most);
  const used = [...shown[0]!.keys()].filter((i) => shown.some((row) => unstyled(row[i]) !== ""));
  const cells = shown.map((row) =>
    used.map((i) => prose(row[i], hasDetails && i === row.length - 1)),
  );
  return [tableOfCells(titles && used.map((i) => titles[i]!), cells), leftOut(rows, ROWS)];
}

export function tableOfCells(
  titles: readonly string[] | undefined,
  rows: readonly Content[][],
): Html {
  const head =
    titles && h`<thead><tr>${titles.map((title) => h`<th scope="col">${title}</th>`)}</tr></thead>`;
  const body = rows.map((row) => h`<tr>${row.map((cell) => h`<td>${cell}</td>`)}</tr>\n`);
  return h`<div class="scroll"><table>${head}<tbody>${body}</tbody></table></div>`;
}

export function section(title: string, ...content: Content[]): Content {
  const body = h`${content}`;
  return body.text !== "" && h`<section><h2>${title}</h2>${body}</section>\n`;
}

export function folded(summary: Content, content: Content, isOpen = false): Html {
  return h`<details${isOpen && " open"}><summary>${summary}</summary>${content}</details>\n`;
}

/** Side by side where there is room. */
export function columns(...content: Content[]): Content {
  const body = h`${content}`;
  return body.text !== "" && h`<div class="columns">${body}</div>`;
}
