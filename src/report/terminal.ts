import { jsonText } from "../formats/json-text.js";
import { pluralize } from "../input/limits.js";
import { range } from "../math/lists.js";
import { textRenderer, type InstanceBlock, type TableBlock, type Text } from "./blocks.js";
import { columnWidths, plain, table, type Style } from "./table.js";
import { dim, present, type Block, type Blocks, type View } from "./view.js";

/** Turns a view into the printer of a result that the command line takes. */
export function inTerminal<Result>(
  viewOf: (result: Result) => View,
): (result: Result, style: Style) => string[] {
  return (result, style) => {
    const { heading, body, findings = [], closing = [] } = viewOf(result);
    return showBlocks(
      [{ kind: "lines", lines: heading ? [heading] : [] }, ...body, ...findings, ...closing],
      style,
    );
  };
}

/** With a blank line between two blocks. */
export function showBlocks(blocks: Blocks, style: Style): string[] {
  return spaced(present(blocks).map((block) => showBlock(block, style)));
}

function spaced(paragraphs: readonly string[][]): string[] {
  return paragraphs.flatMap((lines) => (lines.length > 0 ? ["", ...lines] : [])).slice(1);
}

function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

function showText(text: Text, style: Style): string[] {
  if (typeof text === "string") return [plain(text)];
  // `plain` escapes line breaks, so the only ones left are those added here.
  const render = textRenderer(plain, (inner, span) => {
    if (span.style === "code") return inner;
    if (span.style === "below") return `\n${style.dim(inner)}`;
    return span.style === "bold" || span.style === "dim"
      ? style[span.style](inner)
      : style.verdict(span.style);
  });
  return render(text).split("\n");
}

function showBlock(block: Block, style: Style, widths?: readonly number[]): string[] {
  const unspaced = (blocks: Blocks, shared?: readonly number[]): string[] =>
    present(blocks).flatMap((inner) => showBlock(inner, style, shared));
  switch (block.kind) {
    case "lines":
      return block.lines.flatMap((line) => showText(line, style));
    case "table":
      return table(cellsOf(block, style), block.numeric, widths);
    case "figures":
      return unspaced([block.beside]);
    case "instance":
      return listInstance(block);
    case "section":
      if (!block.isTitledInTerminal) return showBlocks(block.blocks, style);
      return [style.bold(plain(block.title)), ...unspaced(block.blocks)];
    case "entries": {
      // The tables of all entries share their columns.
      const tables = block.entries
        .flatMap(({ blocks }) => present(blocks))
        .filter((inner) => inner.kind === "table");
      const shared = columnWidths(tables.flatMap((one) => cellsOf(one, style)));
      return spaced(
        block.entries.map(({ summary, blocks }) => [
          ...showText(summary, style),
          ...indented(unspaced(blocks, shared)),
        ]),
      );
    }
  }
}

/** A row whose cells have several lines becomes several rows. */
function cellsOf({ titles, rows, hasDetails }: TableBlock, style: Style): string[][] {
  const titled = titles && rows.length > 0 ? [titles.map(dim), ...rows] : rows;
  return titled.flatMap((row) => {
    const cells = (hasDetails ? row.slice(0, -1) : row).map((cell) => showText(cell, style));
    if (cells.every(({ length }) => length === 1)) return [cells.map((cell) => cell[0]!)];
    const height = Math.max(...cells.map(({ length }) => length));
    return range(height).map((line) => cells.map((cell) => cell[line] ?? ""));
  });
}

function listInstance({ instance, listing }: InstanceBlock): string[] {
  if (!listing) return [];
  const { label, mostLines = Infinity } = listing;
  const json = jsonText(instance).trimEnd().split("\n").map(plain);
  const shown =
    json.length <= mostLines ? json : [`(${pluralize(json.length, "line")}, in the saved file)`];
  return label ? [label, ...indented(shown)] : shown;
}
