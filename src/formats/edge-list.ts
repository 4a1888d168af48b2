import { quote } from "../input/errors.js";
import { LIMITS } from "../input/limits.js";
import {
  eachRecord,
  eachRow,
  findHeader,
  SEP_LINE,
  statedDelimiter,
  type Row,
} from "./delimited.js";
import { weighEdges, type Edge, type WrittenEdge } from "./graph.js";
import { headOf, pastLimit, rowsOf, wordsOf, wrongCount, type Line } from "./lines.js";
import { firstSpelling, tidyName } from "./names.js";
import type { Notes } from "./notes.js";
import { failAt, type Source } from "./text.js";

const COMMENT = /^\s*[%#]/;
const ROLES = {
  source: [
    /^(?:source|src|from|tail|start|quelle|von|de|(?:node|vertex|knoten|sommet)[1a])(?:node)?(?:id)?$/,
  ],
  target: [
    /^(?:target|dst|dest|destination|to|head|end|ziel|nach|cible|vers|(?:node|vertex|knoten|sommet)[2b])(?:node)?(?:id)?$/,
  ],
  weight: [
    /^(?:weight|gewicht|poids)s?$/,
    /^(?:w|value|cost|length|distance|capacity|count|wert|valeur)$/,
  ],
};

/** Whether most of the first lines have two fields or more. Any other format is tried first. */
export function looksLikeEdgeList(source: Source): boolean {
  const head = headOf(source, COMMENT);
  const pairs = head.filter(({ text }) => /[^\s,;][\s,;]+[^\s,;]/.test(text));
  return pairs.length > 0 && 2 * pairs.length >= head.length;
}

/** Reads `u v` or `u v weight`, with or without a header. KONECT is this, with comments that count. */
export function readEdgeList(source: Source, notes: Notes): Edge[] {
  const lines = rowsOf(source, COMMENT);
  const delimiter = statedDelimiter(lines) ?? delimiterOf(lines.slice(0, 100));
  const edges =
    (delimiter && underHeader(source, lines, delimiter, notes)) ||
    byPosition(source, splitRows(source, lines, delimiter), notes);
  const first = new Map<string, string>();
  for (const { ends, line } of edges) {
    if (ends.includes("")) failAt(source, line, "an edge needs two vertices");
    for (const text of ends) {
      const key = text.toLowerCase();
      if (!first.has(key)) first.set(key, text);
      if (first.get(key) !== text)
        notes.add("kept apart from a vertex whose name differs only in letter case", {
          text,
          line,
        });
    }
  }
  const decimalPoint = delimiter === ";" ? "unknown" : delimiter === "," ? "likely" : "specified";
  return weighEdges(source, asKonect(source, edges), decimalPoint, notes);
}

/** The delimiter of most rows, or undefined for spaces. */
function delimiterOf(head: readonly Line[]): string | undefined {
  const texts = head.map(({ text }) => text.trim().replace(/\s[#{].*/, ""));
  const most = (test: (text: string) => boolean): boolean =>
    2 * texts.filter(test).length > texts.length;
  if (most((text) => /;\s*\S/.test(text))) return ";";
  if (
    most(
      (text) =>
        text.includes("\t") &&
        !/^\d+ +\d+\t|\t\d+ +[\d.]+$(?<!\t.*\t.*)|\t\t/.test(text.slice(0, 500)),
    )
  )
    return "\t";
  // In "a b 1,5" the comma is the weight's.
  return most(
    (text) => text.includes(",") && !/^[^\s,]+\s+[^\s,]+\s+[^\s\p{L}]+(?:\s|$)/u.test(text),
  )
    ? ","
    : undefined;
}

function underHeader(
  source: Source,
  lines: readonly Line[],
  delimiter: string,
  notes: Notes,
): WrittenEdge[] | undefined {
  const header = findHeader(lines.slice(0, 10), ROLES, [delimiter]);
  if (!header) return undefined;
  for (const end of ["source", "target"] as const) {
    if (header.columns[end].length > 0) continue;
    // Of three columns, the first two are the ends whatever they are called.
    if (header.cells.length > 2) return undefined;
    failAt(source, header.line, `the header ${quote(header.text)} has no ${end} column`);
  }
  const spelled = firstSpelling(notes);
  const edges: WrittenEdge[] = [];
  // A third column is the weight, whatever it is called, unless it holds words.
  const third = lines.find(({ line }) => line > header.line)?.text.split(delimiter)[2] ?? "";
  const isThird = header.cells.length === 3 && !Object.values(header.columns).flat().includes(2);
  const guessed = isThird && header.columns.weight.length === 0 && /^[\s"]*[\d.]/.test(third);
  if (guessed) notes.add("read as the weights", { text: header.cells[2]!, line: header.line });
  const columns = guessed ? { ...header.columns, weight: [2] } : header.columns;
  eachRecord(source, lines, { ...header, columns }, notes, (record, { line }) => {
    const weight = columns.weight.length > 0 ? record.weight : undefined;
    const vertex = (text: string): string => spelled(vertexName(text), line);
    edges.push({ ends: [vertex(record.source), vertex(record.target)], weight, line });
  });
  return edges;
}

function splitRows(source: Source, all: readonly Line[], delimiter: string | undefined): Row[] {
  // NetworkX writes an edge's data as a dictionary.
  const gap = delimiter ?? " ";
  const lines = all
    .filter(({ text }) => !SEP_LINE.test(text))
    .map(({ text, line }) => ({
      line,
      text: text
        .replace(/\s#(?:\s.*)?$/, "")
        .replace(/[\s,;]\{(?:['"]weight['"]: ?([^,{}]+))?\}\s*$/, (_, weight = "") => gap + weight),
    }));
  const rows: Row[] = [];
  if (delimiter) eachRow(source, lines, delimiter, (row) => rows.push(row));
  else {
    let count = 0;
    for (const { text, line } of lines) {
      const cells = text.includes('"')
        ? [...text.matchAll(/"([^"]*)"|\S+/g)].map(([word, quoted]) => quoted ?? word)
        : wordsOf(text);
      if ((count += cells.length) > LIMITS.cells)
        pastLimit(source, line, "the cells", LIMITS.cells);
      rows.push({ text, line, cells });
    }
  }
  return rows;
}

function byPosition(source: Source, rows: readonly Row[], notes: Notes): WrittenEdge[] {
  const body = rows.slice(headLength(rows));
  for (const row of rows.slice(0, rows.length - body.length)) {
    const isHeader = row.cells.length > 2 && row.cells.length === body[0]!.cells.length;
    const place = row.cells.findIndex((cell) => ROLES.weight[0]!.test(cell.toLowerCase()));
    if (isHeader && place >= 0 && place !== 2)
      failAt(
        source,
        row.line,
        "the weight must be the third field, or the header source,target,weight",
      );
    notes.add("skipped as a title or a header", row);
  }
  const named = body.filter(({ cells }) => !cells.slice(0, 2).every(isWhole));
  if (named.length === 1 && body.length > 2)
    notes.add(`read as an edge, though no other has a name in it; "#" starts a comment`, named[0]!);
  return body.map((row) => {
    const { cells, line, text } = row;
    const [first, [u = "", v, weight, extra]] = [body[0]!, cells];
    if (v === undefined)
      failAt(source, line, `expected "u v" or "u v weight", found ${quote(text)}`);
    if (cells.length !== first.cells.length) {
      const cause = `${cells.length} fields, but line ${first.line} has ${first.cells.length}`;
      failAt(source, line, `${cause}; write every edge as "u v", or every one as "u v weight"`);
    }
    if (extra !== undefined) notes.add("the fields after the weight were ignored", row);
    return { ends: [vertexName(u), vertexName(v)], weight, line };
  });
}

/** NumPy and pandas write the vertex 12 as 12.0 or 1.200000e+01. */
function vertexName(text: string): string {
  const isFloat = /^\d+\.0$|^\d\.\d{6,}e\+\d\d$/.test(text) && Number.isSafeInteger(Number(text));
  return isFloat ? String(Number(text)) : tidyName(text);
}

const isWhole = (text: string): boolean => /^\d+$/.test(vertexName(text));

/** How many rows at the top are a title or a header. With no header to go by, they must stand out. */
function headLength(rows: readonly Row[]): number {
  const [top, last] = [rows.slice(0, Math.min(5, rows.length - 1)), rows.at(-1)?.cells ?? []];
  const header = top.findIndex(
    ({ cells: [u = "", v = "", weight = ""] }) =>
      (ROLES.source[0]!.test(u.toLowerCase()) && ROLES.target[0]!.test(v.toLowerCase())) ||
      (!isWhole(u) && ROLES.weight[0]!.test(weight.toLowerCase())),
  );
  if (header >= 0) return header + 1;
  const numbered = rows.findIndex(({ cells }) => cells.slice(0, 2).some(isWhole));
  const isNumbered =
    rows.length - numbered > 1 &&
    rows.slice(numbered).every(({ cells }) => cells.slice(0, 2).every(isWhole));
  if (numbered >= 0 && numbered <= top.length && isNumbered) return numbered;
  const isProse = ({ cells }: Row): boolean =>
    cells.length !== last.length &&
    !isWhole(cells[0] ?? "") &&
    (cells.length < 2 || /^\p{L}/u.test(cells[2] ?? ""));
  const first = top.findIndex((row) => !isProse(row));
  return first < 0 ? top.length : first;
}

/** KONECT's first comments give the kind of graph and the number of edges. */
function asKonect(source: Source, edges: WrittenEdge[]): WrittenEdge[] {
  const head = headOf(source);
  const at = head.findIndex(({ text }) => /^\s*%\s*(?:sym|asym|bip)[\s;]+\w+[\s;]*$/i.test(text));
  if (at < 0) return edges;
  const [kind, counts] = [head[at]!, head[at + 1]];
  const declared = /^\s*%\s*(\d+)\s+\d+\s+\d+\s*$/.exec(counts?.text ?? "")?.[1];
  if (declared && Number(declared) !== edges.length)
    wrongCount(source, counts!.line, Number(declared), edges.length, "edges");
  if (!/%\s*bip/i.test(kind.text)) return edges;
  // Each side of a bipartite graph is numbered from 1.
  return edges.map((edge) => ({ ...edge, ends: [`L${edge.ends[0]}`, `R${edge.ends[1]}`] }));
}
