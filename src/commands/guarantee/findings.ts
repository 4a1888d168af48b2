import { INSTANCE_VERSION, type InstanceJson } from "../../domain/families/instance.js";
import { writeNumber } from "../../input/numbers.js";
import { isPass, judge, weakestPremises, wholeRun, type Premise } from "../../laws/verdict.js";
import { Fraction } from "../../math/fraction.js";
import { exactly, isAtLeast, type Interval } from "../../math/interval.js";
import { quantity } from "../../report/quantity.js";
import type { Stop } from "../../run/stop.js";
import { ifItFits } from "../../run/too-large.js";
import type { MeasuredFields } from "../ratio/findings.js";
import { exactGuarantee, type ExactGuarantee } from "./exact.js";
import { notOrdinal, ordinalPremise } from "./ordinality.js";
import { ReplayDiverged } from "./played-table.js";
import type { GuaranteeRow } from "./result.js";
import { searchRankings } from "./search.js";
import type { GuaranteeSubject, Question } from "./subject.js";
import { countsElements, type ScoredRanking } from "./targets.js";
import { evenlySpacedWeights, steppedWeights, type Weighting } from "./weights.js";

export type Findings = Omit<GuaranteeRow, "system" | "algorithm" | "elements" | "rank" | "seconds">;

/** Measures as `ratio` does, with the same algorithm, objective and bound. With `exact`, it may throw `TooLarge`. */
export type MeasureRatio = (instance: InstanceJson, method: "exact" | "auto") => MeasuredFields;

/** The heavy elements of a counterexample weigh at least this. */
const LEAST_HEIGHT = 10n ** 6n;
/** The same after a search. Heavier weights differ by too small a share for the warm solver of a simulation. */
const HEIGHT_PER_ELEMENT = 1_000n;
const NO_GUARANTEE = quantity(exactly(Fraction.ZERO));

export function unfinished(stop: Stop): Findings {
  const guarantee = { value: 0, low: 0, high: 1 };
  return {
    method: "unfinished",
    guarantee,
    ranking: [],
    ...judge({ holds: undefined }, [wholeRun(stop)]),
  };
}

/** Exactly where that fits, and else by a search. `earlierStop` is set where the exact way ran out of time. */
export function findingsFor(
  subject: GuaranteeSubject,
  measure: MeasureRatio,
  earlierStop?: Stop,
): Findings {
  const { name } = subject.algorithm;
  let ordinal = ordinalPremise(subject);
  let exact: ExactGuarantee | undefined;
  try {
    if (isPass(ordinal.verdict) && !earlierStop) exact = ifItFits(() => exactGuarantee(subject));
  } catch (error) {
    if (!(error instanceof ReplayDiverged)) throw error;
    ordinal = notOrdinal(name, error.message);
  }
  if (!exact) return bySearch(subject, ordinal, measure, earlierStop);

  const { worst, witness, weights, premises: own, selfChecks } = exact;
  if (!worst) {
    return {
      method: "exact",
      guarantee: NO_GUARANTEE,
      ranking: [],
      ...judge({ holds: false, note: witness!.summary }, [...subject.premises, ...own]),
      witness,
      instance: weights && instanceOf(subject, weights),
    };
  }
  const found = { ...judgeExact(worst, subject, [...own, ordinal]), selfChecks };
  if (found.verdict !== "refuted" || ordinal.verdict === "proved") return found;

  // The table speaks for other weights only if the algorithm is ordinal, which was merely tested.
  const confirmed =
    ifItFits(() => measure(found.instance!, "exact")) ?? measure(found.instance!, "auto");
  const { verdict = "inconclusive", ratio, premises = [] } = confirmed;
  if (isPass(verdict)) {
    const disproved = notOrdinal(name, "its chances change with the weights' sizes");
    return bySearch(subject, disproved, measure);
  }
  const doubt =
    "the guarantee lies below the bound, but ratio could not confirm that on its instance";
  const observation =
    verdict === "refuted" ? { holds: false, note: found.note } : { holds: undefined, note: doubt };
  return {
    ...found,
    ratio,
    ...judge(observation, weakestPremises([...found.premises!, ...premises])),
  };
}

