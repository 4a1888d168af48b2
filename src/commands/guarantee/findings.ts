import { INSTANCE_VERSION } from "../../domain/families/instance.js";
import type { Objective } from "../../domain/objectives/all.js";
import type { InstanceJson } from "../../laws/shrink.js";
import { isPass, judge, weakestPremises, wholeRun, type Premise } from "../../laws/verdict.js";
import { Fraction } from "../../math/fraction.js";
import { exactly, isAtLeast, type Interval } from "../../math/interval.js";
import { quantity } from "../../report/quantity.js";
import type { Stop } from "../../run/stop.js";
import { ifItFits } from "../../run/too-large.js";
import type { MeasuredFields } from "../ratio/findings.js";
import { exactGuarantee, type ExactGuarantee } from "./exact.js";
import { notOrdinal, ordinalPremise } from "./ordinality.js";
import { Strayed } from "./played-table.js";
import type { GuaranteeRow } from "./result.js";
import { searchRankings } from "./search.js";
import type { GuaranteeSubject } from "./subject.js";
import { countsElements, type Ranked } from "./targets.js";
import { agentsJson, evenWeights, steppedWeights, type Weighting } from "./weights.js";

export type Findings = Omit<GuaranteeRow, "system" | "algorithm" | "elements" | "rank" | "seconds">;

/** A matroid with the claim about it. */
export interface Question {
  readonly json: InstanceJson;
  readonly elements: readonly string[];
  readonly objective?: Objective;
  readonly bound?: Interval;
  /** That the system is a matroid. */
  readonly premises: readonly Premise[];
}

/** Measures as `ratio` does, with the same algorithm, objective and bound. With `exact`, it may throw `TooLarge`. */
export type MeasureRatio = (instance: InstanceJson, method: "exact" | "auto") => MeasuredFields;

const LEAST_HEIGHT = 10n ** 6n;
/** For each element. Weights that lie closer would cost a simulation its warm solver. */
const SEARCHED_HEIGHT = 1_000n;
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
  question: Question,
  measure: MeasureRatio,
  earlierStop?: Stop,
): Findings {
  let ordinal = ordinalPremise(subject);
  let exact: ExactGuarantee | undefined;
  try {
    if (isPass(ordinal.verdict) && !earlierStop) exact = ifItFits(() => exactGuarantee(subject));
  } catch (error) {
    if (!(error instanceof Strayed)) throw error;
    ordinal = notOrdinal(
      subject.algorithm.name,
      "a run went another way under other weights of the same ranking, unless it keeps state between runs",
    );
  }
  if (!exact) return bySearch(subject, question, ordinal, measure, earlierStop);

  const { worst, witness, weights, premises: own, selfChecks } = exact;
  if (!worst) {
    const judgement = judge({ holds: false, note: witness!.summary }, [
      ...question.premises,
      ...own,
    ]);
    const instance = weights && instanceOf(question, weights);
    return {
      method: "exact",
      guarantee: NO_GUARANTEE,
      ranking: [],
      ...judgement,
      witness,
      instance,
    };
  }
  const found = { ...judgeExact(worst, question, [...own, ordinal]), selfChecks };
  if (found.verdict !== "refuted" || ordinal.verdict === "proved") return found;

  // The table speaks for other weights only if the algorithm is ordinal, which was merely tested.
  const confirmed =
    ifItFits(() => measure(found.instance!, "exact")) ?? measure(found.instance!, "auto");
  const { verdict = "inconclusive", ratio, premises = [] } = confirmed;
  if (isPass(verdict)) {
    const disproved = notOrdinal(
      subject.algorithm.name,
      "its chances change with the weights' sizes",
    );
    return bySearch(subject, question, disproved, measure);
  }
  const observation =
    verdict === "refuted"
      ? { holds: false, note: found.note }
      : {
          holds: undefined,
          note: "the guarantee lies below the bound, but ratio could not confirm that on its instance",
        };
  return {
    ...found,
    ratio,
    ...judge(observation, weakestPremises([...found.premises!, ...premises])),
  };
}

