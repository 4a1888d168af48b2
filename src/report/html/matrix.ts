import { showCount } from "../../input/limits.js";
import { lawLabel } from "../../laws/law.js";
import { VERDICTS, worst, type Verdict } from "../../laws/verdict.js";
import { groupBy } from "../../math/lists.js";
import { clipped, clippedAtStart, h, type Content } from "./html.js";
import { badge, note, SIGNS, table } from "./parts.js";

interface JudgedLaw {
  readonly law: string;
  readonly subject: string;
  readonly model?: string;
  readonly verdict: Verdict;
}

const MOST_COLUMNS = 20;

/** Each law's verdict on each subject. Of many subjects, it only counts the verdicts. */
export function lawMatrix(subjects: ReadonlyMap<string, readonly JudgedLaw[]>): Content {
  // The subject with the most laws sets their order.
  const fullestFirst = [...subjects.values()].sort((a, b) => b.length - a.length);
  const byLaw = [...groupBy(fullestFirst.flat(), lawLabel)];
  if (subjects.size > MOST_COLUMNS) {
    const rows = byLaw.map(([law, checks]) => [law, ...verdictCounts(checks)]);
    return table({ titles: ["law", ...VERDICTS], rows });
  }
  const names = [...subjects.keys()];
  const heads = names.map(
    (name) => h`<th scope="col" title="${name}"><span>${clippedAtStart(name, 22)}</span></th>`,
  );
  const rows = byLaw.map(([law, checks]) => {
    const cells = names.map((name) => cell(checks.filter(({ subject }) => subject === name)));
    return h`<tr><th scope="row">${clipped(law, 60)}</th>${cells}</tr>\n`;
  });
  const key = note([
    VERDICTS.toReversed().map((kind) => [badge(kind), " "]),
    "A blank: the law does not apply, or is in another shard.",
  ]);
  return h`<div><div class="scroll"><table class="matrix"><thead><tr><th></th>${heads}</tr></thead><tbody>${rows}</tbody></table></div>${key}</div>`;
}

function verdictCounts(checks: readonly JudgedLaw[]): string[] {
  const counts = VERDICTS.map((kind) => checks.filter(({ verdict }) => verdict === kind).length);
  return counts.map((count) => (count > 0 ? showCount(count) : ""));
}

function cell(checks: readonly JudgedLaw[]): Content {
  if (checks.length === 0) return h`<td></td>`;
  const verdict = worst(checks.map((check) => check.verdict));
  return h`<td class="${verdict}" title="${verdict}">${SIGNS[verdict]}</td>`;
}
