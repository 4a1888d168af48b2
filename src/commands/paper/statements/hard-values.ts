import type { Chance } from "../../../math/chance.js";
import { BoundedSamples } from "../../../math/confidence.js";
import { Fraction } from "../../../math/fraction.js";
import { scaleInterval, type Interval } from "../../../math/interval.js";
import { range } from "../../../math/lists.js";
import type { Bidder, HardInstance } from "./hard-instance.js";

/**
 * The best online value on the hard instance. With i agents served, the next one fits with
 * probability (1 − i/m)·2^−i whichever edges they hold, so backward induction needs only i.
 */
export function hardOnlineValue(m: number): Fraction {
  // The values of one step share a denominator, which spares a gcd of some m²/2 bits for each.
  let values = range(m + 1).map(() => 0n);
  let unit = 1n;
  for (let arrived = m - 1; arrived >= 0; arrived--) {
    const widened = (n: bigint): bigint => (n * BigInt(m)) << BigInt(arrived);
    values = range(arrived + 1).map((served) => {
      const gain = unit + values[served + 1]! - values[served]!;
      const taken = gain > 0n ? (gain * BigInt(m - served)) << BigInt(arrived - served) : 0n;
      return widened(values[served]!) + taken;
    });
    unit = widened(unit);
  }
  return Fraction.of(values[0]!, unit);
}

/** E[OPT] on the hard instance: the expected number of distinct labels. */
export function hardOptimum(m: number): Fraction {
  return Fraction.of(m).times(Fraction.ONE.minus(Fraction.of(m - 1, m).power(m)));
}

/** One run on the real nodes. It gives the edges that it assigned. */
type HardRun = (hard: HardInstance, chance: Chance) => number[][];

/** Serves every arrival that fits, which no online algorithm betters. */
export const takeWhatFits: HardRun = (hard, chance) => {
  const used = new Uint8Array(hard.nodes);
  const edges: number[][] = [];
  for (let arrival = 0; arrival < hard.m; arrival++) {
    const edge = hard.freeEdge(hard.draw(chance), used);
    if (!edge) continue;
    for (const node of edge) used[node] = 1;
    edges.push(edge);
  }
  return edges;
};

/** Serves one agent of each label. That is optimal, since agents of label i all need x_i. */
export const serveEachLabel: HardRun = (hard, chance) => {
  const byLabel = range(hard.m).map((): Bidder | undefined => undefined);
  for (let arrival = 0; arrival < hard.m; arrival++) {
    const bidder = hard.draw(chance);
    byLabel[bidder.label] ??= bidder;
  }
  return byLabel.flatMap((bidder) => (bidder ? [hard.offlineEdge(bidder, byLabel)] : []));
};

/**
 * The mean size of a run's matching, wrong with probability at most alpha. It is undefined if any
 * run's edges fail to be disjoint sets of 2m − 1 nodes.
 */
export function simulateHard(
  hard: HardInstance,
  run: HardRun,
  { trials, alpha, chance }: { trials: number; alpha: number; chance: Chance },
): Interval | undefined {
  const samples = new BoundedSamples();
  const lastSoldIn = new Int32Array(hard.nodes);
  for (let trial = 1; trial <= trials; trial++) {
    const edges = run(hard, chance);
    for (const edge of edges) {
      if (edge.length !== 2 * hard.m - 1) return undefined;
      for (const node of edge) {
        if (node >= hard.nodes || lastSoldIn[node] === trial) return undefined;
        lastSoldIn[node] = trial;
      }
    }
    samples.add(edges.length / hard.m);
  }
  const share = {
    low: Fraction.ofDouble(samples.lowerBound(alpha / 2)),
    high: Fraction.ofDouble(samples.upperBound(alpha / 2)),
    estimate: Fraction.ofDouble(samples.mean),
  };
  return scaleInterval(share, Fraction.of(hard.m));
}
