import type { ElementSet, System } from "../../domain/core/system.js";
import { range, total } from "../../math/lists.js";
import type { Mixture, Share } from "./counting.js";

const MOST = { oracleCalls: 400_000, circuitSize: 6, passes: 30 };
/** A pair with less than this share of its capacity left counts as full. */
const FULL = 1e-3;

interface CircuitPacking {
  readonly shares: readonly Share[];
  /** For each element, about how many blocks of one set the count forces on it. */
  readonly blocks: readonly number[];
}

/**
 * Shares without an LP, which is best where the system is symmetric. The pair (e, f) has the capacity
 * x(e) x(f). Short circuits force the most blocks a pair, so they fill that capacity first, and longer
 * ones are sought only among the pairs that are left.
 */
export function packCircuits(
  system: System,
  elements: ElementSet,
  mixture: Mixture,
): CircuitPacking {
  const n = system.elements.length;
  const x = mixture.holding.map((count) => count / mixture.sets);
  const capacity = Float64Array.from(
    range(n * n),
    (pair) => x[Math.floor(pair / n)]! * x[pair % n]!,
  );
  const isOpen = (e: number, f: number): boolean => capacity[e * n + f]! > FULL * x[e]! * x[f]!;
  const shares: Share[] = [];
  const forced = x.map(() => 0);
  let callsLeft = MOST.oracleCalls;

  for (let size = 2; size <= MOST.circuitSize; size++) {
    const circuits: ElementSet[] = [];
    const extend = (set: ElementSet, candidates: ElementSet): void => {
      for (const [place, element] of candidates.entries()) {
        if (set.length + candidates.length - place < size || --callsLeft < 0) return;
        const grown = [...set, element];
        const isIndependent = system.isIndependent(grown);
        if (grown.length === size && !isIndependent) circuits.push(grown);
        if (grown.length === size || !isIndependent) continue;
        const rest = candidates.slice(place + 1).filter((other) => isOpen(element, other));
        extend(grown, rest);
      }
    };
    extend([], elements);
    for (const [i, share] of fillPairs(circuits, capacity, n).entries()) {
      const order = circuits[i]!;
      // An ordering and its reverse load each pair once in each direction.
      shares.push({ order, share }, { order: order.toReversed(), share });
      for (const element of order) forced[element]! += (2 * share) / size;
    }
  }
  return { shares, blocks: x.map((own, e) => (own > 0 ? own + forced[e]! / own : 0)) };
}

/** Each circuit's share, which is taken out of `capacity`. In each pass, a circuit takes its even part of what is left of its tightest pair. */
function fillPairs(circuits: readonly ElementSet[], capacity: Float64Array, n: number): number[] {
  const pairsOf = circuits.map((circuit) =>
    circuit.flatMap((f, place) => circuit.slice(0, place).map((e) => e * n + f)),
  );
  const shares = circuits.map(() => 0);
  let growing = range(circuits.length);
  for (let pass = 0; pass < MOST.passes && growing.length > 0; pass++) {
    const users = new Int32Array(capacity.length);
    for (const i of growing) for (const pair of pairsOf[i]!) users[pair]!++;
    const gains = growing.map((i) => Math.min(...pairsOf[i]!.map((p) => capacity[p]! / users[p]!)));
    for (const [place, i] of growing.entries()) {
      shares[i]! += gains[place]!;
      for (const pair of pairsOf[i]!) capacity[pair]! -= gains[place]!;
    }
    const least = (1e-9 * total(shares)) / shares.length;
    growing = growing.filter((i) => pairsOf[i]!.every((pair) => capacity[pair]! > least));
  }
  return shares;
}
