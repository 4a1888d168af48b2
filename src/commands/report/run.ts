import { join } from "node:path";
import { withLocation } from "../../formats/json.js";
import { readResult } from "../../formats/result.js";
import { writeAtomically } from "../../run/files.js";
import { RunContext } from "../../run/run.js";
import { resultOf, type Result } from "../result.js";
import { article, page } from "./page.js";
import { requireResult } from "./result-schema.js";

interface ReportResult extends Result<"report"> {
  /** Where the page was saved. */
  readonly report: string;
}

/** Renders saved JSON results as one page. */
export function report(
  files: readonly string[],
  { out }: { readonly out: string },
  run: RunContext,
): ReportResult {
  const articles = files.map((file) => {
    const { source, root } = readResult(file, run.warn);
    return withLocation(source, () => article(requireResult(root)));
  });
  return resultOf("report", run, {
    report: writeAtomically(join(out, "report.html"), page(articles)),
  });
}
