import { InputError, quote } from "../input/errors.js";
import { LIMITS } from "../input/limits.js";
import { sortedNames } from "../math/lists.js";
import { auctionInstance, type AuctionBid } from "./auction.js";
import {
  chosenColumn,
  eachRow,
  headingOf,
  SEP_LINE,
  statedDelimiter,
  type TableRow,
} from "./delimited.js";
import { atLine, pastLimit, headOf, rowsOf, type Line } from "./lines.js";
import { firstSpelling, tidyName } from "./names.js";
import type { Notes } from "./notes.js";
import { readNumbers } from "./number-column.js";
import type { ParsedFile } from "./parsed.js";
import type { FileOptions } from "./reading.js";
import { failAt, type TextFile } from "./text.js";

const BID =
  /^(?:max)?(?:bid|offer|gebot|angebot|offre|enchere|mise|oferta|puja)$|^bid(?:price|amount|value)$/;
/** The rows that show what a column holds. */
const SAMPLED_ROWS = 1000;

/** Headings in English, German, French and Spanish, as `headingOf` gives them. Earlier patterns win. */
const ROLES = {
  bidder: [
    /^bidder$/,
    /^(?:nom(?:du|del))?(?:bidder|buyer|agent|customer|participant|player|bieter(?:in)?|kaufer|kaeufer|kunde|teilnehmer|encherisseur|acheteur|offrant|soumissionnaire|client|postor|licitador|comprador)s?(?:name)?$/,
    /^(?:bidder|buyer|agent|customer|participant|bieter)(?:id|no|nr|number)$/,
    /^(?:name|nom|nombre|company|firma|user|who)$/,
  ],
  bundle: [
    /^bundle$/,
    /^(?:bundle|package|item|good|bundel|buendel|paket|guter|gueter|artikel|paquet|panier|article|bien|objet|paquete)s?$/,
    /^(?:(?:lot|lote|product|produit|set|basket|combination|itemset|itemlist)s?|los|lose|produkte?|objekte?|kombination|ensemble)$/,
  ],
  price: [
    /^price$/,
    /^(?:bid)?(?:price|amount|value|valuation)s?$|^(?:(?:gebots|angebots)?(?:preis|betrag)|wert|prix|montant|valeur|precio|importe|valor)$/,
    /^(?:bid|offer|weight|wtp|gebot|angebot|offre|enchere|mise|oferta|puja)$/,
  ],
};

const DELIMITERS = [",", ";", "\t", "|"];
const LONGEST_HEADER = 20_000;

interface SheetHeader extends TableRow {
  readonly delimiter: string;
  /** Each role's columns. More than one is a tie. */
  readonly columns: Readonly<Record<keyof typeof ROLES, readonly number[]>>;
  /** How many roles have a column. */
  readonly matched: number;
}

/** The first line that names the most of a bid sheet's three columns, and at least two. */
export function sheetHeader(file: TextFile): SheetHeader | undefined {
  const head = headOf(file, /^\s*%/);
  const stated = statedDelimiter(head);
  let best: SheetHeader | undefined;
  for (const row of head) {
    for (const delimiter of stated ? [stated, ...DELIMITERS] : DELIMITERS) {
      // A delimiter between quotes is part of its heading.
      const cells = row.text
        .slice(0, LONGEST_HEADER)
        .replace(/"[^"]*"/g, (quoted) => quoted.slice(1, -1).replaceAll(delimiter, " "))
        .split(delimiter, LIMITS.columns);
      const keys = cells.map(headingOf);
      const columns = {
        bidder: matchingColumns(keys, ROLES.bidder),
        bundle: matchingColumns(keys, ROLES.bundle),
        price: matchingColumns(keys, ROLES.price),
      };
      const matched = Object.values(columns).filter(({ length }) => length > 0).length;
      if (matched > (best?.matched ?? 1)) best = { ...row, cells, delimiter, columns, matched };
    }
  }
  return best;
}

