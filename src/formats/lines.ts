import { InputError, PlacedError, quote } from "../input/errors.js";
import { LIMITS, pastLimitMessage, showCount } from "../input/limits.js";
import { failAt, type TextFile } from "./text.js";

/** A line or a cell, with the number of its line. */
export interface Line {
  readonly text: string;
  readonly line: number;
}

/** How far down a header is looked for, in lines that hold something. */
const HEAD_LINES = 100;

/**
 * The lines that hold something, one at a time, so that a limit is met before memory is spent.
 * Separators alone are how a spreadsheet saves an empty row.
 */
export function* linesOf(file: TextFile): Generator<Line> {
  const { text } = file;
  const content = /[^\s,;]/g;
  let start = 0;
  let line = 1;
  while (content.test(text)) {
    for (let at = start; at < content.lastIndex; at++) {
      if (text.charCodeAt(at) !== 10) continue;
      start = at + 1;
      line++;
    }
    const next = text.indexOf("\n", start);
    const end = next < 0 ? text.length : next;
    if (end - start > LIMITS.line) pastLimit(file, line, "a line's characters", LIMITS.line);
    yield { text: text.slice(start, end), line };
    start = end;
    content.lastIndex = end;
  }
}

/** The lines that are not comments, refused once there are more than `most`. */
export function* limitedRows(
  file: TextFile,
  comment?: RegExp,
  most: number = LIMITS.rows,
): Generator<Line> {
  let count = 0;
  for (const row of linesOf(file)) {
    if (comment?.test(row.text)) continue;
    count++;
    if (count > most) pastLimit(file, row.line, "the rows", most);
    yield row;
  }
}

export function rowsOf(file: TextFile, comment?: RegExp, most?: number): Line[] {
  return [...limitedRows(file, comment, most)];
}

/** The first lines, for telling formats apart. */
export function headOf(file: TextFile, comment?: RegExp): Line[] {
  const head: Line[] = [];
  for (const row of linesOf(file)) {
    if (!comment?.test(row.text)) head.push(row);
    if (head.length === HEAD_LINES) break;
  }
  return head;
}

/** Words between spaces or semicolons. A currency sign or a group of digits stays with its number. */
export function wordsOf(text: string): string[] {
  const trimmed = text.trim();
  if (/^[!-:<-~]+(?: [!-:<-~]+)*$/.test(trimmed) && !trimmed.includes("$"))
    return trimmed.split(" ");
  // Text that was pasted from a web page may have no other spaces than no-break ones.
  const joined = /[ \t;]/.test(trimmed)
    ? trimmed.replace(/(?<=\d)[\u00a0\u2009\u202f](?=\d{3}(?!\d))/g, "'")
    : trimmed;
  return joined
    .replace(/(?<=\d)\s(?=\p{Sc}(?!\d))/gu, "")
    .split(/[\s;]+/)
    .filter(Boolean);
}

export function pastLimit(file: TextFile, line: number, what: string, most: number): never {
  return failAt(file, line, pastLimitMessage(what, most));
}

/** Reads the number of a vertex, a row or a column, which counts from 1. */
export function readIndex(
  file: TextFile,
  { text, line }: Line,
  what: string,
  most: number,
): number {
  const index = Number(text);
  if (/^\d+$/.test(text) && index >= 1 && index <= most) return index;
  return failAt(file, line, `expected a ${what} from 1 to ${most}, found ${quote(text)}`);
}

/** Runs `read`, and adds the file and the line to what it finds wrong. */
export function atLine<T>(file: TextFile, line: number, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof PlacedError) throw error;
    return failAt(file, line, error.message);
  }
}

/** Refuses a file whose header declares another count. Too few suggests a truncated file. */
export function wrongCount(
  file: TextFile,
  line: number,
  declared: number,
  found: number,
  what: string,
): never {
  const hint = found < declared ? "; it may be truncated" : "";
  const cause = `the header declares ${showCount(declared)} ${what}, but the file has ${showCount(found)}`;
  return failAt(file, line, cause + hint);
}
