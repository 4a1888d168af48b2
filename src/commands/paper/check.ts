import type { TemplateModel } from "../../domain/algorithms/template/all.js";
import {
  judge,
  weakestPremises,
  wholeRun,
  worst,
  type Observation,
  type Premise,
  type Verdict,
} from "../../laws/verdict.js";
import { stopwatch } from "../../run/clock.js";
import { RunContext } from "../../run/run.js";
import type { Fixtures } from "./fixtures.js";
import type { Row } from "./result.js";
import { StatementEvidence, type Statement } from "./statement.js";
import { CONSTRUCTIONS } from "./statements/constructions.js";
import { ERRATA } from "./statements/errata.js";
import { FRAMEWORK } from "./statements/framework.js";
import { GUARANTEES } from "./statements/guarantees.js";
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
/** `evaluators` are the rows of the dynamic programs, on which some statements rest. */
export async function checkStatement(
  statement: Statement,
  fixtures: Fixtures,
  run: RunContext,
  evaluators: ReadonlyMap<TemplateModel, Row> = new Map(),
): Promise<Row> {
  const { id, says, scope, erratum, repairOf, evidenceFrom, dynamicPrograms = [] } = statement;
  const agreements = dynamicPrograms.map((model) => asPremise(evaluators.get(model)!));
  const elapsed = stopwatch();
  const findings = new StatementEvidence(fixtures);
  const { stop } = await run.step(() => statement.check(findings, fixtures));
  const { verdict, note, premises } = judge(observationOf(statement, findings), [
    wholeRun(stop),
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
    return { holds: undefined, note: findings.whyUnsettled ?? "its witness failed to refute it" };
  // A law's proof on one instance is no proof of the statement, so only the doubts are taken over.
  const { verdict, note } = findings.conclude(true);
  return verdict === "inconclusive" ? { holds: undefined, note } : { holds: true, isComplete };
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