/** The columns that match the first of `patterns` that matches any. */
function matchingColumns(keys: readonly string[], patterns: readonly RegExp[]): number[] {
  const pattern = patterns.find((one) => keys.some((key) => one.test(key)));
  return keys.flatMap((key, i) => (pattern?.test(key) ? [i] : []));
}

/** Reads one bid a row: `bidder,bundle,price`. */
export function readBidSheet(file: TextFile, { weights }: FileOptions, notes: Notes): ParsedFile {
  const header = headerOf(file, weights);
  checkColumns(file, header);
  const bids: Omit<AuctionBid, "price">[] = [];
  const prices: Line[] = [];
  const rows: TableRow[] = [];
  const bidderName = firstSpelling(notes);
  const itemName = firstSpelling(notes);
  let listed = 0;
  eachBidRow(file, header, notes, (row) => {
    const { cells, line } = row;
    const cellOf = (role: keyof typeof ROLES): string => cells[header.columns[role][0]!] ?? "";
    const record = { bidder: cellOf("bidder"), bundle: cellOf("bundle"), price: cellOf("price") };
    if (rows.length < SAMPLED_ROWS) rows.push(row);
    for (const [role, text] of Object.entries(record))
      if (tidyName(text) === "") failAt(file, line, `the ${role} is missing`);
    const bundle = { text: tidyName(record.bundle), line };
    const written = atLine(file, line, () => splitBundle(bundle, notes));
    listed += written.length;
    if (listed > LIMITS.entries) pastLimit(file, line, "the items of all bids", LIMITS.entries);
    const items = new Set<string>();
    for (const item of written.map((text) => itemName(text, line))) {
      if (items.has(item)) {
        const cause = `the bundle ${quote(bundle.text)} lists ${quote(item)} twice`;
        failAt(file, line, `${cause}; give each copy its own name, and ${QUOTING}`);
      }
      items.add(item);
    }
    bids.push({
      bidder: bidderName(tidyName(record.bidder), line),
      items: sortedNames(items),
      line,
    });
    prices.push({ text: record.price, line });
  });
  if (bids.length === 0) failAt(file, header.line, "the sheet has no bids below its header");
  if (weights === undefined) checkOtherPriceColumns(file, header, rows, notes);
  const amounts = readNumbers(file, prices, header.delimiter === "," ? "likely" : "unknown", notes);
  const negative = prices[amounts.findIndex(({ sign }) => sign < 0)];
  if (negative) failAt(file, negative.line, `the price ${quote(negative.text)} is negative`);
  const priced = bids.map((bid, i) => ({ ...bid, price: amounts[i]! }));
  const { instances, summary } = auctionInstance(file, "a bid sheet", priced, notes);
  const heading = header.cells[header.columns.price[0]!]!.trim();
  return { instances, summary: `${summary}, prices from ${quote(heading)}` };
}

function headerOf(file: TextFile, weights: FileOptions["weights"]): SheetHeader {
  const header =
    sheetHeader(file) ?? failAt(file, 1, "a bid sheet needs the header bidder,bundle,price");
  if (weights === undefined) return header;
  if (weights === "none") failAt(file, header.line, "--weights: a bid sheet needs its prices");
  const price = chosenColumn(file, header.line, header.cells, weights);
  return { ...header, columns: { ...header.columns, price: [price] } };
}

function checkColumns(file: TextFile, { columns, cells, text, line }: SheetHeader): void {
  const roles = Object.entries(columns);
  for (const [role, places] of roles) {
    if (places.length > 0) continue;
    const cause = `the header ${quote(text)} has no ${role} column`;
    failAt(file, line, `${cause}; a bid sheet has bidder, bundle and price`);
  }
  for (const [role, places] of roles) {
    if (places.length < 2) continue;
    const names = places.slice(0, 2).map((i) => quote(cells[i]!.trim()));
    failAt(file, line, `${names.join(" and ")} could each be the ${role}; rename one`);
  }
}

