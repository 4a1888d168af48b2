import { quote } from "../input/errors.js";
import { LIMITS } from "../input/limits.js";
import { digitsAdded, parseNumber } from "../input/numbers.js";
import type { Fraction } from "../math/fraction.js";
import { atLine, pastLimit, type Line } from "./lines.js";
import type { Notes } from "./notes.js";
import { failAt, type TextFile } from "./text.js";

/** What the format says of 1.234, where nothing in the column settles it. */
export type DecimalPoint = "specified" | "likely" | "unknown";

const UNIT = String.raw`[A-Z]{0,2}\p{Sc}|EUR|USD|GBP|CHF|JPY|CNY|CAD|AUD|INR|SEK|NOK|DKK|PLN`;
const CURRENCY = new RegExp(String.raw`^([+-]?)(${UNIT})\s?|\s?(${UNIT})$`, "iu");
const numberPattern = (group: string, mark: string): RegExp =>
  new RegExp(
    String.raw`^([+-]?)(\d*|[1-9]\d{0,2}(?:${group}\d{3})+|[1-9]\d?(?:${group}\d\d)+${group}\d{3}|[1-9]\d{0,2}(?:[\s'’]\d{3})+)(?:${mark}(\d*))?(e[+-]?\d+)?$`,
    "i",
  );
const POINT = numberPattern(",", "\\.");
const COMMA = numberPattern("\\.", ",");

/** As programs write numbers. A column of these needs no trial of each spelling. */
const PLAIN = /^-?\d{1,40}(?:\.\d{1,40})?(?:e[+-]?\d\d?)?$/i;
const UNAMBIGUOUS = /^-?\d{1,40}(?:\.(?:\d\d?|\d{4,40}))?(?:e[+-]?\d\d?)?$/i;

/** A cell's plain form under each decimal mark that can read it. */
interface Spellings {
  readonly cell: Line;
  readonly currency?: string;
  readonly point?: string;
  readonly comma?: string;
}

/** Reads numbers as spreadsheets show them. The column as a whole settles what 1.234 means. */
export function readNumbers(
  file: TextFile,
  cells: readonly Line[],
  decimalPoint: DecimalPoint,
  notes: Notes,
): Fraction[] {
  const plain = decimalPoint === "specified" ? PLAIN : UNAMBIGUOUS;
  if (cells.every(({ text }) => plain.test(text)))
    return cells.map(({ text }) => parseNumber(text));
  const distinct = new Map<string, Spellings>();
  let digits = 0;
  for (const cell of cells) {
    if (!distinct.has(cell.text)) distinct.set(cell.text, spellingsOf(cell));
    digits += digitsAdded(cell.text);
    if (digits > LIMITS.allDigits)
      pastLimit(file, cell.line, "the digits that exponents stand for", LIMITS.allDigits);
  }
  const all = [...distinct.values()];
  const priced = all.filter(({ currency }) => currency);
  const foreign = priced.find(({ currency }) => currency !== priced[0]!.currency);
  if (foreign) {
    const cause = `${quote(foreign.cell.text)} is in another currency than ${quoteWithLine(priced[0]!)}`;
    failAt(file, foreign.cell.line, `${cause}; use one currency, written one way`);
  }
  const mark = decimalMark(file, all, decimalPoint, notes);
  const values = new Map<string, Fraction>();
  for (const spellings of all) {
    const { text, line } = spellings.cell;
    const chosen = spellings[mark] ?? spellings.point ?? spellings.comma ?? text;
    values.set(
      text,
      atLine(file, line, () => parseNumber(chosen)),
    );
  }
  return cells.map(({ text }) => values.get(text)!);
}

function spellingsOf(cell: Line): Spellings {
  if (cell.text.length > LIMITS.digits) return { cell };
  const signed = cell.text
    .trim()
    .replace(/^[−–]/, "-")
    .replace(/^\((.*)\)$/, "-$1");
  const [, , before, after] = CURRENCY.exec(signed) ?? [];
  // "12,-" is a round price, and "1D3" is Fortran's exponent.
  const bare = signed
    .replace(CURRENCY, "$1")
    .replace(/(?<=\d[.,])[-–]{1,2}$/, "")
    .replace(/(?<=[\d.])d(?=[+-]?\d+$)/i, "e");
  const plainForm = (form: RegExp): string | undefined => {
    const [, sign, whole = "", decimals = "", exponent = ""] = form.exec(bare) ?? [];
    if (whole + decimals === "" || (exponent && /\D/.test(whole))) return undefined;
    return `${sign}${whole.replace(/\D/g, "")}${decimals && `.${decimals}`}${exponent}`;
  };
  const currency = (before ?? after)?.toUpperCase();
  return { cell, currency, point: plainForm(POINT), comma: plainForm(COMMA) };
}

function quoteWithLine({ cell }: Spellings): string {
  return `${quote(cell.text)} on line ${cell.line}`;
}

function decimalMark(
  file: TextFile,
  all: readonly Spellings[],
  decimalPoint: DecimalPoint,
  notes: Notes,
): "point" | "comma" {
  const byPoint = all.find(({ point, comma }) => point && !comma);
  const byComma = all.find(({ point, comma }) => comma && !point);
  const ambiguous = all.filter(({ point, comma }) => point && comma && point !== comma);
  const isPlain = ({ cell, currency }: Spellings): boolean => !currency && !cell.text.includes(",");
  if (ambiguous.length === 0) return "point";
  if (byPoint && !byComma) return "point";
  if (byComma && !byPoint) {
    const plain = decimalPoint !== "unknown" && ambiguous.find(isPlain);
    if (plain)
      notes.add(
        `read as ${plain.comma}, since ${quoteWithLine(byComma)} has a decimal comma`,
        plain.cell,
      );
    return "comma";
  }
  const doubtful =
    byPoint || decimalPoint === "unknown" ? ambiguous[0] : ambiguous.find((x) => !isPlain(x));
  const { cell, point, comma } = doubtful ?? ambiguous[0]!;
  const [decimal, whole] = point!.includes(".") ? [point, comma] : [comma, point];
  const fix = `write ${whole} for the whole number, or ${decimal}0 for the decimal`;
  if (doubtful) {
    const why =
      byPoint && byComma
        ? `${quoteWithLine(byPoint)} has a decimal point but ${quoteWithLine(byComma)} a decimal comma`
        : "nothing else in its column tells the decimal mark";
    failAt(file, cell.line, `${quote(cell.text)} is ambiguous: ${why}; ${fix}`);
  }
  if (decimalPoint === "likely")
    notes.add(`read as a decimal, since commas part the columns; to be sure, ${fix}`, cell);
  return "point";
}
