import type { Estimate, Frame } from "../evaluate/tally.js";
import type { Witness } from "../laws/evidence.js";
import { Fraction } from "../math/fraction.js";
import { isAtLeast, type Interval } from "../math/interval.js";
import { quantity } from "./quantity.js";
import type { Ending, FrameJson, IntervalJson, RatioResult } from "./results.js";

export function intervalJson({ low, high }: Interval): IntervalJson {
  return [low.toString(), high.toString()];
}

function fractionOf(text: string): Fraction {
  const [top = "", bottom = "1"] = text.split("/");
  return Fraction.of(BigInt(top), BigInt(bottom));
}

export function intervalOf([low, high]: IntervalJson): Interval {
  return { low: fractionOf(low), high: fractionOf(high) };
}

export function frameJson({ scale, opt }: Frame): FrameJson {
  return { scale: scale.toString(), opt: opt && intervalJson(opt) };
}

export function frameOf({ scale, opt }: FrameJson): Frame {
  return { scale: fractionOf(scale), opt: opt && intervalOf(opt) };
}

export interface Outcome extends Omit<Estimate, "noise"> {
  readonly method: RatioResult["method"];
  readonly ending?: Ending;
  readonly witness?: Witness;
  readonly history?: RatioResult["history"];
}

type Findings = Pick<
  RatioResult,
  "method" | "trials" | "alg" | "opt" | "ratio" | "verdict" | "note" | "witness" | "history"
>;

/** The measured fields of a result, with its verdict. `wanted` is `--trials`. */
export function findings(
  outcome: Outcome,
  bound: Interval | undefined,
  wanted: number | undefined,
): Findings {
  const { method, trials, alg, opt, ratio, witness, history } = outcome;
  const { verdict, note } = judge(outcome, bound, wanted);
  return {
    method,
    trials,
    alg: quantity(alg),
    opt: quantity(opt),
    ratio: quantity(ratio),
    verdict,
    note,
    witness,
    history,
  };
}

function judge(
  { method, opt, ratio, trials, ending, witness }: Outcome,
  bound: Interval | undefined,
  wanted: number | undefined,
): Pick<Findings, "verdict" | "note"> {
  if (witness) {
    const note =
      typeof witness.law === "string"
        ? `${witness.law} fails, and the template rests on it`
        : "the algorithm can make an infeasible move";
    return { verdict: "refuted", note };
  }
  if (opt.high.sign === 0)
    return { verdict: bound && "inconclusive", note: "E[OPT] is 0, so there is no ratio" };
  const after = `after ${trials}${wanted ? ` of ${wanted}` : ""} trials`;
  const cut =
    ending &&
    (ending === "time"
      ? `the time budget ended the run ${after}; raise --time to go on`
      : `interrupted ${after}`);
  if (!bound) return { note: cut };
  const holds = isAtLeast(ratio, bound);
  if (holds && wanted && ending === "time") return { verdict: "inconclusive", note: cut };
  if (holds !== undefined)
    return { verdict: !holds ? "refuted" : method === "exact" ? "proved" : "supported", note: cut };
  const remedy =
    method === "exact"
      ? "they agree to 25 digits"
      : wanted
        ? "run more --trials"
        : "ask for a smaller --width";
  return { verdict: "inconclusive", note: `the interval straddles the bound; ${cut ?? remedy}` };
}
