import { join } from "node:path";
import { TEMPLATE_MODELS, type TemplateModel } from "../../domain/algorithms/template/all.js";
import { buildInstance } from "../../domain/families/instance.js";
import { weakestPremises } from "../../laws/verdict.js";
import { DEFAULTS } from "../../options/defaults.js";
import { writeAtomically } from "../../run/files.js";
import { RunContext } from "../../run/run.js";
import { resultOf, saveOrWarn } from "../result.js";
import { checkStatement, STATEMENTS, verdictOf, type Row } from "./check.js";
import { Fixtures } from "./fixtures.js";
import type { PaperOptions } from "./options.js";
import { claimResult, seriesResult, tableResult, type PaperResult } from "./result.js";
import { evaluatorAgrees } from "./statements/evaluators.js";
import { tableEntries } from "./statements/lower-bounds.js";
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
  const { value: table = [] } = await run.step(() => tableEntries(fixtures));
  const { value: series = [] } = await run.step(() => hardSeries(fixtures));

  const result = resultOf("paper", run, {
    // A refuted premise only leaves a claim inconclusive, so the evaluators count in their own right.
    verdict: verdictOf([...rows, ...evaluators]),
    premises: weakestPremises(rows.flatMap(({ premises }) => premises)),
    seed,
    alpha,
    claims: rows.map(claimResult),
    evaluators: evaluators.map(claimResult),
    table1: table.map(tableResult),
    theorem1: series.map(seriesResult),
  });
  if (out === undefined) return result;
  const save = (): string => writeAtomically(join(out, "paper.md"), paperMarkdown(result));
  return { ...result, saved: saveOrWarn(run, save) };
}
