import { showCount } from "../input/limits.js";
import { attempt } from "../run/deadline.js";
import { Fraction } from "../math/fraction.js";
import { bestGuess, isAtLeast, scaled, type Interval } from "../math/interval.js";
import { slackOf, type Evidence, type Suspect, type Witness } from "./evidence.js";
import type { Case, Task } from "./task.js";

/** Successive halving: this many suspects get this many draws each, and the worst go on. */
const HEATS = [
  { suspects: 48, draws: 200 },
  { suspects: 12, draws: 800 },
  { suspects: 3, draws: 3_200 },
];
/** The worst suspect of up to this many agents is always settled, however long that takes. */
const MOST_AGENTS_CHEAP = 8;
const SECONDS_FOR_COSTLY = 4;
const FIRST_READING = 64;
const MOST_DRAWS = 20_000_000;
/** Two finalists are tested, and two more on a shrunk instance. */
const TESTS = 4;

interface RaceEntry {
  readonly suspect: Suspect;
  readonly origin: Case;
  slack: number;
}

/** The last reading of a series of fresh draws. */
interface RaceReading {
  readonly found: Interval;
  readonly draws: number;
}

export function looksRefuted({ slack, margin }: Suspect): boolean {
  return slack < 1 - margin;
}

/** The share by which this interval allows the truth to fall short of the claim. */
function shortfall({ bound, claimed }: Suspect, found: Interval): number {
  return bound === "at least"
    ? 1 - found.low.toNumber() / claimed.high.toNumber()
    : found.high.toNumber() / claimed.low.toNumber() - 1;
}

export function showMargin(margin: number): string {
  return `${Math.ceil(margin * 1000 - 1e-9) / 10}%`;
}

/** The claim less a margin, which an interval can clear even where the claim is tight. */
export function lessMargin(claim: Interval, margin: number): Interval {
  return scaled(claim, Fraction.ONE.minus(Fraction.ofDouble(margin)));
}

/**
 * Settles a law for a sampler that only draws. Tens of thousands of draws cannot be spent on each
 * case, so the cases race for the worst mean, and fresh draws test the winner.
 */
export class Suspects {
  #cheap: RaceEntry[] = [];
  #costly: RaceEntry[] = [];
  #seen = 0;

  constructor(private readonly task: Task) {}

  add(origin: Case): this {
    for (const suspect of origin.evidence.suspects) {
      const entry = { suspect, origin, slack: suspect.slack };
      if (suspect.agents <= MOST_AGENTS_CHEAP) this.#cheap = worstOf([...this.#cheap, entry]);
      else this.#costly = worstOf([...this.#costly, entry], HEATS[1]!.suspects);
      this.#seen++;
    }
    return this;
  }

  /** Reports to `evidence`, and gives the case that is refuted, if any. */
  settle(evidence: Evidence): Case | undefined {
    const cheap = this.#race(this.#cheap, Infinity);
    const costly = this.#race(this.#costly, SECONDS_FOR_COSTLY / 2);
    const looksWorse = costly && (!cheap || costly.slack < cheap.slack * (1 - 1e-9));
    let draws = 0;
    for (const entry of [cheap, looksWorse && costly].filter((one) => !!one)) {
      const { suspect, origin } = entry;
      const outcome = this.#test(suspect, entry === costly);
      if ("summary" in outcome) {
        evidence.refute(outcome);
        origin.evidence.refute(outcome);
        return origin;
      }
      const { found } = outcome;
      draws += outcome.draws;
      evidence.measure(found, suspect.bound, suspect.claimed);
      if (isPast(suspect, found)) {
        evidence.refute(suspect.witness(found));
        origin.evidence.refute(evidence.witness!);
        return origin;
      }
      if (!mayPass(suspect, found)) evidence.doubt = "the draws could not settle the worst case";
      evidence.margin = Math.max(evidence.margin ?? suspect.margin, shortfall(suspect, found));
      evidence.remark = `it holds to within a margin of ${showMargin(evidence.margin)}, by ${showCount(draws)} fresh draws on the worst-looking of ${showCount(this.#seen)} cases`;
    }
    return undefined;
  }

  /** All entries get the same random streams, so that luck sets few of them apart. */
  #race(entries: readonly RaceEntry[], seconds: number): RaceEntry | undefined {
    let field = [...entries];
    attempt(seconds, () => {
      for (const { suspects, draws } of HEATS) {
        field = worstOf(field, suspects);
        if (field.length < 2) return;
        const slacks = field.map(({ suspect }) => this.#slackAfter(suspect, draws));
        field.forEach((entry, i) => (entry.slack = slacks[i]!));
      }
    });
    return worstOf(field, 1)[0];
  }

  #slackAfter(suspect: Suspect, draws: number): number {
    if (suspect.isEnumerated) return suspect.slack;
    const found = suspect.series(`${this.task.seed}/race`, 0.5)(draws);
    if ("summary" in found) return 0;
    const [value, claim] = [found, suspect.claimed].map((side) => bestGuess(side).toNumber());
    return slackOf(value!, suspect.bound, claim!);
  }

  /** Draws until the claim is refuted, or holds to within the margin. A costly case may stop early. */
  #test(suspect: Suspect, isCostly: boolean): RaceReading | Witness {
    const take = suspect.series(`${this.task.seed}/test`, this.task.alpha / TESTS);
    const patience = performance.now() + (isCostly ? SECONDS_FOR_COSTLY * 1000 : Infinity);
    for (let draws = FIRST_READING; ; draws = Math.ceil(draws * 1.25)) {
      const found = take(draws);
      if ("summary" in found) return found;
      const isSettled = isPast(suspect, found) || shortfall(suspect, found) <= suspect.margin;
      const isGivenUp = performance.now() > patience && mayPass(suspect, found);
      if (isSettled || isGivenUp || draws > MOST_DRAWS) return { found, draws };
    }
  }
}

function isPast({ bound, claimed }: Suspect, found: Interval): boolean {
  return (bound === "at least" ? isAtLeast(found, claimed) : isAtLeast(claimed, found)) === false;
}

/** Whether the estimate itself lies within the margin. */
function mayPass(suspect: Suspect, found: Interval): boolean {
  const estimate = bestGuess(found);
  return shortfall(suspect, { low: estimate, high: estimate }) <= suspect.margin;
}

/** Those of least slack. Among equals, the cheapest. */
function worstOf(entries: readonly RaceEntry[], count = HEATS[0]!.suspects): RaceEntry[] {
  const rounded = ({ slack }: RaceEntry): number => Math.min(1e9, Math.round(slack * 1e6));
  return entries
    .toSorted((a, b) => rounded(a) - rounded(b) || a.suspect.agents - b.suspect.agents)
    .slice(0, count);
}
