import type { TemplateModel } from "../../domain/algorithms/template/all.js";
import type { Premise, Verdict } from "../../laws/verdict.js";
import { exactly } from "../../math/interval.js";
import { quantity, type Quantity } from "../../report/quantity.js";
import type { StopReason } from "../../run/stop.js";
import type { Row } from "./check.js";
import type { Source } from "./source.js";
import { HardInstance } from "./statements/hard-instance.js";
import type { TableEntry } from "./statements/lower-bounds.js";
import { onlineCeiling, type HardPoint } from "./statements/upper-bound.js";

export interface ClaimResult extends Omit<Row, "slack"> {
  readonly slack?: Quantity;
}

export interface TableResult {
  readonly model: TemplateModel;
  readonly k: number;
  readonly bound: Quantity;
  readonly lowest: Quantity;
  /** Where the auction of `lowest` came from. An older saved result does not say. */
  readonly source?: Source;
  readonly lowestGenerated?: Quantity;
  readonly agents: number;
  readonly finiteBound: Quantity;
  readonly instances: number;
}

/** The hard instance of Theorem 1 for m agents. */
export interface SeriesResult {
  readonly m: number;
  readonly k: number;
  readonly items: number;
  readonly bestOnline: Quantity;
  /** log₂(m + 1). */
  readonly onlineBound: Quantity;
  readonly opt: Quantity;
  readonly ratio: Quantity;
  readonly simulatedOnline?: Quantity;
  readonly simulatedOpt?: Quantity;
}

export interface PaperResult {
  readonly version: number;
  readonly command: "paper";
  readonly stopped?: StopReason;
  readonly verdict: Verdict;
  /** The weakest of each kind among the claims. @addedLater */
  readonly premises: readonly Premise[];
  readonly seed: string;
  readonly alpha: number;
  readonly claims: readonly ClaimResult[];
  /** Checks of the tool itself: each dynamic program against the runs of its template. @addedLater */
  readonly evaluators: readonly ClaimResult[];
  readonly table1: readonly TableResult[];
  readonly theorem1: readonly SeriesResult[];
  /** Where the Markdown was saved. */
  readonly saved?: string;
  readonly seconds: number;
}

export function claimResult(row: Row): ClaimResult {
  return { ...row, slack: row.slack && quantity(row.slack) };
}

export function tableResult(entry: TableEntry): TableResult {
  return {
    ...entry,
    bound: quantity(entry.bound),
    lowest: quantity(entry.lowest),
    lowestGenerated: entry.lowestGenerated && quantity(entry.lowestGenerated),
    finiteBound: quantity(entry.finiteBound),
  };
}

export function seriesResult({ m, online, opt, simulated }: HardPoint): SeriesResult {
  return {
    m,
    k: 2 * m - 1,
    items: new HardInstance(m).nodes,
    bestOnline: quantity(exactly(online)),
    onlineBound: quantity(onlineCeiling(m)),
    opt: quantity(exactly(opt)),
    ratio: quantity(exactly(online.over(opt))),
    simulatedOnline: simulated.online && quantity(simulated.online),
    simulatedOpt: simulated.opt && quantity(simulated.opt),
  };
}
