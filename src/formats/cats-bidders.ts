import { groupBy } from "../math/lists.js";
import { UnionFind } from "../math/union-find.js";

/** A bid's bidder, by a dummy that all their bids share, and the goods that stay in its bundle. */
interface OwnedBundle {
  readonly dummy?: number;
  readonly items: readonly number[];
}

/**
 * To CATS a dummy is a good like any other: two bids exclude each other exactly when they share one. So a
 * dummy leaves the bundles only where one bidder has all its bids. Each bid lists its goods in ascending order.
 */
export function ownedBundles(bids: readonly (readonly number[])[], goods: number): OwnedBundle[] {
  const dummies = bids.map((bid) => bid.filter((good) => good >= goods));
  const owners = ownersOf(dummies);
  const firstOwner = new Map<number, number | undefined>();
  const kept = new Set<number>();
  for (const [i, own] of dummies.entries()) {
    for (const dummy of own) {
      if (!firstOwner.has(dummy)) firstOwner.set(dummy, owners[i]);
      if (firstOwner.get(dummy) !== owners[i]) kept.add(dummy);
    }
  }
  return bids.map((bid, i) => {
    const items = bid.filter((good) => good < goods || kept.has(good));
    // A bundle cannot be empty, and its bidder's own dummy excludes nobody else.
    return { dummy: owners[i], items: items.length > 0 ? items : [owners[i]!] };
  });
}

/** A dummy that all linked bids share, or else each bid's last, which is the one that CATS adds for a bidder. */
function ownersOf(dummies: readonly (readonly number[])[]): (number | undefined)[] {
  const links = new UnionFind();
  const uses = new Map<number, number>();
  for (const own of dummies) {
    for (const dummy of own) {
      links.join(own[0]!, dummy);
      uses.set(dummy, (uses.get(dummy) ?? 0) + 1);
    }
  }
  const linked = groupBy(
    dummies.filter(({ length }) => length > 0),
    (own) => links.find(own[0]!),
  );
  const isCommon = (dummy: number): boolean =>
    uses.get(dummy) === linked.get(links.find(dummy))!.length;
  return dummies.map((own) => own.find(isCommon) ?? own.at(-1));
}
