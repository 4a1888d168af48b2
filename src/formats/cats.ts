import { InputError, quote } from "../input/errors.js";
import { LIMITS } from "../input/limits.js";
import { ascending, largest } from "../math/lists.js";
import { auctionInstance } from "./auction.js";
import { ownedBundles } from "./cats-bidders.js";
import { SEP_LINE } from "./delimited.js";
import { atLine, pastLimit, rowsOf, wordsOf, wrongCount, type Line } from "./lines.js";
import type { Notes } from "./notes.js";
import { readNumbers } from "./number-column.js";
import type { ParsedFile } from "./parsed.js";
import { failAt, type TextFile } from "./text.js";

const HEADER = /^(goods|bids|dummy)$/i;
const WHOLE = /^\d{1,15}$/;
const KEPT_DUMMY =
  "a dummy that does more than join one bidder's bids is an item, and counts toward k";

interface CatsBid {
  readonly id: string;
  readonly price: Line;
  /** With its dummies, in ascending order. */
  readonly goods: readonly number[];
}

/** Whether the text has a CATS header line, or a line that ends as a bid does. */
export function looksLikeCats(text: string): boolean {
  return (
    /^[^\S\n]*(?:goods|bids)[ \t;\u00a0]+\d+[ \t;\u00a0]*(?:%.*)?$/im.test(text) ||
    /^[^\S\n]*\d+[ \t;]+[\d.][^\n#%]*#[ \t;]*$/m.test(text)
  );
}

/** Reads the format of the Combinatorial Auction Test Suite. */
export function readCats(file: TextFile, notes: Notes): ParsedFile {
  const header = new Map<string, { count: number; line: number }>();
  const bids = new Map<string, CatsBid>();
  const rows: { words: string[]; line: number }[] = [];
  let listed = 0;
  for (const row of rowsOf(file, /^\s*%/)) {
    const { line } = row;
    const words = wordsOf(joinPrice(row, notes).replace(/%.*/, "").replaceAll("#", " # "));
    const isFirst = header.size + rows.length === 0;
    const declare = (key: string, value = ""): void => {
      if (!WHOLE.test(value)) failAt(file, line, `expected a whole number after ${quote(key)}`);
      if (header.has(key)) failAt(file, line, `${quote(key)} is declared twice`);
      header.set(key, { count: Number(value), line });
    };
    if (words.length === 0 || (isFirst && SEP_LINE.test(row.text))) continue;
    if (/^maximums$/i.test(words[0]!))
      failAt(file, line, "this auction has several units of a good, which is not read");
    const isHeader = HEADER.test(words[0]!);
    if (
      isFirst &&
      words.at(-1) !== "#" &&
      !(isHeader && words.length === 2 && /\d/.test(words[1]!))
    ) {
      notes.title(row);
    } else if (isHeader) {
      declare(words[0]!.toLowerCase(), words.slice(1).join(" "));
    } else if (isFirst && words.length === 3 && words[2] === "#") {
      declare("goods", words[0]);
      declare("bids", words[1]);
    } else {
      rows.push({ words, line });
      listed += Math.max(words.length - 3, 0);
      if (listed > LIMITS.entries) pastLimit(file, line, "the goods of all bids", LIMITS.entries);
    }
  }

  const goods =
    header.get("goods")?.count ??
    failAt(file, rows[0]?.line ?? 1, `the header "goods N" is missing`);
  for (const { words, line } of rows) {
    atLine(file, line, () => {
      const bid = readBid(words, line);
      if (bids.has(bid.id)) throw new InputError(`bid ${bid.id} appears twice`);
      bids.set(bid.id, bid);
    });
  }
  const declared = header.get("bids");
  if (declared && declared.count !== bids.size)
    wrongCount(file, declared.line, declared.count, bids.size, "bids");
  if (bids.size === 0) failAt(file, header.get("goods")!.line, "the file has no bids");
  const all = [...bids.values()];
  return toAuction(all, countRealGoods(all, goods, header.get("dummy")?.count, notes), file, notes);
}

/**
 * The number of goods that are not dummies. The `paths` generator writes the number that it was asked
 * for, and can make more. Its dummies are still the last ones.
 */
function countRealGoods(
  bids: readonly CatsBid[],
  goods: number,
  dummies: number | undefined,
  notes: Notes,
): number {
  if (dummies === undefined) return goods;
  const past = bids.find((bid) => bid.goods.at(-1)! >= goods + dummies);
  if (!past) return goods;
  const hasUnexpectedDummy = (bid: CatsBid): boolean =>
    bid.goods[0]! >= goods || (bid.goods.at(-2) ?? -1) >= goods;
  const hasMore = dummies === 0 || bids.some(hasUnexpectedDummy);
  const lastGoods = bids.map((bid) => bid.goods.at(-1)!);
  const real = hasMore ? largest(lastGoods, 0) + 1 - dummies : goods;
  const declared = `this good is past the ${goods} goods and ${dummies} dummies of the header`;
  const outcome =
    dummies === 0 ? "it was read as an item" : `the goods from ${real} on were read as dummies`;
  notes.add(`${declared}, so ${outcome}`, { text: `${past.goods.at(-1)}`, line: past.price.line });
  return real;
}

/** Where tabs or semicolons separate the fields, "1 234" in the price's field is one number. */
function joinPrice({ text, line }: Line, notes: Notes): string {
  const spaced = /^(\d+[\t;])([1-9]\d{0,2}(?: \d{3})+(?:[.,]\d+)?)(?=[\t;] ?\d)/;
  return text.replace(spaced, (_, id: string, price: string) => {
    notes.add("read as one price", { text: price, line });
    return id + price.replaceAll(" ", "");
  });
}

function readBid(words: readonly string[], line: number): CatsBid {
  const [id = "", price = "", ...rest] = words;
  if (!WHOLE.test(id))
    throw new InputError(`expected a bid, "id price goods… #", found ${quote(words.join(" "))}`);
  if (!words.includes("#"))
    throw new InputError(`bid ${id} does not end with "#"; the file may be truncated`);
  if (words.indexOf("#") < words.length - 1)
    throw new InputError(`bid ${id} goes on after "#"; a line holds one bid`);
  const numbers = new Set<number>();
  for (const word of rest.slice(0, -1)) {
    if (!WHOLE.test(word)) throw new InputError(`${quote(word)} is not the number of a good`);
    if (numbers.has(Number(word))) throw new InputError(`bid ${id} lists good ${word} twice`);
    numbers.add(Number(word));
  }
  if (numbers.size === 0) throw new InputError(`bid ${id} has no goods`);
  return { id, price: { text: price, line }, goods: ascending(numbers) };
}

function toAuction(
  bids: readonly CatsBid[],
  goods: number,
  file: TextFile,
  notes: Notes,
): ParsedFile {
  const prices = readNumbers(
    file,
    bids.map(({ price }) => price),
    "specified",
    notes,
  );
  const negative = bids[prices.findIndex(({ sign }) => sign < 0)];
  if (negative) failAt(file, negative.price.line, `the price of bid ${negative.id} is negative`);
  const bundles = ownedBundles(
    bids.map((bid) => bid.goods),
    goods,
  );
  const owned = bids.map(({ id, price: { line } }, i) => {
    const { dummy, items } = bundles[i]!;
    if (items.at(-1)! >= goods) notes.add(KEPT_DUMMY, { text: `${items.at(-1)}`, line });
    const bidder = dummy === undefined ? `bid ${id}` : `bidder ${dummy}`;
    return { bidder, items: items.map(String), price: prices[i]!, line };
  });
  return auctionInstance(file, "CATS", owned, notes);
}
