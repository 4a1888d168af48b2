import type { TemplateModel } from "../../domain/algorithms/template/all.js";
import type { InstanceJson } from "../../domain/families/instance.js";
import type { Witness } from "../../laws/evidence.js";
import type { Premise, Verdict } from "../../laws/verdict.js";
import type { Interval } from "../../math/interval.js";
import type { Quantity } from "../../report/quantity.js";
import type { StopReason } from "../../run/stop.js";
import type { Grading } from "./grades.js";
import type { Reuse } from "./statement.js";

/** Whether an instance was built to meet the bound, or drawn from its family's generator. */
export const SOURCES = ["built", "generated"] as const;
export type Source = (typeof SOURCES)[number];

/** A claim with its slack still in fractions. */
export interface Row extends Partial<Grading> {
  readonly id: string;
  readonly statement: string;
  readonly scope: string;
  readonly verdict: Verdict;
  /** @addedLater */
  readonly premises: readonly Premise[];
  readonly erratum?: boolean;
  /** The erratum whose repair this row checks. */
  readonly repairOf?: string;
  readonly evidenceFrom?: Reuse;
  /** The instances that contributed, where the statement ranges over instances. */
  readonly instances?: number;
  /** The inequalities, certifications or runs looked at. */
  readonly cases: number;
  readonly slack?: Interval;
  readonly note?: string;
  readonly witness?: Witness;
  readonly instance?: InstanceJson;
  readonly seconds: number;
}

export interface ClaimResult extends Omit<Row, "slack"> {
  readonly slack?: Quantity;
}

/** A lower bound of Table 1, beside the auction that came nearest to it. */
export interface TableResult {
  readonly model: TemplateModel;
  readonly k: number;
  readonly bound: Quantity;
  readonly lowest: Quantity;
  /** Where the auction of `lowest` came from. An older saved result does not say. */
  readonly source?: Source;
  /** The lowest ratio without the built auctions. */
  readonly lowestGenerated?: Quantity;
  /** The m of `lowest`, and the bound for that m. */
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
