import { showCount } from "../input/limits.js";
import { bestGuess } from "../math/interval.js";
import { range } from "../math/lists.js";
import { Evidence } from "./evidence.js";
import { LADDER, SMALL, type Rung } from "./ladder.js";
import type { Case } from "./task.js";

/** The sizes at which the measured k set a record. */
export interface Growth {
  /** @minItems 1 */
  readonly records: readonly { readonly elements: number; readonly k: number }[];
  /** The claim, where it was the same on every system. */
  readonly claimed?: number;
}

/** The k that one system showed. */
interface MeasuredK {
  readonly elements: number;
  readonly k: number;
  readonly claimed: number;
  /** Its generator's. */
  readonly seed: number;
}

/** A constant k can be missed on the smallest systems, so one rise, or an early one, is no trend. */
const LEAST_RECORDS = 3;
const LEAST_ELEMENTS = 20;

/** Past the ladder the size doubles, with this many systems at each, until so many steps bring no record. */
const PAST_LADDER = { mostElements: 3_200, cases: 12, levelSteps: 3 };

/** Watches how the measured k rises with the size of the system. */
export class GrowthOfK {
  readonly #seen: MeasuredK[] = [];
  #hasLevelled = false;

  add({ instance, evidence: { tightest } }: Case, seed: number): void {
    if (!tightest) return;
    this.#seen.push({
      elements: Math.max(SMALL.elements, instance.system.elements.length),
      k: Math.round(100 * bestGuess(tightest.measured).toNumber()) / 100,
      claimed: tightest.claimed.low.toNumber(),
      seed,
    });
  }

  /** Undefined where k did not keep rising. */
  get growth(): Growth | undefined {
    const records = this.#records.map(({ elements, k }) => ({ elements, k }));
    const isTrend = records.length >= LEAST_RECORDS && records.at(-1)!.elements >= LEAST_ELEMENTS;
    return isTrend && !this.#hasLevelled ? { records, claimed: this.#claim } : undefined;
  }

  /**
   * Where k rose on the ladder toward a constant claim, goes on until it breaks the claim or levels off.
   * `check` tries one system, and gives false to end.
   */
  follow(
    check: (rung: Rung, seed?: number) => boolean,
    evidence: Evidence,
    mostElements = PAST_LADDER.mostElements,
  ): void {
    const claim = this.#claim;
    if (claim === undefined || (this.#records.at(-1)?.elements ?? 0) <= SMALL.elements) return;
    let rung = LADDER.at(-1)!;
    for (let level = 0; !this.#hasLevelled && 2 * rung.elements <= mostElements;) {
      const record = this.#records.at(-1)!;
      rung = { ...rung, elements: 2 * rung.elements };
      // The seed that set the record comes first, since it may give the same shape at this size.
      if (!range(PAST_LADDER.cases).every((i) => check(rung, i === 0 ? record.seed : undefined)))
        return;
      const { k } = this.#records.at(-1)!;
      level = k > record.k ? 0 : level + 1;
      this.#hasLevelled = level === PAST_LADDER.levelSteps;
      // A k that has just reached its claim may well be tight.
      evidence.whyUnsettled =
        level > 1 || k === claim
          ? undefined
          : `the measured k was still rising at ${showCount(rung.elements)} elements, where it is ${k} against the claim ${claim}`;
    }
  }

  get #records(): MeasuredK[] {
    const records: MeasuredK[] = [];
    for (const one of this.#seen.toSorted((a, b) => a.elements - b.elements || b.k - a.k))
      if (one.k > (records.at(-1)?.k ?? 0)) records.push(one);
    return records;
  }

  get #claim(): number | undefined {
    const [claim, other] = new Set(this.#seen.map(({ claimed }) => claimed));
    return other === undefined ? claim : undefined;
  }
}
