import type { InstanceJson } from "../laws/shrink.js";
import { range } from "../math/lists.js";
import { combineCoverage, NO_COVERAGE, type Milestone } from "./coverage.js";
import type { ScoredInstance, Round, RoundResult } from "./walk.js";

/** The number of walks is fixed, so that the number of threads cannot change a result. */
const WALKS = 4;
/** A walk that gains less than this share in `PATIENCE` rounds starts again. */
const REAL_GAIN = 0.002;
const PATIENCE = 3;
/** A hunt gives up once this many candidates were too large, and none could be evaluated. */
const MOST_SKIPPED_IN_VAIN = 500;

const MILESTONE_SPACING = 1.15;

interface WalkState {
  /** Undefined for a random start. */
  readonly at: InstanceJson | undefined;
  readonly scoreToBeat: number;
  readonly idleRounds: number;
}

function walkFrom(at: WalkState["at"], scoreToBeat = Infinity): WalkState {
  return { at, scoreToBeat, idleRounds: 0 };
}

/** Several walks that advance in rounds. One keeps to the best instance, and the others explore. */
export class HuntSearch {
  best: ScoredInstance | undefined;
  coverage = NO_COVERAGE;
  rounds = 0;
  /** How the best score fell, as if the walks of a round had run one after another. */
  readonly history: Milestone[] = [];
  readonly #walks: WalkState[];

  constructor(
    private readonly seed: string,
    private readonly steps: number,
    private readonly target: number,
    start?: InstanceJson,
  ) {
    this.#walks = range(WALKS).map(() => walkFrom(start));
  }

  get isHopeless(): boolean {
    return !this.best && this.coverage.skipped.tooLarge >= MOST_SKIPPED_IN_VAIN;
  }

  nextRound(): Round[] {
    const { seed, steps, target } = this;
    return this.#walks.map(({ at }, i) => ({
      seed: JSON.stringify([seed, this.rounds, i]),
      from: at,
      index: this.rounds,
      steps,
      target,
    }));
  }

  /** Takes the results of `nextRound`, in their order. */
  record(results: readonly RoundResult[]): void {
    this.rounds++;
    results.forEach(({ best, coverage, history = [] }, i) => {
      for (const { evaluations, ratio } of history)
        this.#note({ evaluations: this.coverage.evaluations + evaluations, ratio });
      this.coverage = combineCoverage(this.coverage, coverage);
      if (!best) return;
      if (!this.best || best.score < this.best.score) this.best = best;
      const { scoreToBeat, idleRounds } = this.#walks[i]!;
      const at = best.instance;
      if (best.score < scoreToBeat * (1 - REAL_GAIN)) this.#walks[i] = walkFrom(at, best.score);
      else if (idleRounds + 1 < PATIENCE)
        this.#walks[i] = { at, scoreToBeat, idleRounds: idleRounds + 1 };
      else this.#walks[i] = walkFrom(undefined);
    });
    if (!this.best) return;
    this.#walks[0] = walkFrom(this.best.instance);
    this.#note({ evaluations: this.coverage.evaluations, ratio: this.best.score });
  }

  /** Keeps the milestones apart on a log scale, so that a long hunt has a few hundred at most. */
  #note(milestone: Milestone): void {
    const [earlier, last] = [this.history.at(-2), this.history.at(-1)];
    if (last && milestone.ratio >= last.ratio * (1 - 1e-7)) return;
    if (earlier && milestone.evaluations < earlier.evaluations * MILESTONE_SPACING)
      this.history.pop();
    this.history.push(milestone);
  }

  /** Corrects a score that came from lucky samples. */
  rescoreBest(score: number): void {
    this.best &&= { ...this.best, score };
  }
}
