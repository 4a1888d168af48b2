import * as fc from "fast-check";
import { MOST_ELEMENTS, type Arbitrary } from "../domain/generators/pieces.js";
import { hasUserCode, PluginLimit, watched } from "../run/user-code.js";
import { seededChance, type Chance } from "../math/chance.js";
import { attempt, checkDeadline, secondsLeft, stopwatch } from "../run/deadline.js";
import { bestGuess } from "../math/interval.js";
import { perObject } from "../math/lists.js";
import { OUT_OF_TIME, toCheck, type Check } from "./check.js";
import { climb } from "./climb.js";
import { Evidence } from "./evidence.js";
import { smallestFailure, type GeneratorSeed } from "./failure.js";
import type { Role, Search } from "./law.js";
import { growthOf } from "./reach.js";
import type { InstanceJson } from "./shrink.js";
import { Suspects } from "./suspects.js";
import { applyLaw, type Case, type Task } from "./task.js";

/** The size that a generator is asked for. */
export interface Rung {
  readonly elements: number;
  readonly agents: number;
}

export const SMALL: Rung = { elements: MOST_ELEMENTS, agents: 5 };

/** The steps are short, so that code whose cost explodes is met while it still returns. */
export const LADDER: readonly Rung[] = [
  { elements: 8, agents: 6 },
  { elements: 12, agents: 8 },
  { elements: 16, agents: 11 },
  { elements: 24, agents: 14 },
  { elements: 36, agents: 19 },
  { elements: 50, agents: 25 },
  { elements: 70, agents: 32 },
  { elements: 100, agents: 40 },
];

/** Generated instances for a law. */
export interface Generation {
  readonly instances: (rung: Rung) => Arbitrary<InstanceJson>;
  readonly cases: number;
  /** Whether the systems vary too, so that every feature that the law notes must occur. */
  readonly variesSystem: boolean;
  /** For the user's code: the seconds after which it gets fewer cases, and still a verdict. */
  readonly allowance?: number;
}

/** The share of the allowance at which each phase ends. */
const ENDS = { small: 0.35, ladder: 0.8, climbs: 1 };
/** The share that one case may take: ample until the code has proved slow, so that results repeat. */
const SLICE = { ample: 0.3, tight: 0.06 };
/** However slow the code, a pass needs this many small cases, each checked to its end. */
const LEAST_CASES = 12;
/** The user's code is what a run is about, so it gets this many times the ladders and climbs. */
const PLUGIN_EFFORT = 4;
const MIDDLE = { rungs: 4, effort: 10 };
/** A climb starts from the cases of each size that came nearest, as many as this share of `--cases`. */
const CLIMBS = { share: 1 / 50, mostElements: 16, steps: 12, stepsOnPlugin: 300 };

/** Checks a law on small instances, then up the ladder of sizes, then by climbing toward its claim. */
export function checkGenerated(task: Task, generation: Generation): Check {
  return new GeneratedCheck(task, generation).run();
}

class GeneratedCheck {
  readonly #evidence = new Evidence();
  readonly #elapsed = stopwatch();
  readonly #instancesAt = perObject((rung: Rung) => this.generation.instances(rung));
  readonly #chance: Chance;
  readonly #suspects: Suspects;
  readonly #allowance: number;
  readonly #effort: number;
  /** For each size, the cases nearest to the claim, from which the climbs start. */
  readonly #nearest = new Map<Rung, Case[]>();
  readonly #measuredKs: Parameters<typeof growthOf>[0][number][] = [];
  #failing: Case | undefined;
  /** How to make the failing instance again, so that its generator can shrink it. */
  #source: GeneratorSeed | undefined;
  /** The rungs that the code can cope with. */
  #height = LADDER.length;
  #instances = 0;
  #isReduced = false;

  constructor(
    private readonly task: Task,
    private readonly generation: Generation,
  ) {
    const { seed, law, model = "" } = task;
    this.#chance = seededChance(seed, "generation", law.id, model);
    this.#suspects = new Suspects(task);
    this.#effort = generation.allowance === undefined || law.about === "models" ? 1 : PLUGIN_EFFORT;
    this.#allowance =
      generation.allowance === undefined
        ? Infinity
        : Math.min(generation.allowance * (law.about === "models" ? 0.5 : 1), 0.7 * secondsLeft());
  }

