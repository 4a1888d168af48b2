import { LAWS } from "../../laws/all.js";
import { isPass, rejudged, weakestPremises, worst, type Premise } from "../../laws/verdict.js";
import { groupBy } from "../../math/lists.js";
import type { CheckResult, VerifyResult } from "../result.js";

type Conclusion = Pick<VerifyResult, "verdict" | "premises" | "warnings" | "checks">;

/** Joins all the checks of a run. Each is held to the checks that test what it took for granted. */
export function conclude(found: readonly CheckResult[]): Conclusion {
  const bySubject = groupBy(found, ({ subject }) => subject);
  const checks = found.flatMap((check) => {
    const siblings = bySubject.get(check.subject)!;
    if (!counts(check, siblings)) return [];
    const premises = (check.premises ?? []).map((premise) => settled(premise, check, siblings));
    return [check.premises ? rejudged(check, premises) : check];
  });
  return { ...summarise(checks), warnings: warningsOf(found) };
}

/** The same for checks that are only some of a run's, and so cannot be held to one another. */
export function summarise(checks: readonly CheckResult[]): Conclusion {
  return {
    verdict: worst(checks.map(({ verdict }) => verdict)),
    premises: weakestPremises(checks.flatMap(({ premises = [] }) => premises)),
    warnings: warningsOf(checks),
    checks,
  };
}

function warningsOf(checks: readonly CheckResult[]): string[] | undefined {
  const warnings = [...new Set(checks.flatMap(({ warning }) => warning ?? []))];
  return warnings.length > 0 ? warnings : undefined;
}

/** The default run behind `--exhaustive` shows only where it fails, and then in place of the proof. */
export function counts(check: CheckResult, siblings: readonly CheckResult[]): boolean {
  if (check.beyondScope) return isTrouble(check);
  const isRefutedBeyond = ({ beyondScope, law, verdict }: CheckResult): boolean =>
    beyondScope === true && law === check.law && verdict === "refuted";
  return check.verdict === "refuted" || !siblings.some(isRefutedBeyond);
}

function isTrouble({ verdict, premises = [] }: CheckResult): boolean {
  return verdict === "refuted" || premises.some((premise) => !isPass(premise.verdict));
}

function settled(premise: Premise, check: CheckResult, siblings: readonly CheckResult[]): Premise {
  const { id } = premise;
  const tests = siblings.filter(
    ({ law, model }) =>
      LAWS.find((known) => known.id === law)?.establishes === id &&
      (model === undefined || model === check.model),
  );
  const failed = tests.find(({ verdict }) => verdict === "refuted");
  if (failed)
    return { id, verdict: "refuted", note: `it rests on ${failed.law}, which is refuted` };
  const inScope = tests.filter(({ beyondScope }) => !beyondScope);
  if (premise.verdict === "proved" || inScope.length === 0) return premise;
  const verdict = worst(inScope.map((test) => test.verdict));
  const weakest = inScope.filter((test) => test.verdict === verdict).map(({ law }) => law);
  return { id, verdict, note: `it rests on ${weakest.join(", ")} (${verdict})` };
}
