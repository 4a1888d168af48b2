import { INSTANCE_VERSION } from "../families/instance.js";
import { writeNumber } from "../input/numbers.js";
import type { InstanceJson } from "../laws/shrink.js";
import type { Fraction } from "../math/fraction.js";
import { groupBy } from "../math/lists.js";

export interface AuctionBid {
  readonly bidder: string;
  /** Distinct, and in one fixed order, so that equal bundles get one name. */
  readonly items: readonly string[];
  readonly price: Fraction;
}

/** An auction as a hypergraph instance. A bundle is named by its items, joined with "+". */
export function auctionInstance(bids: readonly AuctionBid[]): InstanceJson {
  const nameOf = ({ items }: AuctionBid): string => items.join("+");
  const agents = [...groupBy(bids, ({ bidder }) => bidder)].map(([name, own]) => ({
    name,
    // A bidder wins at most one bid, so of two for one bundle only the higher counts.
    weights: Object.fromEntries(
      [...groupBy(own, nameOf)].map(([bundle, same]) => [
        bundle,
        writeNumber(same.map(({ price }) => price).reduce((a, b) => a.max(b))),
      ]),
    ),
  }));
  const edges = Object.fromEntries(bids.map((bid) => [nameOf(bid), bid.items]));
  return { version: INSTANCE_VERSION, system: { type: "hypergraph", edges }, agents };
}
