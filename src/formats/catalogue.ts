import { basename } from "node:path";
import { INSTANCE_VERSION } from "../domain/families/instance.js";
import { quote } from "../input/errors.js";
import { pluralize, LIMITS, showCount } from "../input/limits.js";
import { range } from "../math/lists.js";
import { headOf, pastLimit, rowsOf, type Line } from "./lines.js";
import type { ParsedFile } from "./parsed.js";
import { failAt, type TextFile } from "./text.js";

const MOST_ELEMENTS = 12;
/** Every line is a matroid of rank 1, and one of corank 1. Only a short line is read that way. */
const LONGEST_OF_RANK_ONE = 9;
const NO_BASIS = "this is not a matroid: it has no basis";

interface MatroidSize {
  readonly n: number;
  readonly r: number;
  /** The r-subsets as bitmasks, in ascending order. */
  readonly subsets: readonly number[];
}

/** Whether some line has only `*` and `0`. Other formats have lines of zeros, so those count only alone. */
export function looksLikeCatalogue(file: TextFile): boolean {
  const head = headOf(file, /^\s*#/);
  const isZeros = head.length > 0 && head.every(({ text }) => /^\s*0+\s*$/.test(text));
  return isZeros || /^[^\S\n]*0*\*[*0]*[^\S\n]*$/m.test(file.text);
}

/** Reads one matroid a line: `*` for each r-subset that is a basis, and `0` for each other. */
export function readCatalogue(file: TextFile): ParsedFile {
  const lines = rowsOf(file, undefined, LIMITS.catalogueLines).map(({ text, line }) => ({
    text: text.trim(),
    line,
  }));
  const rows = lines.filter(({ text }) => !text.startsWith("#"));
  if (rows.length === 0) failAt(file, 1, "the catalogue has no matroids");
  let listed = 0;
  for (const { text, line } of rows) {
    const stray = /[^*0]/u.exec(text);
    if (stray)
      failAt(file, line, `expected "*" or "0" in a matroid's line, not ${quote(stray[0])}`);
    listed += text.replaceAll("0", "").length;
    if (listed > LIMITS.catalogueBases)
      pastLimit(file, line, "the bases of all lines", LIMITS.catalogueBases);
  }
  const size = statedSize(file, lines) ?? inferredSize(file, rows);
  const instances = rows.map((row) => {
    const fault = faultIn(row, size);
    if (fault) failAt(file, row.line, fault);
    const bases = basesIn(row, size);
    const used = bases.reduce((union, basis) => union | basis);
    const loops = elementsOf(2 ** size.n - 1 - used).map(String);
    const maximal = bases.map((basis) => elementsOf(basis).map(String));
    const system = { type: "explicit", maximal, ...(loops.length > 0 && { loops }) };
    return { line: row.line, json: { version: INSTANCE_VERSION, system } };
  });
  const summary = `a matroid catalogue, ${pluralize(rows.length, "matroid")} of ${showSize(size)}`;
  return { instances, summary };
}

function elementsOf(mask: number): number[] {
  return range(MOST_ELEMENTS).filter((element) => (mask >> element) & 1);
}

function matroidSize(n: number, r: number): MatroidSize {
  return { n, r, subsets: range(2 ** n).filter((mask) => elementsOf(mask).length === r) };
}

function basesIn({ text }: Line, { subsets }: MatroidSize): number[] {
  return subsets.filter((_, i) => text[i] === "*");
}

const showSize = ({ n, r }: MatroidSize): string => `rank ${r} on ${n} elements`;
const sizeTag = ({ n, r }: MatroidSize): string =>
  `n${`${n}`.padStart(2, "0")}r${`${r}`.padStart(2, "0")}`;

/** From a comment such as `# n07r03`, or else from the file's name. */
function statedSize(file: TextFile, lines: readonly Line[]): MatroidSize | undefined {
  const comments = lines.filter(({ text }) => text.startsWith("#"));
  for (const { text, line } of [...comments, { text: basename(file.name), line: 1 }]) {
    const match = /(?<![a-z])n(\d+)r(\d+)/i.exec(text);
    if (!match) continue;
    const [n, r] = [Number(match[1]), Number(match[2])];
    if (r <= n && n <= MOST_ELEMENTS) return matroidSize(n, r);
    const rule = `a rank of at most n, and n of at most ${MOST_ELEMENTS}`;
    failAt(file, line, `${quote(match[0])} must give ${rule}`);
  }
  return undefined;
}

/** The one size in which every line is a matroid. */
function inferredSize(file: TextFile, rows: readonly Line[]): MatroidSize {
  const { text, line } = rows[0]!;
  if (!text.includes("*")) failAt(file, line, NO_BASIS);
  const fix = (example: string): string =>
    `state n and r in the file's name, as ${example}.txt, or in a first line "# ${example}"`;
  if (text.length === 1)
    failAt(file, line, `one character does not tell the size; ${fix("n03r03")}`);
  const sizes = range(MOST_ELEMENTS + 1)
    .flatMap((n) => range(n).map((r) => matroidSize(n, r)))
    .filter(({ subsets }) => subsets.length === text.length)
    .filter(({ n }) => n !== text.length || n <= LONGEST_OF_RANK_ONE);
  if (sizes.length === 0) {
    const cause = `${showCount(text.length)} characters are the wrong length for a matroid's line`;
    failAt(file, line, `${cause}; if it is whole, ${fix("n07r03")}`);
  }
  const firstFaults = sizes.map((size) => rows.findIndex((row) => faultIn(row, size)));
  const fitting = sizes.filter((_, i) => firstFaults[i] === -1);
  if (fitting.length > 1) {
    const readings = fitting.map(showSize).join(", or ");
    failAt(file, line, `this is ambiguous: it may be ${readings}; ${fix(sizeTag(fitting[0]!))}`);
  }
  // Where none fits, the one that fits the most lines points to the faulty one.
  return fitting[0] ?? sizes[firstFaults.indexOf(Math.max(...firstFaults))]!;
}

function faultIn(row: Line, size: MatroidSize): string | undefined {
  const found = row.text.length;
  const expected = size.subsets.length;
  if (found !== expected)
    return `the line has ${showCount(found)} characters, but ${showSize(size)} takes ${expected}`;
  const bases = basesIn(row, size);
  if (bases.length === 0) return NO_BASIS;
  const isBasis = new Set(bases);
  const show = (mask: number): string => `{${elementsOf(mask).join(", ")}}`;
  for (const basis of bases) {
    for (const element of elementsOf(basis)) {
      const rest = basis ^ (1 << element);
      let completions = 0;
      for (let bit = 1; bit < 2 ** size.n; bit *= 2)
        if (isBasis.has(rest | bit)) completions |= bit;
      const other = bases.find((candidate) => (candidate & completions) === 0);
      if (other === undefined) continue;
      return `this is not a matroid of ${showSize(size)}: no element of the basis ${show(other)} can replace ${element} in the basis ${show(basis)}`;
    }
  }
  return undefined;
}
