import type { Witness } from "../../laws/evidence.js";
import { shellWord } from "../../report/table.js";
import { code, lines, type Block } from "../../report/view.js";
import type { CheckResult } from "./result.js";

const LONGEST_SUMMARY = 1_200;

export function summaryLine({ summary }: Witness): Block {
  return lines([
    summary.length > LONGEST_SUMMARY ? `${summary.slice(0, LONGEST_SUMMARY)}…` : summary,
  ]);
}

/** What went wrong, on which instance, and how to see it again. `name` is for the drawing's file. */
export function counterexampleBlocks(
  name: string,
  { counterexample, diagram, saved }: Pick<CheckResult, "counterexample" | "diagram" | "saved">,
): Block[] {
  const { instance, witness } = counterexample!;
  const listing = { label: "The instance, shrunk:", mostLines: 60 };
  return [
    summaryLine(witness),
    { kind: "instance", name, instance, witness, diagram, listing },
    lines([saved && ["Repeat it with: ", code(`prophet-check replay ${shellWord(saved)}`)]]),
  ];
}
