import { Fraction } from "../math/fraction.js";
import type { Interval } from "../math/interval.js";
import type { Frame } from "./tally.js";

export type IntervalJson = readonly [low: string, high: string, estimate?: string];

/** A `Frame` as plain data, for threads, checkpoints and shards. */
export interface FrameJson {
  readonly scale: string;
  readonly opt?: IntervalJson;
  readonly restsOnDoubles?: boolean;
  readonly awards?: number;
}

/** Reads what `Fraction.toString` wrote. */
export function fractionOf(text: string): Fraction {
  const [top = "", bottom = "1"] = text.split("/");
  return Fraction.of(BigInt(top), BigInt(bottom));
}

export function intervalJson({ low, high, estimate }: Interval): IntervalJson {
  const ends = [low.toString(), high.toString()] as const;
  return estimate ? [...ends, estimate.toString()] : ends;
}

export function intervalOf([low, high, estimate]: IntervalJson): Interval {
  const ends = { low: fractionOf(low), high: fractionOf(high) };
  return estimate === undefined ? ends : { ...ends, estimate: fractionOf(estimate) };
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
