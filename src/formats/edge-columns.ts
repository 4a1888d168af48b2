import { quote } from "../input/errors.js";
import { range } from "../math/lists.js";
import { chosenColumn, headingOf, type TableRow } from "./delimited.js";
import { isNumeric } from "./edge-rows.js";
import type { Notes } from "./notes.js";
import type { FileOptions } from "./reading.js";
import { failAt, type TextFile } from "./text.js";

export const SOURCE =
  /^(?:source|src|from|tail|start|origin|quelle|von|de|(?:node|vertex|knoten|sommet)[1a])(?:node)?(?:id)?$/;
export const TARGET =
  /^(?:target|tgt|dst|dest|destination|to|head|end|ziel|nach|cible|vers|(?:node|vertex|knoten|sommet)[2b])(?:node)?(?:id)?$/;
export const WEIGHT = /^(?:edge)?(?:weight|gewicht|poids)s?$/;
const LIKE_WEIGHT = /^(?:w|value|cost|length|distance|capacity|count|wert|valeur)$/;
const TIME = /^(?:unix)?(?:timestamp|ts|date|datetime|epoch)$/;
/** networkx writes a `key` that numbers parallel edges. */
const IDENTIFIER = /^(?:edge)?(?:key|id|index)$/;
const IGNORED_COLUMN = "an extra column was ignored; --weights chooses the column of the weights";

/** Where an edge's parts are in a row, from 0. */
export interface EdgeColumns {
  readonly ends: readonly [number, number];
  readonly weight?: number;
  /** The header's cells, each above its column. */
  readonly headings?: readonly string[];
}

/** The columns of an edge list, with what its header calls them. */
interface Layout {
  readonly file: TextFile;
  readonly line: number;
  readonly body: readonly TableRow[];
  readonly headings?: readonly string[];
  /** Each column's heading as `headingOf` gives it, or "" without a header. */
  readonly keys: readonly string[];
}

/** The columns of the rows `body`, by their header where they have one. */
export function edgeColumns(
  file: TextFile,
  header: TableRow | undefined,
  body: readonly TableRow[],
  { weights }: FileOptions,
  notes: Notes,
): EdgeColumns {
  const { line, cells, text } = header ?? body[0]!;
  const hasRowNames = startsWithRowNames(header, body);
  if (hasRowNames) notes.add("the first field of each row was taken for its name", body[0]!);
  const headings = header && alignedHeadings(header, body[0]!, hasRowNames);
  const keys = headings?.map(headingOf) ?? cells.map(() => "");
  const layout = { file, line, body, headings, keys };

  const isChosen = weights !== undefined && weights !== "none";
  const named = isChosen
    ? chosenColumn(file, line, headings ?? keys, weights)
    : columnNamed(layout, WEIGHT, "weight", weights === "none");
  const hasIndex = hasRowNames || startsWithIndex(layout);
  const free = range(keys.length).filter((i) => i !== named && !(i === 0 && hasIndex));
  const [u, v] = endColumns(layout, free);
  if (u === undefined || v === undefined || u === named || v === named) {
    if (isChosen) failAt(file, line, "--weights names a column that holds vertices");
    const missing = keys.some((key) => TARGET.test(key)) ? "source" : "target";
    if (header) failAt(file, line, `the header ${quote(text)} has no ${missing} column`);
    return { ends: [0, 1] };
  }
  const ends = [u, v] as const;
  if (weights !== undefined) return { ends, weight: isChosen ? named : undefined, headings };

  const left = free.filter((i) => i !== u && i !== v);
  const weight = named ?? (headings ? guessedWeight(layout, ends, left, notes) : left[0]);
  const ignored = left.filter((i) => i !== weight);
  if (headings) for (const i of ignored) notes.add(IGNORED_COLUMN, { text: headings[i]!, line });
  else if (ignored.length > 0) notes.add("the fields after the weight were ignored", body[0]!);
  return { ends, weight, headings };
}

function columnNamed(
  { file, line, headings, keys }: Layout,
  pattern: RegExp,
  role: string,
  allowsTie = false,
): number | undefined {
  const places = range(keys.length).filter((i) => pattern.test(keys[i]!));
  if (places.length < 2 || allowsTie) return places[0];
  const names = places.slice(0, 2).map((i) => quote(headings![i]!));
  const fix = role === "weight" ? "choose one with --weights" : "rename one";
  return failAt(file, line, `${names.join(" and ")} could each be the ${role}; ${fix}`);
}

