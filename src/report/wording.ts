import { showCount } from "../input/limits.js";
import { VERDICTS, type Premise, type Verdict } from "../laws/verdict.js";
import { shellWord } from "./table.js";
import { lines, type Block } from "./view.js";

/** Such as "3 proved, 1 refuted". */
export function tally(some: readonly { readonly verdict: Verdict }[]): string {
  const counts = VERDICTS.toReversed().flatMap((kind) => {
    const count = some.filter(({ verdict }) => verdict === kind).length;
    return count > 0 ? [`${showCount(count)} ${kind}`] : [];
  });
  return counts.join(", ");
}

export function worstFirst<Item extends { readonly verdict: Verdict }>(
  items: readonly Item[] = [],
): Item[] {
  return items.toSorted((a, b) => VERDICTS.indexOf(a.verdict) - VERDICTS.indexOf(b.verdict));
}

export function timeAndSeed({ seconds, seed }: { seconds: number; seed: string }): string {
  return `in ${seconds.toFixed(1)} s, seed ${shellWord(seed)}`;
}

/** The premises that were only tested, so that a reader sees what stands between a result and a proof. */
export function assumptions(premises: readonly Premise[] = []): Block {
  const tested = premises.filter(
    ({ id, verdict }) => verdict === "supported" && id !== "run-whole",
  );
  return lines(tested.map(({ id, note }) => `Assumes ${id}: ${note}.`));
}
