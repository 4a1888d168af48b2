import { Fraction } from "../../../math/fraction.js";
import { intervalAround, type Interval } from "../../../math/interval.js";
import { TooLarge } from "../../../run/too-large.js";
import type { Distribution } from "../../core/agents.js";
import type { Certifier } from "../../core/certifier.js";
import { solvingCost } from "../../core/expected-optimum.js";
import type { Setting } from "../../core/setting.js";
import type { MeanInDoubles } from "../../doubles/reachable.js";
import type { SamplerInDoubles } from "../../doubles/template/proposals.js";
import type { Model } from "../../models/all.js";
import type { OnlineAlgorithm } from "../../models/play.js";
import type { Award } from "../../objectives/objective.js";
import type { Budget, ExactValue } from "../algorithm.js";
import type { Draw } from "./draw.js";

/** `p` replaces p_k in Algorithm 3. */
export type Rule = (certifier: Certifier, draw: Draw, p?: Fraction) => OnlineAlgorithm;

export interface TemplateSetting extends Setting {
  /** For Algorithm 3, in place of p_k. */
  readonly p?: Fraction;
  /** With it, the dynamic program gives the chance of this award in place of the weight. */
  readonly award?: Award;
  /** Rules in place of Algorithms 1 to 3, which is how a mutant gets in. */
  readonly templates?: Partial<Record<Model, Rule>>;
}

/** One of Algorithms 1 to 3, with its theorem and its dynamic program. */
export interface Template<Name extends Model = Model> {
  /** The model that the paper states it for. */
  readonly name: Name;
  /** Other models that reveal all that it uses. */
  readonly alsoIn?: readonly Model[];
  /** As the paper calls it. */
  readonly title: string;
  readonly rule: Rule;
  /** For γ = 1. */
  theoremBound(k: number): Interval;
  /** What the theorem's proof gives for m agents and γ = 1. The template can attain it. */
  finiteBound(k: number, m: number): Interval;
  exactValue(setting: TemplateSetting, agents: readonly Distribution[], budget: Budget): ExactValue;
  /** `watchRate` is p for a given k, in Algorithm 3. */
  inDoubles(sampler: SamplerInDoubles, watchRate: (k: number) => number): MeanInDoubles;
}

/** Past this many agents the exact values have thousands of digits, and doubles enclose the bounds. */
export const MOST_AGENTS_EXACT = 200;
const DOUBLE_ERROR = 1e-7;

export function nearDouble(value: number): Interval {
  return intervalAround(Fraction.ofDouble(value), Fraction.ofDouble(value * DOUBLE_ERROR));
}

/** Throws `TooLarge` at once where a dynamic program cannot fit its budget. */
export function requireFit(
  agents: readonly Distribution[],
  { profiles, states: leastStates }: Budget,
  budget: Budget,
): void {
  const fits = solvingCost(agents, profiles) <= budget.profiles && leastStates <= budget.states / 4;
  if (!fits || agents.length > MOST_AGENTS_EXACT) throw new TooLarge();
}
