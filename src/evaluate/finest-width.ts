import type { SamplesJson } from "../math/confidence.js";
import { Tally, type Frame } from "./tally.js";

const COPIES = 1e9;

/**
 * The noise that no number of trials like these would remove. Samples are rounded outward to bins,
 * and the smallest stake is not 0, so an interval stops narrowing at about a thousandth of the ratio.
 */
export function finestWidth(tally: Tally, frame: Frame, alpha: number): number {
  const [alg, low, high, hits] = tally.toJSON();
  const endless = [
    withManyCopies(alg),
    withManyCopies(low),
    withManyCopies(high),
    hits?.map((count) => count * COPIES),
  ] as const;
  return new Tally().absorb(endless).estimate(frame, alpha).noise;
}

function withManyCopies({ sum, bins }: SamplesJson): SamplesJson {
  return {
    sum: String(BigInt(sum) * BigInt(COPIES)),
    bins: bins.map(([bin, count]) => [bin, count * COPIES]),
  };
}