/** The source and the target, or else the first two columns that are not named as something else. */
function endColumns(layout: Layout, free: readonly number[]): readonly number[] {
  const source = columnNamed(layout, SOURCE, "source");
  const target = columnNamed(layout, TARGET, "target");
  if (source !== undefined && target !== undefined) return [source, target];
  const others = free.filter(
    (i) => ![TIME, LIKE_WEIGHT].some((role) => role.test(layout.keys[i]!)),
  );
  return others.length < 2 ? free : others;
}

/** Where no column is called "weight": the numbers after the ends, or a column such as "cost". */
function guessedWeight(
  layout: Layout,
  [u, v]: EdgeColumns["ends"],
  left: readonly number[],
  notes: Notes,
): number | undefined {
  const { keys, body, headings, line } = layout;
  const next = Math.max(u, v) + 1;
  const isUsable =
    left.includes(next) &&
    !TIME.test(keys[next]!) &&
    !IDENTIFIER.test(keys[next]!) &&
    body.some(({ cells }) => isNumeric(cells[next] ?? ""));
  // In a wide table with a source and a target, the order of the columns says nothing.
  const isByPlace =
    isUsable && !(SOURCE.test(keys[u]!) && TARGET.test(keys[v]!) && left.length > 1);
  if (!isByPlace)
    return left.some((i) => LIKE_WEIGHT.test(keys[i]!))
      ? columnNamed(layout, LIKE_WEIGHT, "weight")
      : undefined;
  if (!LIKE_WEIGHT.test(keys[next]!))
    notes.add("read as the weights", { text: headings![next]!, line });
  return next;
}

/** "from to" above weighted edges leaves the weight without a heading. */
function alignedHeadings(
  { cells }: TableRow,
  edge: TableRow,
  hasRowNames: boolean,
): readonly string[] {
  if (hasRowNames) return ["", ...cells];
  const isSpaced = !/[,;]/.test(edge.text);
  return isSpaced && cells.length === 2 && edge.cells.length === 3 ? [...cells, "column 3"] : cells;
}

/** A first column that numbers the rows under a heading of its own, or under an empty one. */
function startsWithIndex({ headings, keys, body }: Layout): boolean {
  if (!headings || keys.length < 3) return false;
  if (headings[0] === "" || keys[0] === "unnamed0") return true;
  // In "id,parent,weight" and "row,column,value" the first column is an end.
  return keys.length > 3 && /^(?:id|index|rowid|edge|edgeid)$/.test(keys[0]!) && areDistinct(body);
}

function areDistinct(rows: readonly TableRow[]): boolean {
  return new Set(rows.map(({ cells }) => cells[0])).size === rows.length;
}

/** R and pandas start each row with its name or number, and may give that column no heading. */
function startsWithRowNames(header: TableRow | undefined, body: readonly TableRow[]): boolean {
  const width = body[0]!.cells.length;
  if (width < 3 || (header && header.cells.length !== width - 1)) return false;
  const start = Number(body[0]!.cells[0]);
  const isCounting = start <= 1 && body.every(({ cells }, i) => cells[0] === `${start + i}`);
  // R quotes the names of rows, even where it leaves the numbers beside them bare.
  const isQuoted = body.every(({ text }) => /^\s*"[^"]+"/.test(text));
  const isOnlyQuoted = isQuoted && !/^\s*"[^"]+"\W"/.test(body[0]!.text);
  if (!header) return isCounting && (isOnlyQuoted || (isQuoted && !isNumeric(body[0]!.cells[2]!)));
  // Its header is quoted too. One that was typed may just lack the weight's heading.
  return isCounting || (isQuoted && header.text.trim().startsWith('"') && areDistinct(body));
}

/** Whether two headings, such as "worker" and "job", may stand for two kinds of vertex. */
export function suggestTwoSides(first: string, second: string): boolean {
  if (SOURCE.test(headingOf(first)) && TARGET.test(headingOf(second))) return false;
  const stem = (heading: string): string =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d]/gu, "")
      .replace(/(?:\d+|[abijuvxy])$/, "");
  return stem(first) !== stem(second);
}
