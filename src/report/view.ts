import type { Verdict } from "../laws/verdict.js";
import type { InstanceBlock, PageLimit, Span, TableBlock, Text } from "./blocks.js";
import type * as Charts from "./html/charts.js";
import type { Content } from "./html/html.js";

/** What is shown of one result, for every renderer. It holds no markup: each renderer escapes all text. */
export interface View {
  /** What the result is about, for a page's title. */
  readonly title: string;
  /** The finding in a sentence, with which a page or a Markdown file opens. */
  readonly lead: string;
  /** Follows the lead on a page. */
  readonly note?: string;
  /** What a pass is confined to, such as "on one saved case". It goes in a page's heading. */
  readonly limit?: string;
  /** What a pass does not say. It goes under that heading. */
  readonly caveat?: string;
  /** The first line in a terminal. */
  readonly heading?: Text;
  /** What the reader must not miss: first in a document, and last in a terminal. */
  readonly findings?: Blocks;
  readonly body: Blocks;
  /** The end of a terminal's output, with the verdict on its last line. */
  readonly closing?: Blocks;
}

export type Blocks = readonly (Block | false | undefined)[];
export type Block = LinesBlock | TableBlock | Section | EntryList | InstanceBlock | FigureRow;

interface LinesBlock {
  readonly kind: "lines";
  readonly lines: readonly Text[];
}

interface Section {
  readonly kind: "section";
  readonly title: string;
  readonly blocks: Blocks;
  /** Most results are too short to need titles in a terminal. */
  readonly isTitledInTerminal?: boolean;
}

/** Like things, each under a summary line. A page folds them. */
interface EntryList {
  readonly kind: "entries";
  readonly entries: readonly ListEntry[];
  /** How many a page unfolds. All by default. */
  readonly open?: number;
  readonly pageLimit?: PageLimit;
}

export interface ListEntry {
  readonly summary: Text;
  readonly blocks: Blocks;
  /** A page shows it beside the summary, and lists the worst first. */
  readonly status?: { readonly verdict: Verdict; readonly tally: string };
}

/** Figures side by side. Only a page has them, but every renderer shows the table `beside`. */
interface FigureRow {
  readonly kind: "figures";
  /** The page hands in the charts, since their library is slow to load. */
  readonly figures: readonly ((charts: typeof Charts) => Content)[];
  readonly note?: string;
  readonly beside?: TableBlock;
  readonly pageLimit?: PageLimit;
}

export const bold = (text: Text): Span => ({ style: "bold", text });
export const dim = (text: Text): Span => ({ style: "dim", text });
export const code = (text: Text): Span => ({ style: "code", text });
export const below = (text: Text): Text => text && { style: "below", text };
export const badge = (verdict?: Verdict): Text => verdict && { style: verdict, text: verdict };

export function lines(all: readonly Text[]): Block {
  return { kind: "lines", lines: all.filter(Boolean) };
}

export function table(
  titles: TableBlock["titles"],
  rows: TableBlock["rows"],
  layout: Pick<TableBlock, "numeric" | "hasDetails"> = {},
): TableBlock {
  return { kind: "table", titles, rows, ...layout };
}

export function section(title: string, ...blocks: Blocks): Section {
  return { kind: "section", title, blocks };
}

export function figures(
  all: FigureRow["figures"],
  more: Omit<FigureRow, "kind" | "figures"> = {},
): Block {
  return { kind: "figures", figures: all, ...more };
}

export function present(blocks: Blocks = []): Block[] {
  return blocks.flatMap((block) => block || []);
}
