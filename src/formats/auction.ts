import { INSTANCE_VERSION } from "../families/instance.js";
import { LIMITS } from "../input/limits.js";
import { writeNumber } from "../input/numbers.js";
import type { InstanceJson } from "../laws/shrink.js";
import type { Fraction } from "../math/fraction.js";
import { pastLimit } from "./lines.js";
import { joinNames } from "./names.js";
import type { Notes } from "./notes.js";
import type { Source } from "./text.js";

export interface AuctionBid {
  readonly bidder: string;
  /** Distinct, and in one fixed order, so that equal bundles get one name. */
  readonly items: readonly string[];
  readonly price: Fraction;
  readonly line: number;
}

/** An auction as a hypergraph instance. A bundle is named by its items, joined with "+". */
export function auctionInstance(
  source: Source,
  bids: readonly AuctionBid[],
  notes: Notes,
): InstanceJson {
  const edges = new Map<string, readonly string[]>();
  const bidders = new Map<string, Map<string, Fraction>>();
  for (const { bidder, items, price, line } of bids) {
    const bundle = joinNames(items, "+");
    const own = bidders.get(bidder) ?? new Map<string, Fraction>();
    const earlier = own.get(bundle);
    // A bidder wins at most one bid, so of two for one bundle only the higher counts.
    if (earlier)
      notes.add("a bidder repeats a bundle, so the highest price counts", { text: bundle, line });
    if (bidders.set(bidder, own.set(bundle, earlier?.max(price) ?? price)).size > LIMITS.agents)
      pastLimit(source, line, "the bidders", LIMITS.agents);
    if (edges.set(bundle, items).size > LIMITS.elements)
      pastLimit(source, line, "the bundles", LIMITS.elements);
  }
  const agents = [...bidders].map(([name, own]) => ({
    name,
    weights: Object.fromEntries([...own].map(([bundle, price]) => [bundle, writeNumber(price)])),
  }));
  const system = { type: "hypergraph", edges: Object.fromEntries(edges) };
  return { version: INSTANCE_VERSION, system, agents };
}
