import { join } from "node:path";
import { TEMPLATE_MODELS } from "../../domain/algorithms/template/all.js";
import { buildInstance } from "../../domain/families/instance.js";
import { weakestPremises } from "../../laws/verdict.js";
import { DEFAULTS, type CommonOptions } from "../../options/common.js";
import { checkStatement, evaluatorRow, STATEMENTS, verdictOf } from "./check.js";
import { Fixtures } from "./fixtures.js";
import { tableEntries } from "./statements/lower-bounds.js";
import { hardSeries } from "./statements/upper-bound.js";
import { claimResult, seriesResult, tableResult, type PaperResult } from "./result.js";
import { RESULT_VERSION } from "../result.js";
import { paperMarkdown } from "./view.js";
import {
  attempt,
  stopwatch,
  withinSeconds,
  secondsUntil,
  startBudget,
} from "../../run/deadline.js";
import { writeAtomically } from "../../run/files.js";
import { saveOrWarn } from "../open.js";

export interface PaperOptions extends Omit<CommonOptions, "k" | "certifier" | "plugin"> {
  /** Generated instances for each family and model. */
  readonly cases?: number;
  /** Where `paper.md` is saved. Without it, nothing is written. */
  readonly out?: string;
}

/** Checks the paper, statement by statement. */
export async function paper(options: PaperOptions = {}): Promise<PaperResult> {
  const elapsed = stopwatch();
  const { seed = DEFAULTS.seed, alpha = DEFAULTS.alpha, cases = DEFAULTS.paperCases } = options;
  const endOf = startBudget();
  const until = endOf(options.time ?? DEFAULTS.time);
  const fixtures = new Fixtures({ build: buildInstance, seed, alpha, cases });
  const { rows, evaluators, table } = withinSeconds(secondsUntil(until), () => ({
    rows: STATEMENTS.map((statement, done) => {
      options.onProgress?.({ done, total: STATEMENTS.length, label: statement.id });
      return checkStatement(statement, fixtures);
    }),
    evaluators: TEMPLATE_MODELS.map((model) => evaluatorRow(model, fixtures)),
    table: attempt(Infinity, () => tableEntries(fixtures)) ?? [],
  }));
  const result: PaperResult = {
    version: RESULT_VERSION,
    command: "paper",
    // A refuted premise only leaves a claim inconclusive, so the evaluators count in their own right.
    verdict: verdictOf([...rows, ...evaluators]),
    premises: weakestPremises(rows.flatMap(({ premises }) => premises)),
    seed,
    alpha,
    claims: rows.map(claimResult),
    evaluators: evaluators.map(claimResult),
    table1: table.map(tableResult),
    theorem1: hardSeries(fixtures).map(seriesResult),
    seconds: elapsed(),
  };
  if (options.out === undefined) return result;
  const saved = join(options.out, "paper.md");
  return {
    ...result,
    saved: saveOrWarn(options, () => writeAtomically(saved, paperMarkdown(result))),
  };
}
