import { describeStop, type Stop } from "../run/stop.js";

/** From the worst to the best. */
export const VERDICTS = ["refuted", "inconclusive", "supported", "proved"] as const;
export type Verdict = (typeof VERDICTS)[number];

/** The worst of them. A run that checked nothing is inconclusive. */
export function worst(verdicts: readonly Verdict[]): Verdict {
  return VERDICTS.find((verdict) => verdicts.includes(verdict)) ?? "inconclusive";
}

/** What a result can rest on, and whether a counterexample rests on it too. */
const NEEDED_TO_REFUTE = {
  "downward-closed": false,
  matroid: false,
  "certifier-sound": false,
  "sampler-order-invariant": false,
  "evaluator-agrees": false,
  "runs-independent": true,
  "states-equal": true,
  ordinal: false,
  "order-worst": false,
  "optimum-exact": false,
  "cases-settled": false,
  "saved-counterexamples-read": false,
  "run-whole": false,
} as const;

/** Something that a result assumes, and how well that is established. */
export interface Premise {
  /** A later release may have others. @asType string */
  readonly id: keyof typeof NEEDED_TO_REFUTE;
  readonly verdict: Verdict;
  /** What was checked, or what went wrong. */
  readonly note: string;
  /** What a proof that rests on it takes on trust, or is confined to. The verdict's note repeats it. */
  readonly caveat?: string;
}

/** What was seen, taking the premises for granted. */
export interface Observation {
  /** Whether the claim held in every case. Undefined where the cases do not settle it. */
  readonly holds: boolean | undefined;
  /** Whether the cases were all those of a stated scope, in exact arithmetic. */
  readonly isComplete?: boolean;
  readonly note?: string;
}

export interface Judgement {
  readonly verdict: Verdict;
  readonly note?: string;
  readonly premises: readonly Premise[];
}

/**
 * The one place that gives verdicts. A pass is no stronger than its weakest premise. A premise that
 * fails says nothing against the claim itself, so it leaves the claim inconclusive.
 */
export function judge(
  { holds, isComplete, note }: Observation,
  premises: readonly Premise[],
): Judgement {
  const failed = premises.filter(({ verdict }) => !isPass(verdict));
  const voiding = holds === false ? failed.find(({ id }) => NEEDED_TO_REFUTE[id]) : failed[0];
  if (voiding) return { verdict: "inconclusive", note: voiding.note, premises };
  if (!holds) return { verdict: holds === false ? "refuted" : "inconclusive", note, premises };
  if (!isComplete) return { verdict: "supported", note, premises };
  const unproved = premises.find(({ verdict }) => verdict !== "proved");
  if (unproved) return { verdict: "supported", note: `not proved: ${unproved.note}`, premises };
  const remarks = [note, ...premises.map(({ caveat }) => caveat)].filter(Boolean);
  return { verdict: "proved", note: remarks.join("; ") || undefined, premises };
}

/** A check judged again, by what it saw and by other premises. `scope` is what it covered completely. */
export function rejudge<Judged extends Omit<Judgement, "premises"> & { readonly scope?: string }>(
  earlier: Judged,
  premises: readonly Premise[],
): Judged & Judgement {
  const { verdict, scope } = earlier;
  const holds = verdict === "inconclusive" ? undefined : isPass(verdict);
  const note = holds && scope ? scope : earlier.note;
  const observation = { holds, isComplete: scope !== undefined, note };
  return { ...earlier, ...judge(observation, weakestPremises(premises)) };
}

export function isPass(verdict: Verdict): boolean {
  return verdict === "proved" || verdict === "supported";
}

/**
 * The premise that a run did all its work. With `hasMinimum`, running out of time only weakens a
 * pass. A signal bars one, and so does a call that hangs in code that is otherwise quick.
 */
export function wholeRun(stop?: Stop, hasMinimum = false): Premise {
  const id = "run-whole";
  if (!stop) return { id, verdict: "proved", note: "nothing cut the run short" };
  const mayPass = hasMinimum && stop.reason === "time" && (!stop.stuckCall || stop.isSlowCode);
  return { id, verdict: mayPass ? "supported" : "inconclusive", note: describeStop(stop) };
}

/** The premises of several results together: the weakest of each kind. */
export function weakestPremises(premises: readonly Premise[]): Premise[] {
  const weakest = new Map<Premise["id"], Premise>();
  for (const premise of premises) {
    const rival = weakest.get(premise.id);
    const gap = rival ? VERDICTS.indexOf(premise.verdict) - VERDICTS.indexOf(rival.verdict) : -1;
    if (gap < 0 || (gap === 0 && premise.caveat && !rival!.caveat))
      weakest.set(premise.id, premise);
  }
  return [...weakest.values()];
}
