import type { InstanceJson } from "../domain/families/instance.js";
import { range } from "../math/lists.js";
import { combineCoverage, NO_COVERAGE, type Coverage, type Milestone } from "./coverage.js";
import type { Round, RoundResult, ScoredInstance } from "./walk.js";

/** The number of walks is fixed, so that the number of threads cannot change a result. */
const WALKS = 4;
/** A walk that gains less than this share in `PATIENCE` rounds starts again. */
const REAL_GAIN = 0.002;
const PATIENCE = 3;
/** A hunt gives up once this many candidates were too large, and none could be evaluated. */
const MOST_SKIPPED_IN_VAIN = 500;

const MILESTONE_SPACING = 1.15;
/** The whole search has gained where its best score falls by this share. */
const NOTABLE_GAIN = 0.0005;

interface WalkState {
  /** Absent for a random start. */
  readonly at?: Round["from"];
  /** Absent where any score is a gain. */
  readonly scoreToBeat?: number;
  readonly idleRounds: number;
}

/** Several walks that advance in rounds. One keeps to the best instance, and the others explore. It is plain data. */
export interface SearchState {
  readonly best?: ScoredInstance;
  readonly coverage: Coverage;
  readonly rounds: number;
  /** How the best score fell, as if the walks of a round had run one after another. */
  readonly history: readonly Milestone[];
  readonly walks: readonly WalkState[];
  readonly lastGain?: { readonly round: number; readonly score: number };
}

export function newSearch(start?: InstanceJson): SearchState {
  const walks = range(WALKS).map(() => ({ at: start && { instance: start }, idleRounds: 0 }));
  return { coverage: NO_COVERAGE, rounds: 0, history: [], walks };
}

export function isHopeless({ best, coverage }: SearchState): boolean {
  return !best && coverage.skipped.tooLarge >= MOST_SKIPPED_IN_VAIN;
}

export function nextRound({ walks, rounds }: SearchState, seed: string): Round[] {
  return walks.map(({ at }, i) => ({
    seed: JSON.stringify([seed, rounds, i]),
    from: at,
    index: rounds,
  }));
}

/** Takes the results of `nextRound`, in their order. */
export function afterRound(state: SearchState, results: readonly RoundResult[]): SearchState {
  let { best, coverage, lastGain } = state;
  const history = [...state.history];
  for (const result of results) {
    for (const { evaluations, ratio } of result.history ?? [])
      addMilestone(history, { evaluations: coverage.evaluations + evaluations, ratio });
    coverage = combineCoverage(coverage, result.coverage);
    if (result.best && result.best.score < (best?.score ?? Infinity)) best = result.best;
  }
  const rounds = state.rounds + 1;
  const walks = state.walks.map((walk, i) => nextWalk(walk, results[i]!.best));
  if (best) {
    walks[0] = { at: best, idleRounds: 0 };
    addMilestone(history, { evaluations: coverage.evaluations, ratio: best.ratio });
    if (best.score < (lastGain?.score ?? Infinity) * (1 - NOTABLE_GAIN))
      lastGain = { round: rounds, score: best.score };
  }
  return { best, coverage, rounds, history, walks, lastGain };
}

function nextWalk(walk: WalkState, found: ScoredInstance | undefined): WalkState {
  if (!found) return walk;
  const { scoreToBeat = Infinity, idleRounds } = walk;
  if (found.score < scoreToBeat * (1 - REAL_GAIN))
    return { at: found, scoreToBeat: found.score, idleRounds: 0 };
  return idleRounds + 1 < PATIENCE
    ? { ...walk, at: found, idleRounds: idleRounds + 1 }
    : { idleRounds: 0 };
}

/** Keeps the milestones apart on a log scale, so that a long hunt has a few hundred at most. */
function addMilestone(history: Milestone[], milestone: Milestone): void {
  const last = history.at(-1);
  if (last && milestone.ratio >= last.ratio * (1 - 1e-7)) return;
  const earlier = history.at(-2);
  if (earlier && milestone.evaluations < earlier.evaluations * MILESTONE_SPACING) history.pop();
  history.push(milestone);
}
