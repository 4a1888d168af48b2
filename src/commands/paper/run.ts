import { join } from "node:path";
import { TEMPLATE_MODELS, type TemplateModel } from "../../domain/algorithms/template/all.js";
import { buildInstance } from "../../domain/families/instance.js";
import { weakestPremises } from "../../laws/verdict.js";
import { DEFAULTS } from "../../options/defaults.js";
import { quantity } from "../../report/quantity.js";
import { writeAtomically } from "../../run/files.js";
import { RunContext } from "../../run/run.js";
import { resultOf, saveOrWarn } from "../result.js";
import { checkStatement, STATEMENTS, verdictOf } from "./check.js";
import { Fixtures } from "./fixtures.js";
import type { PaperOptions } from "./options.js";
import type { ClaimResult, PaperResult, Row } from "./result.js";
import { evaluatorAgrees } from "./statements/evaluators.js";
import { table1 } from "./statements/lower-bounds.js";
import { hardSeries } from "./statements/upper-bound.js";
import { paperMarkdown } from "./view.js";

/** Checks the paper, statement by statement. */
export async function paper(options: PaperOptions, run: RunContext): Promise<PaperResult> {
  const {
    seed = DEFAULTS.seed,
    alpha = DEFAULTS.alpha,
    cases = DEFAULTS.paperCases,
    out,
  } = options;
  const fixtures = new Fixtures({ build: buildInstance, seed, alpha, cases });
  const byModel = new Map<TemplateModel, Row>();
  for (const model of TEMPLATE_MODELS)
    byModel.set(model, await checkStatement(evaluatorAgrees(model), fixtures, run));
  const evaluators = [...byModel.values()];
  const rows: Row[] = [];
  for (const statement of STATEMENTS) {
    run.progress({ done: rows.length, total: STATEMENTS.length, label: statement.id });
    rows.push(await checkStatement(statement, fixtures, run, byModel));
  }
  const { value: table = [] } = await run.step(() => table1(fixtures));
  const { value: series = [] } = await run.step(() => hardSeries(fixtures));

  const result = resultOf("paper", run, {
    // A refuted premise only leaves a claim inconclusive, so the evaluators count in their own right.
    verdict: verdictOf([...rows, ...evaluators]),
    premises: weakestPremises(rows.flatMap(({ premises }) => premises)),
    seed,
    alpha,
    claims: rows.map(claimResult),
    evaluators: evaluators.map(claimResult),
    table1: table,
    theorem1: series,
  });
  if (out === undefined) return result;
  const save = (): string => writeAtomically(join(out, "paper.md"), paperMarkdown(result));
  return { ...result, saved: saveOrWarn(run, save) };
}

function claimResult(row: Row): ClaimResult {
  return { ...row, slack: row.slack && quantity(row.slack) };
}
