import type { StopReason } from "../../run/stop.js";
import type { ShardMark } from "../result.js";
import type { Table } from "./table.js";

export interface LeastK {
  /** A k-directed certifier exists. */
  readonly k: number;
  /** Whether nothing below k is possible. A certifier that can be listed must be proved too. */
  readonly least: boolean;
  readonly lowerBound: number;
  readonly lowerBoundBy: "definition" | "circuit" | "counting" | "sat";
  /** The bound from counting blocks, rounded down to four decimals, where it is above 1. */
  readonly counted?: number;
  /** The name of a family's certifier, or of the encoding that found one. */
  readonly certifier: string;
  /** Whether the laws proved it. If not, it is a built-in one, with the k of its construction. */
  readonly proved: boolean;
  readonly elements: number;
  readonly rank: number;
  readonly note?: string;
  readonly table?: Table;
  readonly seconds: number;
}

export interface SynthResult {
  readonly version: number;
  readonly command: "synth";
  readonly stopped?: StopReason;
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