/** The rows below the header, without its repeats. */
function eachBidRow(
  file: TextFile,
  header: SheetHeader,
  notes: Notes,
  visit: (row: TableRow) => void,
): void {
  const lines = rowsOf(file);
  for (const row of lines) if (row.line < header.line && !SEP_LINE.test(row.text)) notes.title(row);
  const used = Object.values(header.columns).flat();
  let headings: readonly string[] | undefined;
  const table = lines.filter(({ line }) => line >= header.line);
  eachRow(file, table, header.delimiter, (row) => {
    const { cells, line } = row;
    if (!headings) {
      headings = cells;
      for (const [i, text] of cells.entries())
        if (!used.includes(i)) notes.add("an extra column was ignored", { text, line });
    } else if (cells.length > headings.length) {
      const hint = header.delimiter === "," ? "; put a value that holds a comma in quotes" : "";
      failAt(file, line, `${cells.length} cells, but the header has ${headings.length}${hint}`);
    } else if (cells.join() === headings.join()) {
      notes.add("a repeated header was skipped", row);
    } else {
      visit(row);
    }
  });
}

/** An auction's record may hold both what each bidder offered and what the lot sold for. */
function checkOtherPriceColumns(
  file: TextFile,
  header: SheetHeader,
  rows: readonly TableRow[],
  notes: Notes,
): void {
  const price = header.columns.price[0]!;
  for (const [place, heading] of header.cells.entries()) {
    const key = headingOf(heading);
    if (!BID.test(key) && !ROLES.price.some((name) => name.test(key))) continue;
    const values = rows.map(({ cells }) => cells[place] ?? "");
    const isAmounts = values.every((value) => /^\P{L}*\d|^[A-Z]{3} ?\d/u.test(value));
    // A column "bid" often just numbers the bids.
    const isSerial = values.every((value, i) => Number(value) === Number(values[0]) + i);
    const isSame = rows.every(({ cells }, i) => cells[price] === values[i]);
    if (!isAmounts || isSame || (isSerial && (rows.length > 1 || Number(values[0]) <= 1))) continue;
    const both = `${quote(heading.trim())} and ${quote(header.cells[price]!.trim())}`;
    const doubt = `both ${both} could be the price; choose one with --weights`;
    if (BID.test(key)) failAt(file, header.line, doubt);
    notes.add(doubt, header);
  }
}

const QUOTING = `put an item whose name holds a space or "+" in quotes inside the cell`;

/** Spaces, "+" or commas separate the items, except between quotes. */
function splitBundle(bundle: Line, notes: Notes): string[] {
  const text = bundle.text.replace(/^\{([^{}]*)\}$|^\[([^[\]]*)\]$/, "$1$2").replace(/[“”„]/g, '"');
  const items: string[] = [];
  // Each item becomes an x, which leaves only the separators to check.
  const shape = text
    .replace(/"([^"]*)"|[^ +,;"]+/g, (word, quoted?: string) => {
      items.push((quoted ?? word).trim());
      return "x";
    })
    .replace(/ ?([+,;]) ?/g, "$1")
    .trim();
  if (/^(?:n\/a|#n\/a|-)$/i.test(text) || items.length === 0 || items.includes(""))
    throw new InputError(`the bundle ${quote(bundle.text)} names no item`);
  if (/"|xx|^[^x]|[^x]$|[^x]{2}/.test(shape))
    throw new InputError(
      `the bundle ${quote(bundle.text)} has a stray separator or quote; ${QUOTING}`,
    );
  if (/[,;]/.test(shape)) notes.add("commas and semicolons in a bundle part its items", bundle);
  if (shape.includes(" ") && (/[+,;]/.test(shape) || /^\p{L}{2,} \d+$/u.test(text)))
    notes.add(`every space parts two items; ${QUOTING}`, bundle);
  return items;
}
