import { LAWS } from "../../laws/all.js";
import { isPass, rejudge, weakestPremises, worst, type Premise } from "../../laws/verdict.js";
import { groupBy } from "../../math/lists.js";
import type { CheckResult, VerifyResult } from "./result.js";

type Conclusion = Pick<VerifyResult, "verdict" | "premises" | "warnings" | "checks">;

/** Joins all the checks of a run. Each is held to the checks that test what it took for granted. */
export function conclude(found: readonly CheckResult[]): Conclusion {
  const bySubject = groupBy(found, ({ subject }) => subject);
  const checks = found.flatMap((check) => {
    const siblings = bySubject.get(check.subject)!;
    if (!isReported(check, siblings)) return [];
    if (!check.premises) return [check];
    const premises = check.premises.map((premise) => asTested(premise, check, siblings));
    const assumed = LAWS.find(({ id }) => id === check.law)?.restsOn ?? [];
    const failed = assumed.flatMap((id) => failedPremise(id, testsOf(id, check, siblings)) ?? []);
    return [rejudge(check, [...premises, ...failed])];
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
export function isReported(check: CheckResult, siblings: readonly CheckResult[]): boolean {
  if (check.beyondScope) return isTrouble(check);
  const isRefutedBeyond = ({ beyondScope, law, verdict }: CheckResult): boolean =>
    beyondScope === true && law === check.law && verdict === "refuted";
  return check.verdict === "refuted" || !siblings.some(isRefutedBeyond);
}

function isTrouble({ verdict, premises = [] }: CheckResult): boolean {
  return verdict === "refuted" || premises.some((premise) => !isPass(premise.verdict));
}

/** The checks of the laws that test a premise of `check`. */
function testsOf(
  id: Premise["id"],
  check: CheckResult,
  siblings: readonly CheckResult[],
): CheckResult[] {
  return siblings.filter(
    ({ law, model }) =>
      LAWS.find((known) => known.id === law)?.establishes === id &&
      (model === undefined || model === check.model),
  );
}

function failedPremise(id: Premise["id"], tests: readonly CheckResult[]): Premise | undefined {
  const failed = tests.find(({ verdict }) => verdict === "refuted");
  return failed && { id, verdict: "refuted", note: `it rests on ${failed.law}, which is refuted` };
}

/** A premise that is not proved is as sure as the checks that test it. */
function asTested(premise: Premise, check: CheckResult, siblings: readonly CheckResult[]): Premise {
  const { id } = premise;
  const tests = testsOf(id, check, siblings);
  const failed = failedPremise(id, tests);
  if (failed) return failed;
  const inScope = tests.filter(({ beyondScope }) => !beyondScope);
  if (premise.verdict === "proved" || inScope.length === 0) return premise;
  const verdict = worst(inScope.map((test) => test.verdict));
  const weakest = inScope.filter((test) => test.verdict === verdict).map(({ law }) => law);
  return { id, verdict, note: `it rests on ${weakest.join(", ")} (${verdict})` };
}
