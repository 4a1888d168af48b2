import type { Estimate, Frame } from "../../evaluate/tally.js";
import type { Witness } from "../../laws/evidence.js";
import { optimumPremise } from "../../laws/premises.js";
import { lessMargin, showMargin } from "../../laws/suspects.js";
import { judge, wholeRun, type Premise } from "../../laws/verdict.js";
import { isAtLeast, isExact, type Interval } from "../../math/interval.js";
import { fractionOf, quantity } from "../../report/quantity.js";
import type { AgentChance, StopReason, FrameJson, IntervalJson, RatioResult } from "../result.js";

export function intervalJson({ low, high }: Interval): IntervalJson {
  return [low.toString(), high.toString()];
}

export function intervalOf([low, high]: IntervalJson): Interval {
  return { low: fractionOf(low), high: fractionOf(high) };
}

export function frameJson({ scale, opt, awards }: Frame): FrameJson {
  return {
    scale: scale.toString(),
    opt: opt && intervalJson(opt),
    restsOnDoubles: opt?.restsOnDoubles,
    awards,
  };
}

export function frameOf({ scale, opt, restsOnDoubles, awards }: FrameJson): Frame {
  return { scale: fractionOf(scale), opt: opt && { ...intervalOf(opt), restsOnDoubles }, awards };
}

export interface RatioMeasurement extends Omit<Estimate, "noise"> {
  readonly method: RatioResult["method"];
  readonly ending?: StopReason;
  readonly witness?: Witness;
  readonly history?: RatioResult["history"];
  /** Those of the oracle and the algorithm. The optimum's and the run's follow from the rest. */
  readonly premises: readonly Premise[];
  /** The share of the bound by which the ratio may fall short, for a sampler that only draws. */
  readonly margin?: number;
}

type MeasuredFields = Pick<
  RatioResult,
  | "method"
  | "trials"
  | "alg"
  | "opt"
  | "ratio"
  | "witness"
  | "history"
  | "chances"
  | keyof VerdictFields
>;
type VerdictFields = Pick<RatioResult, "verdict" | "note" | "premises" | "margin">;

/** The measured fields of a result, with its verdict. `wanted` is `--trials`. */
export function findings(
  outcome: RatioMeasurement,
  bound: Interval | undefined,
  wanted: number | undefined,
  awards?: readonly Omit<AgentChance, "chance">[],
): MeasuredFields {
  const { method, trials, alg, opt, ratio, witness, history } = outcome;
  return {
    method,
    trials,
    alg: quantity(alg),
    opt: quantity(opt),
    ratio: quantity(ratio),
    chances: outcome.chances?.map((chance, i) => ({ ...awards![i]!, chance: quantity(chance) })),
    ...verdictFields(outcome, bound, wanted),
    witness,
    history,
  };
}

function verdictFields(
  outcome: RatioMeasurement,
  bound: Interval | undefined,
  wanted: number | undefined,
): VerdictFields {
  const { method, opt, ratio, witness, margin } = outcome;
  const cut = whyCut(outcome, wanted);
  // An interval holds whenever it is read, so only a set number of trials can be left unfinished.
  const run: Premise =
    cut && !wanted ? { id: "run-whole", verdict: "supported", note: cut } : wholeRun(cut);
  const premises = [...outcome.premises, optimumPremise(opt, opt.estimate !== undefined), run];
  if (witness) {
    const note =
      typeof witness.law === "string"
        ? `${witness.law} fails, and the template rests on it`
        : "the algorithm can make an infeasible move";
    // One run shows it, however the others depend on it.
    return { ...judge({ holds: false, note }, []), premises };
  }
  if (opt.high.sign === 0) {
    const note = "E[OPT] is 0, so there is no ratio";
    return bound ? judge({ holds: undefined, note }, premises) : { note, premises };
  }
  if (!bound) return { note: cut, premises };
  const holds = isAtLeast(ratio, bound);
  if (holds !== undefined)
    return judge({ holds, isComplete: method === "exact", note: cut }, premises);
  if (margin && isAtLeast(ratio, lessMargin(bound, margin))) {
    const note = `it holds to within a margin of ${showMargin(margin)}, since the sampler only draws`;
    return { ...judge({ holds: true, note }, premises), margin };
  }
  if (outcome.trials === 0 && cut)
    return judge({ holds, note: `nothing was measured: ${cut}` }, premises);
  const note = `the interval straddles the bound; ${cut ?? remedyFor(outcome, wanted)}`;
  return judge({ holds, note }, premises);
}

function whyCut(
  { ending, trials }: RatioMeasurement,
  wanted: number | undefined,
): string | undefined {
  const after = `after ${trials}${wanted ? ` of ${wanted}` : ""} trials`;
  if (ending === "time") return `the time budget ended the run ${after}; raise --time to go on`;
  return ending && `interrupted ${after}`;
}

function remedyFor({ method, opt }: RatioMeasurement, wanted: number | undefined): string {
  if (method === "exact") return isExact(opt) ? "they agree to 25 digits" : "E[OPT] is not settled";
  return wanted ? "run more --trials" : "ask for a smaller --width";
}
