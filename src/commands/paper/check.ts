import type { Witness } from "../../laws/evidence.js";
import type { InstanceJson } from "../../laws/shrink.js";
import {
  judge,
  weakestPremises,
  wholeRun,
  worst,
  type Observation,
  type Premise,
  type Verdict,
} from "../../laws/verdict.js";
import type { TemplateModel } from "../../domain/algorithms/template/all.js";
import { attempt, checkDeadline, stopwatch } from "../../run/deadline.js";
import type { Interval } from "../../math/interval.js";
import { perObject } from "../../math/lists.js";
import { CONSTRUCTIONS } from "./statements/constructions.js";
import { ERRATA } from "./statements/errata.js";
import { evaluatorAgrees } from "./statements/evaluators.js";
import { FRAMEWORK } from "./statements/framework.js";
import type { Grading } from "./grades.js";
import { GUARANTEES } from "./statements/guarantees.js";
import type { Fixtures } from "./fixtures.js";
import { StatementEvidence, type Reuse, type Statement } from "./statement.js";
import { lemma1, theorem1 } from "./statements/upper-bound.js";

export const STATEMENTS: readonly Statement[] = [
  theorem1,
  lemma1,
  ...FRAMEWORK,
  ...GUARANTEES,
  ...CONSTRUCTIONS,
  ...ERRATA,
];

/** What became of one statement. An erratum's row has its grading too. */
export interface Row extends Partial<Grading> {
  readonly id: string;
  readonly statement: string;
  readonly scope: string;
  readonly verdict: Verdict;
  readonly premises: readonly Premise[];
  readonly erratum?: boolean;
  /** The erratum whose repair this row checks. */
  readonly repairOf?: string;
  readonly evidenceFrom?: Reuse;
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

export function checkStatement(statement: Statement, fixtures: Fixtures): Row {
  const { id, says, scope, erratum, repairOf, evidenceFrom, dynamicPrograms = [] } = statement;
  const agreements = dynamicPrograms.map((model) => asPremise(evaluatorRow(model, fixtures)));
  const elapsed = stopwatch();
  const findings = new StatementEvidence();
  const finished = attempt(Infinity, () => {
    checkDeadline();
    statement.check(findings, fixtures);
    return true;
  });
  const cut = finished ? undefined : "the time budget ran out; raise --time";
  const { verdict, note, premises } = judge(observationOf(statement, findings), [
    wholeRun(cut),
    ...weakestPremises(agreements),
  ]);
  const { cases, slack, witness, instance, instances } = findings;
  return {
    id,
    statement: says,
    scope,
    verdict,
    premises,
    erratum: erratum && true,
    ...erratum,
    repairOf,
    evidenceFrom,
    instances: instances.size || undefined,
    cases,
    slack,
    note: verdict === "inconclusive" ? note : undefined,
    witness,
    instance,
    seconds: elapsed(),
  };
}

function observationOf(
  { erratum, isComplete }: Statement,
  findings: StatementEvidence,
): Observation {
  if (findings.witness) return { holds: false };
  if (erratum)
    return { holds: undefined, note: findings.doubt ?? "its witness failed to refute it" };
  // A law's proof on one instance is no proof of the statement, so only the doubts are taken over.
  const { verdict, note } = findings.conclude(true);
  return verdict === "inconclusive" ? { holds: undefined, note } : { holds: true, isComplete };
}

const evaluatorRows = perObject<Fixtures, Map<TemplateModel, Row>>(() => new Map());

/** Holds a model's dynamic program to its template, once in a run. */
export function evaluatorRow(model: TemplateModel, fixtures: Fixtures): Row {
  const rows = evaluatorRows(fixtures);
  if (!rows.has(model)) rows.set(model, checkStatement(evaluatorAgrees(model), fixtures));
  return rows.get(model)!;
}

function asPremise({ id, verdict, witness, note }: Row): Premise {
  const finding = witness?.summary ?? note ?? "the template's runs gave the same values";
  return { id: "evaluator-agrees", verdict, note: `${id}: ${finding}` };
}

/** A refuted erratum is as it should be. One that stands is inconclusive, and so is the run. */
export function verdictOf(rows: readonly Row[]): Verdict {
  return worst(
    rows.map(({ verdict, erratum }) => (erratum && verdict === "refuted" ? "proved" : verdict)),
  );
}
