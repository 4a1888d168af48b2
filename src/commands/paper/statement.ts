import type { InstanceJson } from "../../domain/families/instance.js";
import { checkInstance } from "../../laws/check.js";
import { Evidence } from "../../laws/evidence.js";
import type { Law } from "../../laws/law.js";
import { showNumber } from "../../laws/naming.js";
import { applyLaw } from "../../laws/task.js";
import type { TemplateModel } from "../../domain/algorithms/template/all.js";
import { Fraction } from "../../math/fraction.js";
import { bestGuess, exactly, isAtLeast, type Interval } from "../../math/interval.js";
import type { Grading } from "./grades.js";
import type { Fixture, Fixtures } from "./fixtures.js";

/** Evidence that a row shares with others, so that it is no second confirmation. */
export interface Reuse {
  readonly ids: readonly string[];
  readonly what: string;
}

/** Proposition 1's row already searches every instance for a certification of a circuit. */
export const CIRCUIT_SEARCH: Reuse = { ids: ["proposition-1"], what: "the search for (c)" };

/** One statement of the paper, and the way to test it. */
export interface Statement {
  readonly id: string;
  readonly says: string;
  /** The cases that `check` covers. */
  readonly scope: string;
  /** Whether it covers all of them exactly, so that passing is a proof for that scope. */
  readonly isComplete?: boolean;
  /** Set where `says` is known to be false, so that `check` is to refute it. */
  readonly erratum?: Grading;
  /** The erratum whose repair this is, where `says` or its construction is not the paper's. */
  readonly repairOf?: string;
  readonly evidenceFrom?: Reuse;
  /** The models in which `check` takes E[ALG] from a dynamic program. */
  readonly dynamicPrograms?: readonly TemplateModel[];
  check(findings: StatementEvidence, fixtures: Fixtures): void;
}

/** The evidence for one statement, gathered over laws and instances. */
export class StatementEvidence extends Evidence {
  /** The least of (larger side)/(smaller side) − 1, with the sides as the statement has them. */
  slack: Interval | undefined;
  /** The instance that `witness` speaks of. */
  instance: InstanceJson | undefined;
  readonly instances = new Set<Fixture>();

  constructor(readonly fixtures: Fixtures) {
    super();
  }

  override measure(measured: Interval, bound: "at most" | "at least", claimed: Interval): void {
    const [large, small] = bound === "at least" ? [measured, claimed] : [claimed, measured];
    if (small.low.sign <= 0) return;
    // Doubles only skip the divisions that are clearly not the least.
    const rough = large.low.toNumber() / small.high.toNumber() - 1;
    if (this.slack && rough > this.slack.low.toNumber() + 1e-9) return;
    const low = large.low.over(small.high).minus(Fraction.ONE);
    if (this.slack && low.compare(this.slack.low) >= 0) return;
    this.slack = { low, high: large.high.over(small.low).minus(Fraction.ONE) };
  }

  /** Applies each law to each case, up to the first failure, which it shrinks. */
  apply(laws: readonly Law[], cases: readonly Fixture[], model?: TemplateModel): void {
    const { seed, alpha } = this.fixtures;
    if (cases.length === 0) this.whyUnsettled = "no instance of this kind was generated";
    for (const law of laws) {
      for (const each of cases) {
        if (this.witness) return;
        const { json, instance, build } = each;
        const task = { law, model, subject: instance.family, build, seed, alpha };
        const before = this.cases;
        applyLaw(task, instance, "among-many", this);
        if (this.cases > before) this.instances.add(each);
        if (!this.witness) continue;
        const { failure } = checkInstance(task, { json, instance, role: "among-many" });
        this.witness = failure?.witness ?? this.witness;
        this.instance = failure?.instance ?? json;
      }
    }
  }

  /** Applies a law to an erratum's witness as it stands. Shrinking would change what the scope names. */
  applyToWitness(law: Law, { json, instance, build }: Fixture): void {
    const { seed, alpha } = this.fixtures;
    applyLaw({ law, subject: law.id, build, seed, alpha }, instance, "alone", this);
    this.instance = json;
  }
}

/** Tests `left ≥ right`. Only a positive right side counts as having exercised the statement. */
export function expectAtLeast(
  evidence: Evidence,
  left: Fraction | Interval,
  right: Fraction | Interval,
  where: () => string,
): void {
  if (evidence.witness) return;
  const large = asInterval(left);
  const small = asInterval(right);
  evidence.count("a positive bound", small.low.sign > 0);
  if (small.low.sign > 0) evidence.measure(large, "at least", small);
  const holds = isAtLeast(large, small);
  if (holds === undefined)
    evidence.whyUnsettled = `${where()}: the two sides are too close to tell apart`;
  if (holds !== false) return;
  const [found, promised] = [large, small].map((side) => showNumber(bestGuess(side)));
  evidence.refute({ summary: `${where()}: ${found} is less than ${promised}` });
}

function asInterval(value: Fraction | Interval): Interval {
  return value instanceof Fraction ? exactly(value) : value;
}