  run(): Check {
    const evidence = this.#evidence;
    const { small, large } = this.task.law.shares ?? { small: 1, large: 1 / 8 };
    const { cases, variesSystem } = this.generation;
    const finished = attempt(Infinity, () => {
      this.#smallCases(Math.max(Math.ceil(cases * small), Math.min(cases, LEAST_CASES)));
      this.#ladder(Math.floor(cases * large) * this.#effort);
      // Many faults need a rare shape more than a large one, and the lowest rungs are cheap.
      if (this.#effort > 1) this.#ladder(Math.floor(cases * large) * MIDDLE.effort, MIDDLE.rungs);
      this.#climbs();
      this.#failing ??= this.#suspects.settle(evidence);
      return true;
    });
    if (!finished) evidence.cut = OUT_OF_TIME;
    else if (this.#isReduced) {
      const note = `the code is slow, so it got only ${this.#instances} instances; raise --time for more`;
      evidence.restOn({ id: "run-whole", verdict: "supported", note });
    }
    return toCheck(this.task, evidence, {
      variesSystem,
      failure: this.#failing && smallestFailure(this.task, this.#failing, this.#source),
      growth: this.#failing ? undefined : growthOf(this.#measuredKs),
      seconds: this.#elapsed(),
    });
  }

  #smallCases(count: number): void {
    for (let tried = 0, whole = 0; tried < count && !this.#failing; tried++) {
      checkDeadline();
      const isEnough =
        whole >= LEAST_CASES && !this.#evidence.vacuity(this.generation.variesSystem);
      if (isEnough && this.#isPast(ENDS.small)) return;
      // A case is small, so a stuck plug-in is stopped long before the check's budget ends.
      const patience = hasUserCode() ? Math.max(3, secondsLeft() / 4) : Infinity;
      // Where the slices let too few cases finish, the last ones get all the time that they need.
      const isOwed = count - tried <= LEAST_CASES - whole;
      const slice = isOwed ? Infinity : this.#slice;
      if (watched(patience, () => this.#generated(SMALL, slice))) whole++;
      else if (isOwed || slice === Infinity) this.#evidence.cut = OUT_OF_TIME;
    }
  }

  /** Goes up the ladder again and again, but no more to a rung on which the user's code gave out. */
  #ladder(count: number, rungs = LADDER.length): void {
    for (let tried = 0; tried < count && !this.#failing; tried++) {
      if (this.#isPast(ENDS.ladder)) return;
      const step = tried % rungs;
      if (step >= this.#height) continue;
      const slice = this.#slice;
      if (!this.#withinLimits(slice, () => this.#generated(LADDER[step]!, slice)))
        this.#height = step;
    }
  }

  #climbs(): void {
    // The sizes take turns, so that each gets some of a short allowance.
    const starts = [...this.#nearest.values()]
      .flatMap((cases) => cases.map((start, place) => ({ start, place })))
      .sort((a, b) => a.place - b.place);
    for (const { start } of starts) {
      const { certifier, sampler } = start.instance;
      // The built-in samplers are optimal, so their γ is 1 and there is no slope to climb.
      const isUsers =
        sampler.isUserSupplied || (certifier.isUserSupplied && this.task.law.measures === "k");
      const steps = isUsers && !sampler.draw ? CLIMBS.stepsOnPlugin : CLIMBS.steps * this.#effort;
      if (this.#failing || this.#isPast(ENDS.climbs)) return;
      this.#withinLimits(this.#slice, () =>
        climb(start, steps, this.#chance, (json) => {
          const seen = this.#examine(json, "large", "climbing");
          return this.#failing ? undefined : seen;
        }),
      );
    }
  }

  /** False where the user's code cannot cope with the size. That limits the reach, and is no fault. */
  #withinLimits(seconds: number, work: () => unknown): boolean {
    checkDeadline();
    if (seconds === Infinity) {
      work();
      return true;
    }
    try {
      const finished = attempt(Infinity, () => watched(seconds, () => [work()], seconds));
      this.#isReduced ||= !finished;
      return true;
    } catch (error) {
      if (!(error instanceof PluginLimit)) throw error;
      this.#isReduced = true;
      return false;
    }
  }

  /** Checks one new instance for at most `seconds`, and says whether it got to the end. */
  #generated(rung: Rung, seconds: number): boolean {
    const arbitrary = this.#instancesAt(rung);
    const role = rung === SMALL ? "among-many" : "large";
    const seed = this.#chance.below(2 ** 31);
    const seen = attempt(seconds, () =>
      this.#examine(fc.sample(arbitrary, { seed, numRuns: 1, unbiased: true })[0]!, role),
    );
    if (this.#failing) this.#source = { fc, arbitrary, seed };
    if (seen) this.#keepIfNear(seen, rung);
    else if (this.#allowance === Infinity) checkDeadline();
    this.#isReduced ||= !seen;
    return seen !== undefined || this.#failing !== undefined;
  }

  #examine(json: InstanceJson, role: Role, search?: Search): Case {
    const { task } = this;
    const seen = { json, instance: task.build(json), role, evidence: new Evidence() };
    const alpha = task.alpha / (2 * this.generation.cases);
    try {
      applyLaw({ ...task, alpha }, seen.instance, role, seen.evidence, search);
    } finally {
      // A case that its slice cuts short still counts for what it showed.
      this.#record(seen, search);
    }
    return seen;
  }

  #record(seen: Case, search: Search | undefined): void {
    const { instance, evidence } = seen;
    this.#evidence.absorb(evidence);
    this.#suspects.add(seen);
    if (evidence.witness) this.#failing = seen;
    if (search) return;
    this.#instances++;
    if (this.task.law.measures !== "k" || !evidence.tightest || !this.generation.variesSystem)
      return;
    this.#measuredKs.push({
      elements: Math.max(SMALL.elements, instance.system.elements.length),
      k: Math.round(100 * bestGuess(evidence.tightest.measured).toNumber()) / 100,
      claimed: evidence.tightest.claimed.low.toNumber(),
    });
  }

  #keepIfNear(seen: Case, rung: Rung): void {
    const { about, measures } = this.task.law;
    const elements = seen.instance.system.elements.length;
    if (about !== "agents" || !measures || elements === 0 || elements > CLIMBS.mostElements) return;
    if (rung.elements > CLIMBS.mostElements) return;
    const slack = ({ evidence }: Case): number => Math.min(1e9, evidence.leastSlack);
    const kept = Math.min(100, Math.floor(this.generation.cases * CLIMBS.share));
    const rivals = [...(this.#nearest.get(rung) ?? []), seen];
    this.#nearest.set(rung, rivals.sort((a, b) => slack(a) - slack(b)).slice(0, kept));
  }

  get #slice(): number {
    return this.#allowance * (this.#isReduced ? SLICE.tight : SLICE.ample);
  }

  #isPast(share: number): boolean {
    const isPast = this.#elapsed() > share * this.#allowance;
    this.#isReduced ||= isPast;
    return isPast;
  }
}