/** A value that covers every ranking, against the bound. */
export function judgeExact(worst: Ranked, question: Question, own: readonly Premise[]): Findings {
  const { elements, bound } = question;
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
  if (worst.target.elements.length === 0) {
    const note = "no element of this matroid can be accepted, so there is no ratio";
    return {
      ...found,
      ...(bound ? judge({ holds: undefined, note }, premises) : { note, premises }),
    };
  }
  if (!bound) {
    const isSound = premises.every(({ verdict }) => isPass(verdict));
    return { ...found, ...(isSound ? { premises } : judge({ holds: undefined }, premises)) };
  }
  const holds = isAtLeast(worst.value, bound);
  if (holds === undefined)
    return {
      ...found,
      ...judge({ holds, note: "the guarantee is too close to the bound to tell" }, premises),
    };
  if (holds) {
    const note = "the bound holds for all distinct weights on this matroid";
    return { ...found, ...judge({ holds, isComplete: true, note }, premises) };
  }
  const instance = instanceOf(question, weightsBelowBound(worst, question, bound));
  return {
    ...found,
    ...judge({ holds, note: "the bound fails under the worst ranking" }, premises),
    instance,
  };
}

/** The weights that are not in the worst prefix, and the steps within it, add at most n²/height to the ratio. */
function weightsBelowBound(
  { ranking, target, value }: Ranked,
  { objective }: Question,
  bound: Interval,
): Weighting {
  if (countsElements(objective)) return evenWeights(ranking);
  const needed = Fraction.of(ranking.length ** 2).over(bound.low.minus(value.high));
  let height = LEAST_HEIGHT;
  while (Fraction.of(height).compare(needed) <= 0) height *= 10n;
  return steppedWeights(ranking, target.elements.length, height);
}

function instanceOf({ json, elements }: Question, weights: Weighting): InstanceJson {
  return {
    version: INSTANCE_VERSION,
    system: json.system,
    agents: agentsJson(elements, weights),
  } as InstanceJson;
}

/** The search picks an instance, and `ratio` measures it afresh: exactly, or with a valid interval. */
function bySearch(
  subject: GuaranteeSubject,
  question: Question,
  ordinal: Premise,
  measure: MeasureRatio,
  earlierStop?: Stop,
): Findings {
  const { elements, objective, bound } = question;
  const { worst, tried } = searchRankings(subject, isPass(ordinal.verdict));
  const { ranking, target } = worst;
  const weights =
    target && !countsElements(objective)
      ? steppedWeights(ranking, target.elements.length, SEARCHED_HEIGHT * BigInt(ranking.length))
      : worst.weights;
  const instance = instanceOf(question, weights);
  const { ratio, verdict, witness, chances, premises: own = [] } = measure(instance, "auto");

  const whole = wholeRun(earlierStop, true);
  const cut = earlierStop !== undefined;
  const premises = weakestPremises([...question.premises, ...own, ordinal, whole]);
  const high = "exact" in ratio ? Math.min(1, ratio.value * (1 + 2 * Number.EPSILON)) : ratio.high;
  const found = {
    method: "search",
    guarantee: witness ? NO_GUARANTEE : { value: ratio.value, low: 0, high },
    ranking: ranking.map((element) => elements[element]!),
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
  if (!bound && premises.every((premise) => isPass(premise.verdict)))
    return { ...found, premises, note: cut ? whole.note : undefined };
  const observation =
    verdict && isPass(verdict)
      ? {
          holds: true,
          note: `a search of the rankings found none below the bound, which is no proof${cut ? `; ${whole.note}` : ""}`,
        }
      : {
          holds: undefined,
          note: `the worst ranking found could not be told from the bound${cut ? `; ${whole.note}` : ""}`,
        };
  return { ...found, ...judge(observation, premises) };
}