/** A value that covers every ranking, against the bound. */
export function judgeExact(
  worst: ScoredRanking,
  question: Question,
  own: readonly Premise[],
): Findings {
  const { matroid, bound } = question;
  const { elements } = matroid.system;
  const premises = weakestPremises([...question.premises, ...own, wholeRun()]);
  const found = {
    method: "exact",
    guarantee: quantity(worst.value),
    ranking: worst.ranking.map((element) => elements[element]!),
    chances: worst.ranking.map((element) => ({
      element: elements[element]!,
      chance: quantity(worst.chances[element]!),
      counts: worst.target.elements.includes(element),
    })),
  } as const;
  const conclude = (holds: boolean | undefined, note?: string): Findings => ({
    ...found,
    ...judge({ holds, isComplete: true, note }, premises),
  });
  if (worst.target.elements.length === 0) {
    const note = "no element of this matroid can be accepted, so there is no ratio";
    return bound ? conclude(undefined, note) : { ...found, note, premises };
  }
  if (!bound) return allPass(premises) ? { ...found, premises } : conclude(undefined);
  const holds = isAtLeast(worst.value, bound);
  if (holds === undefined)
    return conclude(holds, "the guarantee is too close to the bound to tell");
  if (holds) return conclude(holds, "the bound holds for all distinct weights on this matroid");
  const instance = instanceOf(question, weightsBelowBound(worst, question, bound));
  return { ...conclude(holds, "the bound fails under the worst ranking"), instance };
}

function allPass(premises: readonly Premise[]): boolean {
  return premises.every(({ verdict }) => isPass(verdict));
}

/** The weights that are not in the worst prefix, and the steps within it, add at most n²/height to the ratio. */
function weightsBelowBound(
  { ranking, target, value }: ScoredRanking,
  { objective }: Question,
  bound: Interval,
): Weighting {
  if (countsElements(objective)) return evenlySpacedWeights(ranking);
  const needed = Fraction.of(ranking.length ** 2).over(bound.low.minus(value.high));
  let height = LEAST_HEIGHT;
  while (Fraction.of(height).compare(needed) <= 0) height *= 10n;
  return steppedWeights(ranking, target.elements.length, height);
}

/** Agent i wants element i alone, as in `withWeights`. */
function instanceOf({ json, matroid }: Question, weights: Weighting): InstanceJson {
  const agents = matroid.system.elements.map((name, element) => ({
    weights: { [name]: writeNumber(weights[element]!) },
  }));
  return { version: INSTANCE_VERSION, system: json.system, agents };
}

/** The search picks an instance, and `ratio` measures it afresh: exactly, or with a valid interval. */
function bySearch(
  subject: GuaranteeSubject,
  ordinal: Premise,
  measure: MeasureRatio,
  earlierStop?: Stop,
): Findings {
  const { matroid, objective, bound } = subject;
  const { worst, tried } = searchRankings(subject, isPass(ordinal.verdict));
  const { ranking, target } = worst;
  const weights =
    target && !countsElements(objective)
      ? steppedWeights(ranking, target.elements.length, HEIGHT_PER_ELEMENT * BigInt(ranking.length))
      : worst.weights;
  const instance = instanceOf(subject, weights);
  const { ratio, verdict, witness, chances, premises: own = [] } = measure(instance, "auto");

  const whole = wholeRun(earlierStop, true);
  const premises = weakestPremises([...subject.premises, ...own, ordinal, whole]);
  const high = "exact" in ratio ? Math.min(1, ratio.value * (1 + 2 * Number.EPSILON)) : ratio.high;
  const found = {
    method: "search",
    guarantee: witness ? NO_GUARANTEE : { value: ratio.value, low: 0, high },
    ranking: ranking.map((element) => matroid.system.elements[element]!),
    chances: chances?.map(({ element, chance }) => ({ element, chance, counts: false })),
    tried,
    instance,
    ratio: witness ? undefined : ratio,
    witness,
  } as const;
  if (verdict === "refuted") {
    const note = witness?.summary ?? "the bound fails on the worst instance found";
    return { ...found, ...judge({ holds: false, note }, premises) };
  }
  if (!bound && allPass(premises)) return { ...found, premises, note: earlierStop && whole.note };
  const holds = verdict && isPass(verdict) ? true : undefined;
  const finding = holds
    ? "a search of the rankings found none below the bound, which is no proof"
    : "the worst ranking found could not be told from the bound";
  const note = earlierStop ? `${finding}; ${whole.note}` : finding;
  return { ...found, ...judge({ holds, note }, premises) };
}
