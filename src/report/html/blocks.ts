import { VERDICTS } from "../../laws/verdict.js";
import type { PageLimit } from "../blocks.js";
import { present, type Block, type Blocks, type ListEntry } from "../view.js";
import * as charts from "./charts.js";
import { h, type Content } from "./html.js";
import { showInstance } from "./instance.js";
import { badge, columns, folded, leftOut, note, section, showText, table } from "./parts.js";

const LINES: PageLimit = { most: 200, what: "lines" };

export function showBlocks(blocks: Blocks | undefined): Content {
  return present(blocks).map(showBlock);
}

function showBlock(block: Block): Content {
  switch (block.kind) {
    case "lines": {
      const shown = block.lines.slice(0, LINES.most).map((line) => h`<p>${showText(line)}</p>`);
      return [shown, leftOut(block.lines, LINES)];
    }
    case "table":
      return table(block);
    case "section":
      return section(block.title, showBlocks(block.blocks));
    case "instance":
      return showInstance(block);
    case "figures": {
      const { figures, beside, pageLimit } = block;
      const drawn = figures.slice(0, pageLimit?.most).map((draw) => draw(charts));
      return [
        note(block.note),
        columns(drawn, beside && h`<div>${table(beside)}</div>`),
        leftOut(figures, pageLimit),
      ];
    }
    case "entries": {
      const { entries, open = Infinity, pageLimit } = block;
      const shown = entries.toSorted((a, b) => sortKey(a) - sortKey(b)).slice(0, pageLimit?.most);
      return [shown.map((entry, i) => showEntry(entry, i < open)), leftOut(entries, pageLimit)];
    }
  }
}

function sortKey({ status }: ListEntry): number {
  return status ? VERDICTS.indexOf(status.verdict) : 0;
}

function showEntry({ summary, status, blocks }: ListEntry, isOpen: boolean): Content {
  const beside = status && h` ${badge(status.verdict)} <span class="note">${status.tally}</span>`;
  return folded([showText(summary), beside], showBlocks(blocks), isOpen);
}
