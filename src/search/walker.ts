import { TooLarge } from "../run/too-large.js";
import { combineCoverage } from "./coverage.js";
import { FastWalk } from "./fast-walk.js";
import type { SearchOptions } from "./options.js";
import { Walk, type Round, type RoundResult, type Walker } from "./walk.js";

/** A walk in doubles where the algorithm has such an evaluator, and otherwise in fractions. */
export function walkerFor(options: SearchOptions, round: Round): Walker {
  // The user's start may rest on ties, which doubles break in their own way.
  const mayHaveTies = options.hasJumps && round.from && !round.index;
  return options.inDoubles && !mayHaveTies
    ? new FastThenExact(options, round)
    : new Walk(options, round);
}

/**
 * The walk in fractions takes the systems that have no table. Where the ratio has jumps, its first
 * step also scores the best instance in doubles again.
 */
class FastThenExact implements Walker {
  readonly #fast: FastWalk;
  #exact: Walk | undefined;
  #before: RoundResult | undefined;

  constructor(
    private readonly options: SearchOptions,
    private readonly round: Round,
  ) {
    this.#fast = new FastWalk(options, round);
  }

  get isDone(): boolean {
    return this.#exact?.isDone ?? (this.#fast.isDone && !this.options.hasJumps);
  }

  get result(): RoundResult {
    if (this.#exact && !this.#before) return this.#exact.result;
    const fast = this.#before ?? this.#fast.result;
    const exact = this.#exact?.result;
    // A few trials would misjudge it by more than doubles do.
    if (exact?.best) return exact.best.method === "exact" ? joinResults(fast, exact) : fast;
    // A score that was not confirmed is better than none, but must not displace a true one.
    return this.options.hasJumps && this.round.index ? { coverage: fast.coverage } : fast;
  }

  step(): void {
    if (this.#exact) return this.#exact.step();
    const { options, round } = this;
    try {
      if (!this.#fast.isDone) return this.#fast.step();
      const { result } = this.#fast;
      this.#before = result.best && result;
      this.#exact = new Walk(
        options,
        result.best ? { ...round, from: result.best.instance, steps: 1 } : round,
      );
    } catch (error) {
      if (!(error instanceof TooLarge)) throw error;
      this.#exact = new Walk(options, round);
    }
  }
}

function joinResults(
  fast: RoundResult,
  { best, coverage, history = [] }: RoundResult,
): RoundResult {
  const later = history.map(({ evaluations, ratio }) => ({
    evaluations: fast.coverage.evaluations + evaluations,
    ratio,
  }));
  return {
    best,
    coverage: combineCoverage(fast.coverage, coverage),
    history: [...(fast.history ?? []).filter(({ ratio }) => ratio >= best!.score), ...later],
  };
}
