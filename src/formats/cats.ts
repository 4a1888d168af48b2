import { InputError, quote } from "../input/errors.js";
import { parseNumber } from "../input/numbers.js";
import type { InstanceJson } from "../laws/shrink.js";
import type { Fraction } from "../math/fraction.js";
import { ascending } from "../math/lists.js";
import { UnionFind } from "../math/union-find.js";
import { auctionInstance } from "./auction.js";
import { failAt, type Source } from "./text.js";

const HEADER = /^(goods|bids|dummy)$/i;
const WHOLE = /^\d{1,15}$/;

interface CatsBid {
  readonly id: string;
  readonly price: Fraction;
  readonly items: number[];
  readonly dummies: number[];
}

/** Whether the text has a CATS header line, or a line that ends as a bid does. */
export function looksLikeCats(text: string): boolean {
  return /^[^\S\n]*(?:(?:goods|bids)[^\S\n]+\d+[^\S\n]*(?:%.*)?$|\d+[^\S\n]+[\d.][^\n#%]*#[^\S\n]*$)/im.test(
    text,
  );
}

/** Reads the format of the Combinatorial Auction Test Suite. */
export function readCats(source: Source): InstanceJson {
  const header = new Map<string, { count: number; line: number }>();
  const bids = new Map<string, CatsBid>();
  const rows: { words: string[]; line: number }[] = [];
  source.text.split("\n").forEach((text, index) => {
    const words = text.replace(/%.*/, "").replaceAll("#", " # ").split(/\s+/).filter(Boolean);
    const line = index + 1;
    const declare = (key: string, value = ""): void => {
      if (!WHOLE.test(value)) failAt(source, line, `expected a whole number after ${quote(key)}`);
      if (header.has(key)) failAt(source, line, `${quote(key)} is declared twice`);
      header.set(key, { count: Number(value), line });
    };
    if (words.length === 0) return;
    if (HEADER.test(words[0]!)) {
      declare(words[0]!.toLowerCase(), words.slice(1).join(" "));
    } else if (header.size + rows.length === 0 && words.length === 3 && words[2] === "#") {
      declare("goods", words[0]);
      declare("bids", words[1]);
    } else {
      rows.push({ words, line });
    }
  });

  const goods =
    header.get("goods")?.count ??
    failAt(source, rows[0]?.line ?? 1, `the header "goods N" is missing`);
  for (const { words, line } of rows) {
    try {
      const bid = readBid(words, goods);
      if (bids.has(bid.id)) throw new InputError(`bid ${bid.id} appears twice`);
      if (bid.dummies.length > 0 && header.get("dummy")?.count === 0) {
        throw new InputError(
          `good ${bid.dummies[0]} is past the ${goods} goods, and the header declares no dummies`,
        );
      }
      bids.set(bid.id, bid);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      failAt(source, line, error.message);
    }
  }
  const declared = header.get("bids");
  if (declared && declared.count !== bids.size) {
    const hint = bids.size < declared.count ? "; it may be truncated" : "";
    failAt(
      source,
      declared.line,
      `the header declares ${declared.count} bids, but the file has ${bids.size}${hint}`,
    );
  }
  if (bids.size === 0) failAt(source, header.get("goods")!.line, "the file has no bids");
  return withBidders([...bids.values()], source);
}

function readBid(words: readonly string[], goods: number): CatsBid {
  const [id = "", price = "", ...rest] = words;
  if (!WHOLE.test(id))
    throw new InputError(`expected a bid, "id price goods… #", found ${quote(words.join(" "))}`);
  if (!words.includes("#"))
    throw new InputError(`bid ${id} does not end with "#"; the file may be truncated`);
  if (words.indexOf("#") < words.length - 1)
    throw new InputError(`bid ${id} goes on after "#"; a line holds one bid`);
  const amount = parseNumber(price);
  if (amount.sign < 0) throw new InputError(`the price of bid ${id} is negative`);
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
  return { id, price: amount, items, dummies: sorted.slice(items.length) };
}

/** Bids that share a dummy belong to one bidder, named after a dummy of theirs. */
function withBidders(bids: readonly CatsBid[], source: Source): InstanceJson {
  const owners = new UnionFind();
  for (const { dummies } of bids) for (const dummy of dummies) owners.join(dummies[0]!, dummy);
  if (bids.some(({ dummies }) => dummies.length > 1)) {
    source.warn(
      "some bids have several dummies; all bids that are linked by dummies count as one bidder",
    );
  }
  return auctionInstance(
    bids.map(({ id, price, items, dummies: [dummy] }) => ({
      bidder: dummy === undefined ? `bid ${id}` : `bidder ${owners.find(dummy)}`,
      items: items.map(String),
      price,
    })),
  );
}
