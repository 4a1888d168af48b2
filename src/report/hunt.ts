import { jsonText } from "../formats/json-text.js";
import { showCount } from "../input/limits.js";
import type { Witness } from "../laws/evidence.js";
import type { InstanceJson } from "../laws/shrink.js";
import { worst, type Verdict } from "../laws/verdict.js";
import type { Model } from "../online/agents.js";
import { brief, full, type Quantity } from "./quantity.js";
import type { ShardMark } from "./results.js";
import { plain, shellWord, table, type Style } from "./table.js";
import { counted } from "./terminal.js";

/** A hunt for one k and one number of agents. */
export interface HuntCell {
  readonly k: number;
  readonly agents: number;
  readonly verdict?: Verdict;
  readonly bound?: Quantity;
  /** The ratio of `instance`, the worst one found. */
  readonly ratio: Quantity;
  readonly method: "exact" | "simulate";
  readonly instance: InstanceJson;
  readonly saved?: string;
  /** The simplest instance found that still refutes the bound. */
  readonly simplest?: {
    readonly ratio: Quantity;
    readonly instance: InstanceJson;
    readonly saved?: string;
  };
  /** How the algorithm can be infeasible on `instance`. */
  readonly witness?: Witness;
  readonly evaluations: number;
  readonly rounds: number;
  readonly history: readonly { readonly evaluations: number; readonly ratio: number }[];
}

/** With ranges, the fields of a cell are those of the one that is lowest against its bound. */
export interface HuntResult extends HuntCell {
  readonly version: number;
  readonly command: "hunt";
  readonly family: string;
  readonly model: Model;
  readonly algorithm: string;
  readonly conjecture?: string;
  readonly seed: string;
  readonly alpha: number;
  readonly shard?: ShardMark;
  readonly table?: readonly HuntCell[];
  readonly seconds: number;
}

export function huntSummary(
  cells: readonly HuntCell[],
  isComplete: boolean,
): HuntCell & Pick<HuntResult, "table"> {
  const verdicts = cells.flatMap(({ verdict }) => verdict ?? []);
  const slack = ({ ratio, bound, verdict }: HuntCell): number =>
    ratio.value / (bound?.value || 1) - (verdict === "refuted" ? 1e9 : 0);
  return {
    ...cells.reduce((a, b) => (slack(b) < slack(a) ? b : a)),
    verdict:
      verdicts.length === 0
        ? undefined
        : worst(isComplete ? verdicts : [...verdicts, "inconclusive"]),
    table: cells,
  };
}

export function showHunt(result: HuntResult, style: Style): string[] {
  const {
    family,
    model,
    algorithm,
    conjecture,
    k,
    agents,
    bound,
    verdict,
    simplest,
    witness,
    seconds,
    seed,
  } = result;
  const cells = result.table ?? [result];
  const instance = (
    title: string,
    found: Pick<HuntCell, "ratio" | "instance" | "saved">,
  ): string[] =>
    [
      `${title}, with ratio ${full(found.ratio)}:`,
      ...jsonText(found.instance)
        .trimEnd()
        .split("\n")
        .map((line) => `  ${line}`),
      ...(found.saved ? [`Saved as ${found.saved}`] : []),
      "",
    ].map(plain);
  const rows = cells.map((cell) => [
    ...[cell.k, cell.agents].map(String),
    "exact" in cell.ratio ? cell.ratio.value.toFixed(6) : brief(cell.ratio),
    cell.bound ? cell.bound.value.toFixed(6) : "",
    showCount(cell.evaluations),
    cell.verdict ? style.verdict(cell.verdict) : "",
  ]);
  const titles = [
    "k",
    "m",
    "lowest ratio",
    bound ? plain(conjecture ?? "theorem") : "",
    "instances",
    "",
  ];
  const looked = `${counted(
    cells.reduce((sum, cell) => sum + cell.evaluations, 0),
    "instance",
  )} in ${seconds.toFixed(1)} s, seed ${plain(shellWord(seed))}`;
  const closing = {
    refuted: witness
      ? `the algorithm is unsound: ${plain(witness.summary)}`
      : `the bound fails at k = ${k}, m = ${agents}`,
    inconclusive:
      "too few instances could be evaluated, or the lowest ratio could not be told from the bound",
    supported: "nothing was found below the bound, which is no proof",
    proved: "",
  };
  return [
    `${style.bold(plain(family))}: ${plain(algorithm)} in ${model}`,
    "",
    ...table([titles.map((title) => style.dim(title)), ...rows], [0, 1, 4]),
    "",
    ...(simplest
      ? [
          ...instance("The simplest counterexample", simplest),
          ...(result.saved ? [plain(`The worst one is saved as ${result.saved}`), ""] : []),
        ]
      : instance(
          `The worst instance${result.table ? `, at k = ${k} and m = ${agents}` : ""}`,
          result,
        )),
    verdict
      ? `${style.verdict(verdict)}: ${closing[verdict]} (${looked})`
      : `Searched ${looked}. A lower ratio may exist.`,
  ];
}
