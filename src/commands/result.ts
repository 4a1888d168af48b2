import type { Reading, TallyJson } from "../evaluate/tally.js";
import type { Diagram } from "../domain/families/diagram.js";
import type { Counterexample } from "../formats/counterexample.js";
import type { Check } from "../laws/check.js";
import type { Witness } from "../laws/evidence.js";
import type { Growth, Reach } from "../laws/reach.js";
import type { Premise, Verdict } from "../laws/verdict.js";
import type { Model } from "../domain/models/all.js";
import type { Objective } from "../domain/objectives/all.js";
import { quantity, type Quantity } from "../report/quantity.js";

export { RESULT_VERSION } from "../formats/result.js";

/** Why a simulation stopped before it meant to. */
export type StopReason = "time" | "interrupt";

export type IntervalJson = readonly [low: string, high: string];
export interface FrameJson {
  readonly scale: string;
  readonly opt?: IntervalJson;
  readonly restsOnDoubles?: boolean;
  readonly awards?: number;
}

/** What a shard carries beside its own result, so that `merge` can compute the whole one. */
export interface RatioShardState {
  readonly tally: TallyJson;
  readonly milestones: readonly TallyJson[];
  readonly frame: FrameJson;
  readonly bound?: IntervalJson;
  readonly wanted: number;
  /** The premises that were checked apart from the trials. */
  readonly premises?: readonly Premise[];
  readonly margin?: number;
  readonly ending?: StopReason;
}

/** Which part of which run a result is. */
export interface ShardMark {
  readonly index: number;
  readonly count: number;
  readonly run: string;
  /** @internal */
  readonly state?: RatioShardState;
  readonly seal?: string;
}

export interface Result<Command extends string> {
  readonly version: number;
  readonly command: Command;
  readonly shard?: ShardMark;
  readonly seconds: number;
}

export interface OptResult extends Result<"opt"> {
  readonly subject: string;
  readonly k: number;
  readonly agents: number;
  /** The expectation, where an agent is random. */
  readonly opt: Quantity;
  readonly lp?: Quantity;
  /** Worth `opt`, or its low end. Null where an agent is random. */
  readonly assignment:
    | readonly { readonly agent: string; readonly element: string; readonly weight: Quantity }[]
    | null;
  readonly note?: string;
  readonly premises?: readonly Premise[];
}

/** How often an agent of the optimum gets its element. */
export interface AgentChance {
  readonly agent: string;
  readonly element: string;
  readonly chance: Quantity;
}

export interface RatioResult extends Result<"ratio"> {
  readonly subject: string;
  readonly model: Model;
  readonly algorithm: string;
  /** What `--param` set. */
  readonly parameters?: Readonly<Record<string, string | number>>;
  /** For `probability`, `alg` and `ratio` are the least of `chances`, and `opt` is 1. */
  readonly objective?: Objective;
  readonly chances?: readonly AgentChance[];
  /** With `--order worst`: the agents' names, in the worst order found. */
  readonly order?: readonly string[];
  readonly method: "exact" | "simulate";
  readonly k: number;
  readonly agents: number;
  readonly trials: number;
  readonly seed: string;
  readonly alpha: number;
  readonly alg: Quantity;
  readonly opt: Quantity;
  readonly ratio: Quantity;
  readonly bound?: Quantity;
  readonly finiteBound?: Quantity;
  readonly history?: readonly Reading[];
  readonly verdict?: Verdict;
  readonly note?: string;
  readonly premises?: readonly Premise[];
  /** The share of the bound by which the ratio may fall short, where the pass needed one. */
  readonly margin?: number;
  /** The arrivals that led to an infeasible move. */
  readonly witness?: Witness;
}

export interface CheckResult {
  readonly law: string;
  readonly subject: string;
  readonly model?: Model;
  readonly verdict: Verdict;
  readonly cases: number;
  readonly exercised: Readonly<Record<string, number>>;
  /** What `measured` and `claimed` are: k, γ or the ratio. */
  readonly measures?: string;
  readonly measured?: Quantity;
  readonly claimed?: Quantity;
  /** Of `template.ratio`, where `measured` was simulated. */
  readonly history?: readonly Reading[];
  readonly note?: string;
  readonly premises?: readonly Premise[];
  /** What was covered completely, if anything. */
  readonly scope?: string;
  readonly reach?: Reach;
  /** For a sampler that only draws: the share of its claim by which it may fall short. */
  readonly margin?: number;
  /** Set where the measured k kept rising with the size of the system. */
  readonly growth?: Growth;
  readonly warning?: string;
  /** Set for a check of the default run that stands behind `--exhaustive`. */
  readonly beyondScope?: true;
  readonly counterexample?: Counterexample;
  /** The system of the counterexample, as a plug-in's family draws it. */
  readonly diagram?: Diagram;
  /** Where the counterexample was saved. */
  readonly saved?: string;
  readonly seconds: number;
}

export interface VerifyResult extends Result<"verify" | "replay"> {
  readonly verdict: Verdict;
  readonly seed: string;
  readonly alpha: number;
  /** The weakest of each kind among the checks'. */
  readonly premises?: readonly Premise[];
  readonly warnings?: readonly string[];
  readonly checks: readonly CheckResult[];
}

export function checkResult(
  check: Check,
  counterexample?: Counterexample,
  saved?: string,
): CheckResult {
  const { law, subject, model, verdict, cases, measure, note, seconds } = check;
  return {
    law,
    subject,
    model,
    verdict,
    cases,
    exercised: Object.fromEntries(check.exercised),
    measures: measure?.name,
    measured: measure && quantity(measure.measured),
    claimed: measure && quantity(measure.claimed),
    note,
    premises: check.premises,
    scope: check.scope,
    reach: check.reach,
    margin: check.margin,
    growth: check.growth,
    history: check.history,
    counterexample,
    saved,
    seconds,
  };
}
