import { seededChance } from "../math/chance.js";
import type { SearchOptions } from "./options.js";
import { mostElementsIn } from "./restrictions.js";
import type { Round, RoundResult, Walker } from "./walk.js";
import type { Annealer } from "./annealer.js";
import { FastCoverage } from "./fast-coverage.js";
import { Starts } from "./starts.js";
import { writeInstance } from "./write.js";
import { Xorshift } from "./xorshift.js";

/** A walk's work, in steps of an evaluator. It doubles with each round, so that easy hunts end soon. */
const WORK = { first: 1e6, most: 64e6 };
const WORK_BETWEEN_PAUSES = 200_000;
/** A step that is worse by this share of the ratio is taken about one time in three. */
const TEMPERATURE = { hot: 1e-2, warm: 1e-3, cool: 1e-4, cold: 1e-7 };
/** A walk without an instance tries this many starts, and goes on from the best. */
const STARTS = 4;
/** The share of a walk that polishes its best instance. */
const POLISH = 0.25;

/** One round of one walk in doubles: restarts or a reheating, and then a polish. */
export class FastWalk implements Walker {
  readonly #coverage = new FastCoverage();
  readonly #annealers: Annealer[] = [];
  readonly #slices: Iterator<void>;
  #isOver = false;

  constructor(
    private readonly options: SearchOptions,
    private readonly round: Round,
  ) {
    this.#slices = this.#run();
  }

  get isDone(): boolean {
    return this.#isOver || (this.#leader?.bestRatio ?? Infinity) < this.#target;
  }

  /** Writing an instance rounds its numbers, so the walk goes a little past the target. */
  get #target(): number {
    return this.round.target * (1 - 1e-7);
  }

  get #leader(): Annealer | undefined {
    return this.#annealers.toSorted((a, b) => a.bestRatio - b.bestRatio)[0];
  }

  get result(): RoundResult {
    const { plain: coverage, history } = this.#coverage;
    if (!this.#leader) return { coverage };
    const { best, ground, bestRatio, bestOptimum } = this.#leader;
    const instance = writeInstance(best, ground, this.options.restrictions, bestOptimum);
    return { best: { instance, score: bestRatio, method: "exact" }, coverage, history };
  }

  /** Tries some hundred candidates. Throws `TooLarge` where the instance has no table. */
  step(): void {
    this.#isOver = this.#slices.next().done === true;
  }

  *#run(): Generator<void> {
    const { options } = this;
    const { seed, from, index = 0 } = this.round;
    const chance = seededChance(seed, "fast walk");
    const random = new Xorshift(chance);
    const given = from && options.build(from);
    const mostElements = options.restrictions.system
      ? Infinity
      : mostElementsIn(options, given?.system.elements.length);
    const starts = new Starts({ options, mostElements, random, coverage: this.#coverage }, chance);
    const work = Math.min(WORK.most, WORK.first * 2 ** index);
    const { hot, warm, cool } = TEMPERATURE;
    // A colder walk would bring weights nearer to a jump than their written digits can show.
    const cold = options.hasJumps ? cool / 10 : TEMPERATURE.cold;

    if (from && given) {
      const annealer = starts.at(from, given, index > 0 && random.flip());
      this.#annealers.push(annealer);
      const heat = random.between(cool, hot);
      yield* coolDown(annealer, heat, cool / 3, work * (1 - POLISH));
      // It may have found another valley, whose floor shows only once it is cold.
      yield* coolDown(annealer, cool / 3, Math.max(cold, cool / 100), (work * POLISH) / 2);
    } else {
      for (let start = 0; start < STARTS; start++) {
        const annealer = starts.random();
        if (!annealer) continue;
        this.#annealers.push(annealer);
        yield* coolDown(annealer, random.between(warm, hot), cool, (work * (1 - POLISH)) / STARTS);
      }
    }
    const leader = this.#leader;
    if (!leader) return;
    leader.trial.copy(leader.best);
    leader.begin();
    yield* coolDown(
      leader,
      from ? cool / 10 : cool,
      cold,
      from ? (work * POLISH) / 2 : work * POLISH,
    );
  }
}

/** Anneals from one temperature down to another, and pauses now and then. */
function* coolDown(annealer: Annealer, from: number, to: number, work: number): Generator<void> {
  const slice = Math.min(WORK_BETWEEN_PAUSES, work / 20);
  for (let done = 0; done < work;) {
    done += annealFor(annealer, from * (to / from) ** (done / work), slice);
    yield;
  }
}

function annealFor(annealer: Annealer, temperature: number, work: number): number {
  let done = 0;
  while (done < work) done += annealer.step(temperature);
  return done;
}
