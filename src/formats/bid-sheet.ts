import { InputError, quote } from "../input/errors.js";
import { LIMITS } from "../input/limits.js";
import type { InstanceJson } from "../laws/shrink.js";
import { sortedNames } from "../math/lists.js";
import { auctionInstance, type AuctionBid } from "./auction.js";
import { eachRecord, findHeader, type Header } from "./delimited.js";
import { atLine, headOf, pastLimit, rowsOf, type Line } from "./lines.js";
import { firstSpelling, tidyName } from "./names.js";
import type { Notes } from "./notes.js";
import { readNumbers } from "./number-column.js";
import { failAt, type Source } from "./text.js";

/** English, German, French and Spanish. A word such as "bid" counts only where no clearer one does. */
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

type SheetHeader = Header<keyof typeof ROLES>;

/** The line that names at least two of a bid sheet's three columns. */
export function sheetHeader(source: Source): SheetHeader | undefined {
  return findHeader(headOf(source, /^\s*%/), ROLES, [",", ";", "\t", "|"]);
}

/** Reads one bid a row: `bidder,bundle,price`. */
export function readBidSheet(source: Source, header: SheetHeader, notes: Notes): InstanceJson {
  for (const [role, places] of Object.entries(header.columns)) {
    if (places.length > 0) continue;
    const cause = `the header ${quote(header.text)} has no ${role} column`;
    failAt(source, header.line, `${cause}; a bid sheet has bidder, bundle and price`);
  }
  const [bids, prices]: [Omit<AuctionBid, "price">[], Line[]] = [[], []];
  const [bidders, goods] = [firstSpelling(notes), firstSpelling(notes)];
  let listed = 0;
  eachRecord(source, rowsOf(source), header, notes, (record, { line }) => {
    for (const [role, text] of Object.entries(record))
      if (tidyName(text) === "") failAt(source, line, `the ${role} is missing`);
    const bundle = { text: tidyName(record.bundle), line };
    const written = atLine(source, line, () => itemsOf(bundle, notes));
    if ((listed += written.length) > LIMITS.entries)
      pastLimit(source, line, "the items of all bids", LIMITS.entries);
    const items = new Set<string>();
    for (const item of written.map((text) => goods(text, line))) {
      if (items.has(item)) {
        const cause = `the bundle ${quote(bundle.text)} lists ${quote(item)} twice`;
        failAt(source, line, `${cause}; give each copy its own name, and ${QUOTING}`);
      }
      items.add(item);
    }
    bids.push({
      bidder: bidders(tidyName(record.bidder), line),
      items: sortedNames(items),
      line,
    });
    prices.push({ text: record.price, line });
  });
  if (bids.length === 0) failAt(source, header.line, "the sheet has no bids below its header");
  const amounts = readNumbers(
    source,
    prices,
    header.delimiter === "," ? "likely" : "unknown",
    notes,
  );
  const negative = prices[amounts.findIndex(({ sign }) => sign < 0)];
  if (negative) failAt(source, negative.line, `the price ${quote(negative.text)} is negative`);
  const priced = bids.map((bid, i) => ({ ...bid, price: amounts[i]! }));
  return auctionInstance(source, priced, notes);
}

const QUOTING = `put an item whose name holds a space or "+" in quotes inside the cell`;

/** Spaces, "+" or commas part the items, except between quotes. */
function itemsOf(bundle: Line, notes: Notes): string[] {
  const text = bundle.text.replace(/^\{([^{}]*)\}$|^\[([^[\]]*)\]$/, "$1$2").replace(/[“”„]/g, '"');
  const items: string[] = [];
  // Each item becomes an x, which leaves the way that they are parted.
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
