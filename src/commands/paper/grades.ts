import type { Verdict } from "../../laws/verdict.js";
import { groupBy } from "../../math/lists.js";

/** How much an erratum matters, from the most to the least. */
export const GRADES = ["false-claim", "proof-gap", "notation", "convention"] as const;
export type Grade = (typeof GRADES)[number];

/** What a reader needs to judge an erratum. */
export interface Grading {
  readonly grade: Grade;
  /** The place of `printed` in the paper. */
  readonly where: string;
  /** The paper's own words, with its formulas in plain text. "[…]" marks a cut. */
  readonly printed: string;
  /** What is true instead, and what stands. */
  readonly repair: string;
  /** The erratum of which this one is a consequence, so that the two count once. */
  readonly sameAs?: string;
}

/** An erratum's row. In an older saved result it has no grade. */
interface Graded extends Partial<Pick<Grading, "grade" | "sameAs">> {
  readonly id: string;
  readonly verdict: Verdict;
}

const NAMES: Readonly<Record<Grade | "ungraded", { one: string; many: string }>> = {
  "false-claim": { one: "false claim", many: "false claims" },
  "proof-gap": { one: "gap in a proof", many: "gaps in proofs" },
  notation: { one: "slip of notation", many: "slips of notation" },
  convention: { one: "convention", many: "conventions" },
  ungraded: { one: "ungraded row", many: "ungraded rows" },
};

/** A convention is no mistake. */
const COUNTED = ["false-claim", "proof-gap", "notation", "ungraded"] as const;

export function gradeLabel({ grade, sameAs }: Graded): string {
  const name = NAMES[grade ?? "ungraded"].one;
  if (sameAs) return `${name}, counted with ${sameAs}`;
  return grade === "convention" ? `${name}, not counted as an error` : name;
}

/** Counts each mistake that a witness confirmed once, by its grade. */
export function errataTally(errata: readonly Graded[]): string {
  const confirmed = errata.filter(({ verdict }) => verdict === "refuted");
  const mistakes = groupBy(confirmed, ({ id, sameAs }) => sameAs ?? id);
  const grades = [...mistakes.values()].map(([first]) => first!.grade ?? "ungraded");
  const parts = COUNTED.flatMap((grade) => {
    const count = grades.filter((each) => each === grade).length;
    return count > 0 ? [`${count} ${NAMES[grade][count === 1 ? "one" : "many"]}`] : [];
  });
  const open = errata.length - confirmed.length;
  const unconfirmed = open > 0 ? ` (${open} of ${errata.length} rows not confirmed)` : "";
  return `${parts.join(", ") || "none confirmed"}${unconfirmed}`;
}
