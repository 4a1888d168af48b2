import type { ShardMark } from "../result.js";
import type { LeastK } from "./least-k.js";

export interface SynthResult {
  readonly version: number;
  readonly command: "synth";
  readonly shard?: ShardMark;
  /** `proved` where every system is settled. */
  readonly verdict: "proved" | "inconclusive";
  readonly seed: string;
  readonly results: readonly ({ readonly system: string } & Omit<LeastK, "table">)[];
  /** The path of the table, where one was written. */
  readonly saved?: string;
  readonly seconds: number;
}

export function synthSummary(
  results: SynthResult["results"],
): Pick<SynthResult, "verdict" | "results"> {
  return { verdict: results.every(({ least }) => least) ? "proved" : "inconclusive", results };
}
