import { groupBy } from "../../../math/lists.js";
import type { Offer } from "../../../solvers/offers.js";
import { WeightedMatching, type WeightedEdge } from "../../../solvers/weighted-matching.js";

type Bundles = readonly (readonly number[])[];

/** A dual bound in one pass: each item costs the most that any offer pays for it, shared evenly. */
export function itemPriceBound(bundles: Bundles, offers: readonly Offer[]): bigint {
  // Prices count in small units, so that rounding them up costs little.
  const unit = 1n << 32n;
  const prices = new Map<number, bigint>();
  for (const { element, worth } of offers) {
    const items = bundles[element]!;
    const share = (worth * unit) / BigInt(items.length) + 1n;
    for (const item of items) if (share > (prices.get(item) ?? 0n)) prices.set(item, share);
  }
  return [...prices.values()].reduce((sum, price) => sum + price, 0n) / unit;
}

/**
 * The best assignment as a matching in a graph, or undefined where it is none. An offer is an edge
 * between what it uses up: its items, and its agent if that has other offers.
 */
export function bestAsMatching(bundles: Bundles, offers: readonly Offer[]): Offer[] | undefined {
  if (offers.some(({ element }) => bundles[element]!.length > 2)) return undefined;
  const byAgent = groupBy(offers, ({ agent }) => agent);
  const hasChoice = (agent: number): boolean => byAgent.get(agent)!.length > 1;
  if (offers.some(({ agent, element }) => hasChoice(agent) && bundles[element]!.length > 1))
    return undefined;

  const vertices = new Map<number, number>();
  const vertexOf = (key: number): number => {
    if (!vertices.has(key)) vertices.set(key, vertices.size);
    return vertices.get(key)!;
  };
  const edges = offers.map(({ agent, element, worth }): WeightedEdge => {
    const [first, second = -1 - agent] = bundles[element]!;
    return { ends: [vertexOf(first!), vertexOf(second)], weight: worth };
  });
  const matching = new WeightedMatching(vertices.size, edges);
  matching.solve();
  return matching.matched.map((edge) => offers[edge]!);
}
