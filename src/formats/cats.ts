import { InputError, quote } from "../input/errors.js";
import { LIMITS } from "../input/limits.js";
import type { InstanceJson } from "../laws/shrink.js";
import { ascending } from "../math/lists.js";
import { UnionFind } from "../math/union-find.js";
import { auctionInstance } from "./auction.js";
import { SEP_LINE } from "./delimited.js";
import { atLine, pastLimit, rowsOf, wordsOf, wrongCount, type Line } from "./lines.js";
import type { Notes } from "./notes.js";
import { readNumbers } from "./number-column.js";
import { failAt, type Source } from "./text.js";

const HEADER = /^(goods|bids|dummy)$/i;
const WHOLE = /^\d{1,15}$/;

interface CatsBid {
  readonly id: string;
  readonly price: Line;
  readonly items: number[];
  readonly dummies: number[];
}

/** Whether the text has a CATS header line, or a line that ends as a bid does. */
export function looksLikeCats(text: string): boolean {
  return (
    /^[^\S\n]*(?:goods|bids)[ \t;\u00a0]+\d+[ \t;\u00a0]*(?:%.*)?$/im.test(text) ||
    /^[^\S\n]*\d+[ \t;]+[\d.][^\n#%]*#[ \t;]*$/m.test(text)
  );
}

/** Reads the format of the Combinatorial Auction Test Suite. */
export function readCats(source: Source, notes: Notes): InstanceJson {
  const header = new Map<string, { count: number; line: number }>();
  const bids = new Map<string, CatsBid>();
  const rows: { words: string[]; line: number }[] = [];
  let listed = 0;
  for (const row of rowsOf(source, /^\s*%/)) {
    const { line } = row;
    const words = wordsOf(joinPrice(row, notes).replace(/%.*/, "").replaceAll("#", " # "));
    const isFirst = header.size + rows.length === 0;
    const declare = (key: string, value = ""): void => {
      if (!WHOLE.test(value)) failAt(source, line, `expected a whole number after ${quote(key)}`);
      if (header.has(key)) failAt(source, line, `${quote(key)} is declared twice`);
      header.set(key, { count: Number(value), line });
    };
    if (words.length === 0 || (isFirst && SEP_LINE.test(row.text))) continue;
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
      if ((listed += Math.max(words.length - 3, 0)) > LIMITS.entries)
        pastLimit(source, line, "the goods of all bids", LIMITS.entries);
    }
  }

  const goods =
    header.get("goods")?.count ??
    failAt(source, rows[0]?.line ?? 1, `the header "goods N" is missing`);
  for (const { words, line } of rows) {
    atLine(source, line, () => {
      const bid = readBid(words, goods, line);
      if (bids.has(bid.id)) throw new InputError(`bid ${bid.id} appears twice`);
      if (bid.dummies.length > 0 && header.get("dummy")?.count === 0) {
        throw new InputError(
          `good ${bid.dummies[0]} is past the ${goods} goods, and the header declares no dummies`,
        );
      }
      bids.set(bid.id, bid);
    });
  }
  const declared = header.get("bids");
  if (declared && declared.count !== bids.size)
    wrongCount(source, declared.line, declared.count, bids.size, "bids");
  if (bids.size === 0) failAt(source, header.get("goods")!.line, "the file has no bids");
  return withBidders([...bids.values()], source, notes);
}

/** Where tabs or semicolons part the fields, "1 234" in the price's field is one number. */
function joinPrice({ text, line }: Line, notes: Notes): string {
  const spaced = /^(\d+[\t;])([1-9]\d{0,2}(?: \d{3})+(?:[.,]\d+)?)(?=[\t;] ?\d)/;
  return text.replace(spaced, (_, id: string, price: string) => {
    notes.add("read as one price", { text: price, line });
    return id + price.replaceAll(" ", "");
  });
}

function readBid(words: readonly string[], goods: number, line: number): CatsBid {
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
  const sorted = ascending(numbers);
  const items = sorted.filter((good) => good < goods);
  if (items.length === 0)
    throw new InputError(`bid ${id} has no goods below ${goods}, and a bundle cannot be empty`);
  return { id, price: { text: price, line }, items, dummies: sorted.slice(items.length) };
}

/** Bids that share a dummy belong to one bidder, named after a dummy of theirs. */
function withBidders(bids: readonly CatsBid[], source: Source, notes: Notes): InstanceJson {
  const prices = readNumbers(
    source,
    bids.map(({ price }) => price),
    "specified",
    notes,
  );
  const negative = bids[prices.findIndex(({ sign }) => sign < 0)];
  if (negative) failAt(source, negative.price.line, `the price of bid ${negative.id} is negative`);
  const owners = new UnionFind();
  for (const { dummies } of bids) for (const dummy of dummies) owners.join(dummies[0]!, dummy);
  if (bids.some(({ dummies }) => dummies.length > 1)) {
    source.warn(
      "some bids have several dummies; all bids that are linked by dummies count as one bidder",
    );
  }
  return auctionInstance(
    source,
    bids.map(({ id, price, items, dummies: [dummy] }, i) => ({
      bidder: dummy === undefined ? `bid ${id}` : `bidder ${owners.find(dummy)}`,
      items: items.map(String),
      price: prices[i]!,
      line: price.line,
    })),
    notes,
  );
}
