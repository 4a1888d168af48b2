import type { InstanceJson } from "../../domain/families/instance.js";
import type { Objective } from "../../domain/objectives/all.js";
import type { Witness } from "../../laws/evidence.js";
import { worst, type Premise, type Verdict } from "../../laws/verdict.js";
import type { Quantity } from "../../report/quantity.js";
import type { StopReason } from "../../run/stop.js";
import type { ShardMark } from "../result.js";

/** One algorithm on one matroid. */
export interface GuaranteeRow {
  readonly system: string;
  readonly algorithm: string;
  readonly elements: number;
  readonly rank: number;
  /** The certifier's, where the algorithm runs on one. */
  readonly k?: number;
  /** `exact` and `lp` cover every ranking. A `search` bounds the guarantee from above only. */
  readonly method: "exact" | "lp" | "search" | "unfinished";
  readonly guarantee: Quantity;
  /** The worst one found, from the heaviest down. */
  readonly ranking: readonly string[];
  /** Under that ranking. `counts` marks the elements whose chances give the guarantee. */
  readonly chances?: readonly {
    readonly element: string;
    readonly chance: Quantity;
    readonly counts: boolean;
  }[];
  /** How many rankings a search tried. */
  readonly tried?: number;
  readonly lp?: { readonly rows: number; readonly columns: number };
  readonly bound?: Quantity;
  readonly verdict?: Verdict;
  readonly note?: string;
  readonly premises?: readonly Premise[];
  /** Spot checks of this tool's own evaluators, on which the verdict does not rest. */
  readonly selfChecks?: readonly Premise[];
  /** An infeasible run, or a law that the certifier breaks. The guarantee is then 0. */
  readonly witness?: Witness;
  /** Ordinary weights that break the bound, or the worst that a search found. */
  readonly instance?: InstanceJson;
  /** What `ratio` gave on that instance, where it was run. */
  readonly ratio?: Quantity;
  /** The paths of that instance, and of the least-k certifier that goes with it. */
  readonly saved?: string;
  readonly savedCertifier?: string;
  readonly seconds: number;
}

export interface GuaranteeResult {
  readonly version: number;
  readonly command: "guarantee";
  readonly stopped?: StopReason;
  readonly shard?: ShardMark;
  readonly objective: Objective;
  /** Absent where nothing was claimed and nothing went wrong. */
  readonly verdict?: Verdict;
  /** For each system in turn, each algorithm. */
  readonly results: readonly GuaranteeRow[];
  /** The instance of the first refuted row. */
  readonly instance?: InstanceJson;
  readonly seed: string;
  readonly alpha: number;
  /** The path of the optimal policy, where one was written. */
  readonly saved?: string;
  readonly seconds: number;
}

export function guaranteeSummary(
  results: readonly GuaranteeRow[],
): Pick<GuaranteeResult, "verdict" | "results" | "instance"> {
  // A matroid of rank 0 tests nothing. That bars a pass only where no other matroid tests the claim.
  const testing = results.filter(({ rank, verdict }) => rank > 0 || verdict === "refuted");
  const verdicts = (testing.length > 0 ? testing : results).flatMap(({ verdict }) => verdict ?? []);
  return {
    verdict: verdicts.length > 0 ? worst(verdicts) : undefined,
    results,
    instance: results.find(({ verdict }) => verdict === "refuted")?.instance,
  };
}
