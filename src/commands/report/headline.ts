import { pluralize, showCount } from "../../input/limits.js";
import { isPass, worst, type Verdict } from "../../laws/verdict.js";
import type { View } from "../../report/view.js";
import { tally } from "../../report/wording.js";
import type { ResultFacts } from "./any-result.js";

/** The top of a page or of a result. Many read no further, so it says no more than was checked. */
export interface Headline {
  readonly verdict: Verdict | undefined;
  /** The verdict that gives it its colour and sign. A pass of only one shard has none. */
  readonly tone: Verdict | undefined;
  readonly words: string;
  /** What the verdict is confined to, where the word alone would suggest more. */
  readonly limit?: string;
  readonly meaning: string;
}

const MEANINGS: Readonly<Record<Verdict, string>> = {
  proved: "Every case in the stated scope was checked, in exact arithmetic.",
  supported: "Nothing was found against it, which is no proof.",
  refuted: "There is a counterexample: exact, or from samples with error at most alpha.",
  inconclusive: "Something was left unsettled, which does not mean that it is wrong.",
};

const NO_CLAIM = "No claim was tested, so there is no verdict.";

export function headlineOf({ verdict, shard }: ResultFacts, view: View): Headline {
  const isPassed = verdict !== undefined && isPass(verdict);
  const isPart = shard !== undefined && shard.count !== 1;
  let { limit, caveat }: Partial<View> = isPassed ? view : {};
  if (isPart) {
    limit = `in shard ${shard.index} of ${shard.count}`;
    caveat = "This is only a part of a run. Use merge on all its shards for the run's result.";
  }
  return {
    verdict,
    tone: isPart && isPassed ? undefined : verdict,
    words: [verdict ?? "measured", limit].filter(Boolean).join(" "),
    limit,
    meaning: [verdict ? MEANINGS[verdict] : NO_CLAIM, caveat].filter(Boolean).join(" "),
  };
}

/** A failure leads the page. A pass does so only where every result passed, with no limit. */
export function overallHeadline(all: readonly Headline[]): Headline & { readonly lead: string } {
  const tested = all.flatMap(({ verdict, limit }) => (verdict ? [{ verdict, limit }] : []));
  const results = pluralize(all.length, "result");
  if (tested.length === 0) {
    const lead = `${results}, none of which tested a claim.`;
    return { verdict: undefined, tone: undefined, words: "measured", meaning: NO_CLAIM, lead };
  }
  const verdict = worst(tested.map((one) => one.verdict));
  const untested = all.length - tested.length;
  const limited = tested.filter(({ limit }) => limit).length;
  const lead = [
    untested === 0
      ? `${results}: ${tally(tested)}.`
      : `${showCount(tested.length)} of ${results} tested a claim: ${tally(tested)}.`,
    untested > 0 && `The other ${showCount(untested)} tested no claim, and got no verdict.`,
    limited > 0 && `The table gives the limits of ${pluralize(limited, "verdict")}.`,
  ]
    .filter(Boolean)
    .join(" ");
  if (!isPass(verdict) || untested + limited === 0) {
    const meaning = `This is the worst of the verdicts. ${MEANINGS[verdict]}`;
    return { verdict, tone: verdict, words: verdict, meaning, lead };
  }
  const words = [
    tally(tested) + (limited > 0 ? ` (${showCount(limited)} in part)` : ""),
    untested > 0 && `${showCount(untested)} tested no claim`,
  ]
    .filter(Boolean)
    .join(", ");
  const meaning = "Each verdict is for its own result, and there is none for the page as a whole.";
  return { verdict: undefined, tone: undefined, words, meaning, lead };
}
