import type { Reading } from "../evaluate/tally.js";
import type { JsonObject } from "../input/field.js";
import { bestGuess, type Interval } from "../math/interval.js";
import type { Verdict } from "./verdict.js";

/** Why a law fails, in the user's own names. */
export interface Witness extends JsonObject {
  /** One sentence that a person can check by hand. */
  readonly summary: string;
}

export interface Measure {
  readonly measured: Interval;
  readonly claimed: Interval;
}

/** What a law has seen so far, on one instance or on many. */
export class Evidence {
  cases = 0;
  witness: Witness | undefined;
  /** The elements that the witness involves, where it involves only some. */
  involved: readonly number[] | undefined;
  /** Of all the measurements, the one nearest to its claim or furthest past it. */
  tightest: Measure | undefined;
  /** What was covered completely, if anything. */
  scope: string | undefined;
  /** How a simulation converged. */
  history: readonly Reading[] | undefined;
  /** Why the cases settle nothing, if so. */
  doubt: string | undefined;
  /** How many cases had each feature that keeps the law from being vacuous. */
  readonly exercised = new Map<string, number>();
  readonly #essential = new Set<string>();
  #slack = Infinity;

  /** Counts cases. The law is inconclusive unless some of its cases have `feature`. */
  count(feature: string, hasIt = true, cases = 1): void {
    this.cases += cases;
    this.#essential.add(feature);
    this.note(feature, hasIt, cases);
  }

  /** Notes a feature that a generator must produce, though a user's own instance may lack it. */
  note(feature: string, hasIt: boolean, cases = 1): void {
    this.exercised.set(feature, (this.exercised.get(feature) ?? 0) + (hasIt ? cases : 0));
  }

  measure(measured: Interval, bound: "at most" | "at least", claimed: Interval): void {
    const [found, promised] = [bestGuess(measured).toNumber(), bestGuess(claimed).toNumber()];
    const slack = bound === "at most" ? promised / found : found / promised;
    const rival = this.tightest && bestGuess(this.tightest.measured).toNumber();
    if (rival === undefined || slack < this.#slack || (slack === this.#slack && found > rival)) {
      this.tightest = { measured, claimed };
      this.#slack = slack;
    }
  }

  refute(witness: Witness, involved?: readonly number[]): void {
    this.witness = witness;
    this.involved = involved;
  }

  /** `generated` says whether the instances were generated, and so owe every noted feature. */
  conclude(generated: boolean): { verdict: Verdict; note?: string } {
    if (this.witness) return { verdict: "refuted" };
    if (this.doubt) return { verdict: "inconclusive", note: this.doubt };
    for (const [feature, count] of this.exercised) {
      const isOwed = generated || this.#essential.has(feature);
      if (count === 0 && isOwed) return { verdict: "inconclusive", note: `no case had ${feature}` };
    }
    if (this.cases === 0) return { verdict: "inconclusive", note: "no case exercised the law" };
    return this.scope ? { verdict: "proved", note: this.scope } : { verdict: "supported" };
  }
}
