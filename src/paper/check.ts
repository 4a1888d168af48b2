import type { Witness } from "../laws/evidence.js";
import type { InstanceJson } from "../laws/shrink.js";
import { worst, type Verdict } from "../laws/verdict.js";
import { attempt, checkDeadline, stopwatch } from "../math/deadline.js";
import type { Interval } from "../math/interval.js";
import { ERRATA } from "./errata.js";
import { FRAMEWORK } from "./framework.js";
import { GUARANTEES } from "./guarantees.js";
import type { Lab } from "./lab.js";
import { Findings, type Statement } from "./statement.js";
import { lemma1, theorem1 } from "./upper-bound.js";

export const STATEMENTS: readonly Statement[] = [
  theorem1,
  lemma1,
  ...FRAMEWORK,
  ...GUARANTEES,
  ...ERRATA,
];

/** What became of one statement. */
export interface Row {
  readonly id: string;
  readonly statement: string;
  readonly scope: string;
  readonly verdict: Verdict;
  readonly erratum?: boolean;
  /** The instances that contributed, where the statement ranges over instances. */
  readonly instances?: number;
  /** The inequalities, certifications or runs looked at. */
  readonly cases: number;
  readonly slack?: Interval;
  readonly note?: string;
  readonly witness?: Witness;
  readonly instance?: InstanceJson;
  readonly seconds: number;
}

export function checkStatement(statement: Statement, lab: Lab): Row {
  const elapsed = stopwatch();
  const { id, says, scope, isComplete, erratum } = statement;
  const findings = new Findings();
  const finished = attempt(Infinity, () => {
    checkDeadline();
    statement.check(findings, lab);
    return true;
  });
  if (!finished) findings.doubt = "the time budget ran out; raise --time";
  if (erratum) findings.doubt ??= "its witness failed to refute it";
  // A law's proof on one instance is no proof of the statement.
  findings.scope = isComplete ? scope : undefined;
  const { verdict, note } = findings.conclude(true);
  const { cases, slack, witness, instance, instances } = findings;
  return {
    id,
    statement: says,
    scope,
    verdict,
    erratum,
    instances: instances.size || undefined,
    cases,
    slack,
    note: verdict === "inconclusive" ? note : undefined,
    witness,
    instance,
    seconds: elapsed(),
  };
}

/** A refuted erratum is as it should be. One that stands is inconclusive, and so is the run. */
export function verdictOf(rows: readonly Row[]): Verdict {
  return worst(
    rows.map(({ verdict, erratum }) => (erratum && verdict === "refuted" ? "proved" : verdict)),
  );
}
