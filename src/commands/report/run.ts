import { join } from "node:path";
import { writeAtomically } from "../../run/files.js";
import { locating } from "../../formats/json.js";
import { readResult, RESULT_VERSION } from "../../formats/result.js";
import { systemCause } from "../../input/errors.js";
import { Field } from "../../input/field.js";
import { stopwatch } from "../../run/deadline.js";
import type { Shard } from "../../run/shards.js";

const PAGED = ["verify", "hunt", "paper", "compare", "guarantee"];

interface ReportOptions {
  readonly out: string;
  readonly onWarning?: (message: string) => void;
}

interface ReportResult {
  readonly version: number;
  readonly command: "report";
  /** Where the page was saved. */
  readonly report: string;
  readonly seconds: number;
}

/** Renders saved JSON results as one page. */
export async function report(
  files: readonly string[],
  options: ReportOptions,
): Promise<ReportResult> {
  const elapsed = stopwatch();
  const { article, page } = await import("./page.js");
  const articles = files.map((file) => {
    const { source, root } = readResult(file, (message) => options.onWarning?.(message));
    return locating(source, () => article(root));
  });
  const saved = writeAtomically(join(options.out, "report.html"), page(articles));
  return { version: RESULT_VERSION, command: "report", report: saved, seconds: elapsed() };
}

/** Saves the page of a whole run, where its command has one, and gives the path. */
export async function savePage(
  result: { readonly command: string },
  { out, shard, onWarning }: Partial<ReportOptions> & { readonly shard?: Shard },
): Promise<string | undefined> {
  if (out === undefined || shard || !PAGED.includes(result.command)) return undefined;
  try {
    const { article, page } = await import("./page.js");
    const text = page([article(new Field(result))]);
    return writeAtomically(join(out, `${result.command}.html`), text);
  } catch (error) {
    // The result is not printed yet, and no fault of its page is worth losing it for.
    onWarning?.(`no report: ${systemCause(error)}`);
    return undefined;
  }
}
