import type { InstanceJson } from "../domain/families/instance.js";
import { oneOf, seededChance, type Chance } from "../math/chance.js";
import { fromInstance, toJson, type Candidate } from "./candidate.js";
import {
  combineCoverage,
  NO_COVERAGE,
  oneEvaluated,
  oneSkipped,
  type Coverage,
  type Milestone,
} from "./coverage.js";
import { neighbour, randomStart } from "./moves.js";
import type { SearchOptions } from "./options.js";
import { SearchSpace } from "./search-space.js";

export interface ScoredInstance {
  readonly instance: InstanceJson;
  /** Its ratio as the search sees it. What is reported is measured again. */
  readonly score: number;
  readonly method: "exact" | "simulate";
}

/** One round of one walk. It depends on nothing else, so any thread can run it. */
export interface Round {
  readonly seed: string;
  /** Absent for a random start. */
  readonly from?: InstanceJson;
  /** How many rounds came before. */
  readonly index?: number;
  /** Of a walk in fractions. */
  readonly steps: number;
  /** It ends early below this score. */
  readonly target: number;
}

export interface RoundResult {
  /** Absent where no candidate got a ratio. */
  readonly best?: ScoredInstance;
  readonly coverage: Coverage;
  /** How its lowest score fell. */
  readonly history?: readonly Milestone[];
}

export interface Walker {
  readonly isDone: boolean;
  readonly result: RoundResult;
  step(): void;
}

/** A step that is worse by this share of the ratio is taken about one time in three. */
const TEMPERATURE = 0.001;

interface Position {
  readonly space: SearchSpace;
  /** Whether an agent may get more than two outcomes. */
  readonly mayGrow: boolean;
  candidate: Candidate;
  /** Infinity until a candidate gets a ratio. */
  score: number;
}

/**
 * Simulated annealing on the ratio. Many changes leave it equal, and the walk drifts through them.
 * Only `step` calls an oracle, so the result outlives a step that is cut short.
 */
export class Walk implements Walker {
  readonly #chance: Chance;
  #position: Position | undefined;
  #best:
    | (Omit<ScoredInstance, "instance"> & { candidate: Candidate; elements: readonly string[] })
    | undefined;
  #coverage = NO_COVERAGE;
  readonly #history: Milestone[] = [];
  #steps = 0;

  constructor(
    private readonly options: SearchOptions,
    private readonly round: Round,
  ) {
    this.#chance = seededChance(round.seed, "walk");
  }

  get isDone(): boolean {
    return this.#steps >= this.round.steps || (this.#best?.score ?? Infinity) < this.round.target;
  }

  get result(): RoundResult {
    const coverage = this.#coverage;
    if (!this.#best) return { coverage };
    const { candidate, elements, score, method } = this.#best;
    return {
      best: { instance: toJson(candidate, elements), score, method },
      coverage,
      history: this.#history,
    };
  }

  /** Tries one candidate.  */
  step(): void {
    this.#position ??= this.#start();
    const position = this.#position;
    const { space } = position;
    const candidate = this.#propose(position);
    // The size comes first, so that no call of the oracle falls between a score and its record.
    const size = space.reachOf(candidate);
    const elements = space.elementsOf(candidate.system)!;
    const evaluation = space.evaluate(candidate, this.round.seed);
    this.#steps++;

    const isScored = "score" in evaluation;
    const score = isScored ? evaluation.score : Infinity;
    const seen = isScored ? oneEvaluated(score, size) : oneSkipped(evaluation.skipped);
    this.#coverage = combineCoverage(this.#coverage, seen);
    if (score < (this.#best?.score ?? Infinity))
      this.#history.push({ evaluations: this.#coverage.evaluations, ratio: score });
    if (isScored && score <= (this.#best?.score ?? Infinity))
      this.#best = { ...evaluation, candidate, elements };
    if (score <= position.score * (1 + this.#allowance())) {
      position.candidate = candidate;
      position.score = score;
    }
  }

  #start(): Position {
    const { options } = this;
    const { from } = this.round;
    const given = from && options.build(from);
    const space = new SearchSpace(options, given?.system.elements.length);
    const candidate =
      from && given
        ? fromInstance(from.system, given, options.model)
        : randomStart(space, this.#chance);
    // Further outcomes multiply the cost of playing, so only some rounds may go past two.
    const mayGrow = this.#chance.below(3) === 0 || options.m <= 3 || !options.canSimulate;
    return { space, mayGrow, candidate, score: Infinity };
  }

  #propose({ space, mayGrow, candidate }: Position): Candidate {
    if (this.#steps === 0) return candidate;
    // The neighbours of a start that is too large are too large as well.
    if (!this.#best && this.#coverage.skipped.tooLarge > 0)
      return randomStart(space, this.#chance, true);
    let next = candidate;
    for (let moves = oneOf(this.#chance, [1, 1, 1, 2, 2, 3]); moves > 0; moves--)
      next = neighbour(next, space, this.#chance, mayGrow);
    return next;
  }

  /** The share by which this step may be worse. It falls to 0 along the round. */
  #allowance(): number {
    const exponential = -Math.log((1 + this.#chance.below(1e6)) / 1e6);
    return exponential * TEMPERATURE * (1 - this.#steps / this.round.steps);
  }
}

/** An instance like those that walks start from, for a hunt that has no other to show. */
export function startingInstance(options: SearchOptions, seed: string): InstanceJson {
  const space = new SearchSpace(options);
  const candidate = randomStart(space, seededChance(seed, "start"));
  return toJson(candidate, space.elementsOf(candidate.system)!);
}
