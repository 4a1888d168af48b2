import { finestWidth } from "../../evaluate/finest-width.js";
import {
  frameJson,
  frameOf,
  intervalOf,
  type FrameJson,
  type IntervalJson,
} from "../../evaluate/frame-json.js";
import {
  historyOf,
  isEnough,
  isMilestone,
  readingAfter,
  Tally,
  type Estimate,
  type Frame,
  type Goal,
  type TallyJson,
} from "../../evaluate/tally.js";
import { InputError } from "../../input/errors.js";
import type { Witness } from "../../laws/evidence.js";
import { weakestPremises, type Premise } from "../../laws/verdict.js";
import { isExact, type Interval } from "../../math/interval.js";
import { once } from "../../math/lists.js";
import { DEFAULTS } from "../../options/defaults.js";
import { brief, quantity } from "../../report/quantity.js";
import { Driver } from "../../run/driver.js";
import { DEFAULT_SECONDS, RunContext } from "../../run/run.js";
import { rangeOfShard } from "../../run/shards.js";
import type { Outcome } from "../../run/step.js";
import type { Stop } from "../../run/stop.js";
import { measuredFields, type MeasuredFields } from "./findings.js";
import { keyOf, RatioJob, type SimulationPlan, type TrialsReply } from "./job.js";
import type { RatioOptions } from "./options.js";

/** Long enough that messages cost little, and short enough for Ctrl-C and the progress bar. */
const SECONDS_A_BLOCK = 0.15;
const MOST_TRIALS_A_BLOCK = 200_000;
const BLOCKS_AHEAD_A_THREAD = 4;
/** With fewer, the trials say too little of how narrow an interval can get, or of how long they will take. */
const TRIALS_TO_JUDGE = { width: 1_000, length: 12 };

/** What a checkpoint holds of a simulation. */
interface SavedTrials {
  readonly tally: TallyJson;
  readonly milestones: readonly TallyJson[];
  /** Set once the trials on the rough bracket of E[OPT] are done. */
  readonly isPastRough?: boolean;
}

/** What a shard carries beside its own result, so that `merge` can compute the whole one. */
export interface ShardState extends Omit<SavedTrials, "isPastRough"> {
  readonly frame: FrameJson;
  readonly bound?: IntervalJson;
  readonly wanted: number;
  /** The premises that were checked apart from the trials. */
  readonly premises?: readonly Premise[];
  readonly margin?: number;
  /** Set where the shard was cut short. */
  readonly ending?: "time" | "interrupt";
}

type TrialOptions = Pick<RatioOptions, "trials" | "alpha" | "width" | "shard">;

/**
 * The trials of one ratio, in blocks on any number of threads, added up in order. A block's size
 * follows the clock, but readings fall at fixed counts and tallies are integers, so the result does not.
 */
export class Trials {
  readonly #tally = new Tally();
  readonly #milestones: TallyJson[] = [];
  readonly #key: string;
  readonly #first: number;
  readonly #wanted: number;
  readonly #alpha: number;
  readonly #goal: Goal;
  #frame: Frame;
  #premises: readonly Premise[];
  #blockSize = 1;
  #isPastRough: boolean | undefined;
  #latest: Estimate | undefined;
  #witness: Witness | undefined;
  #stop: Stop | undefined;

  constructor(
    private readonly driver: Driver<RatioJob>,
    private readonly run: RunContext,
    private readonly plan: SimulationPlan,
    private readonly options: TrialOptions,
  ) {
    const { trials = Infinity, alpha = DEFAULTS.alpha, width = DEFAULTS.width, shard } = options;
    const [first, last] = rangeOfShard(trials, shard);
    this.#first = first;
    this.#wanted = last - first;
    this.#alpha = alpha;
    const bound = plan.bound && intervalOf(plan.bound);
    this.#goal = {
      bound,
      width,
      finestWidth: Math.min(width / 4, marginWidth(bound, plan.margin)),
    };
    this.#frame = frameOf(plan.frame);
    this.#premises = plan.premises;
    this.#key = `trials ${keyOf(plan.cell)}`;
    const saved = driver.checkpoint.get<SavedTrials>(this.#key);
    if (!saved) return;
    this.#tally.absorb(saved.tally);
    this.#milestones.push(...saved.milestones);
    this.#isPastRough = saved.isPastRough;
  }

  /** A first look, so that a run which is cut short has something of each of its ratios. */
  begin(): Promise<void> {
    return this.#runUntil(readingAfter(0), () => false);
  }

  /** The trials come before the search for E[OPT], which may be long, unless a thread is free for it. */
  async finish(): Promise<void> {
    const { opt } = this.#frame;
    if (opt && !isExact(opt)) {
      const tighten = once(() =>
        this.driver.perform("tighten", this.plan.cell, `frame ${this.#key}`),
      );
      if (this.driver.width > 1) tighten().catch(() => undefined);
      const isNarrow = (estimate: Estimate): boolean =>
        isEnough(estimate, { ...this.#reachableGoal(), bound: undefined });
      if (!this.#isPastRough) await this.#runUntil(this.#wanted, isNarrow);
      if (this.#witness) return;
      this.#isPastRough = true;
      const { value, stop } = await tighten();
      this.#stop ??= stop;
      if (value) this.#frame = frameOf(value);
    }
    await this.#runUntil(this.#wanted, (estimate) => isEnough(estimate, this.#reachableGoal()));
  }

  /** Tests again that the runs are independent. Where no time is left for that, the first test stands. */
  async recheck(): Promise<void> {
    if (!this.plan.mayKeepState || this.#witness || this.#stop?.stuckCall) return;
    const { value = [], stop } = await this.driver.perform("recheck", this.plan.cell);
    if (stop?.stuckCall) this.#stop = stop;
    this.#premises = weakestPremises([...this.#premises, ...value]);
  }

  get stop(): Stop | undefined {
    return this.#stop;
  }

  get fields(): MeasuredFields {
    const { plan } = this;
    const estimate = this.#estimate();
    const outcome = {
      ...estimate,
      history: historyOf(this.#milestones, estimate, this.#frame, this.#alpha),
      method: "simulate",
      stop: this.#stop,
      witness: this.#witness ?? plan.witness,
      premises: this.#premises,
      margin: plan.margin,
    } as const;
    return measuredFields(outcome, this.#goal.bound, this.options.trials, plan.awardNames);
  }

  get shardState(): ShardState {
    return {
      tally: this.#tally.toJSON(),
      milestones: this.#milestones,
      frame: frameJson(this.#frame),
      bound: this.plan.bound,
      wanted: this.options.trials!,
      premises: this.#premises,
      margin: this.plan.margin,
      ending: this.#stop && (this.#stop.reason === "time" ? "time" : "interrupt"),
    };
  }

  /** Without `--trials`, it also ends at the first reading that `suffices`. */
  async #runUntil(count: number, suffices: (estimate: Estimate) => boolean): Promise<void> {
    const last = Math.min(count, this.#wanted);
    const blocks: Promise<Outcome<TrialsReply>>[] = [];
    let queued = this.#tally.trials;
    while (this.#tally.trials < last && !this.#stop && !this.#witness) {
      if (this.#wanted === Infinity && this.#isAtReading) {
        this.#latest = this.#estimate();
        if (suffices(this.#latest)) return;
      }
      while (blocks.length < BLOCKS_AHEAD_A_THREAD * this.driver.width && queued < last) {
        const from = this.#first + queued;
        const to = Math.min(this.#first + last, from + this.#blockSize, readingAfter(from));
        const outcome = this.driver.perform("trials", { cell: this.plan.cell, from, to });
        // The blocks after a fault or after the last reading are never read.
        outcome.catch(() => undefined);
        queued = to - this.#first;
        blocks.push(outcome);
      }
      const { value, stop } = await blocks.shift()!;
      if (stop) this.#stop = stop;
      else this.#record(value);
    }
  }

  get #isAtReading(): boolean {
    const reached = this.#first + this.#tally.trials;
    return this.#tally.trials > 0 && reached === readingAfter(reached - 1);
  }

  #record({ tally, witness, seconds }: TrialsReply): void {
    const before = this.#tally.trials;
    const done = this.#tally.absorb(tally).trials;
    this.#witness = witness;
    if (witness) return;
    if (this.#isAtReading && isMilestone(this.#first + done)) {
      this.#milestones.push(this.#tally.toJSON());
      if (this.#wanted < Infinity && this.run.showsProgress) this.#latest = this.#estimate();
    }
    this.driver.checkpoint.set(this.#key, {
      tally: this.#tally.toJSON(),
      milestones: [...this.#milestones],
      isPastRough: this.#isPastRough,
    } satisfies SavedTrials);

    const pace = (done - before) / seconds;
    this.#blockSize = Math.ceil(
      Math.min(MOST_TRIALS_A_BLOCK, 4 * this.#blockSize, pace * SECONDS_A_BLOCK),
    );
    const expected = this.#expectedTrials();
    // The first trials are many times slower than later ones, so only a wide margin counts.
    if (done >= TRIALS_TO_JUDGE.length && (expected - done) / pace > DEFAULT_SECONDS)
      this.driver.expectLongRun();
    const ratio = this.#latest ? `, ratio ${brief(quantity(this.#latest.ratio))}` : "";
    this.run.progress({ done, total: Math.max(done, expected), label: `${done} trials${ratio}` });
  }

  #estimate(): Estimate {
    return this.#tally.estimate(this.#frame, this.#alpha);
  }

  /** Noise falls with the square root of the trials. */
  #expectedTrials(): number {
    if (this.#wanted < Infinity) return this.#wanted;
    if (!this.#latest) return 1_000;
    const { trials, noise } = this.#latest;
    return Math.ceil(1.1 * trials * Math.max(1, noise / this.#goal.width) ** 2);
  }

  /** Refuses a width that no number of trials gives, and keeps the goal astride a bound within reach. */
  #reachableGoal(): Goal {
    const goal = this.#goal;
    const { width } = goal;
    if (width >= DEFAULTS.width || this.#tally.trials < TRIALS_TO_JUDGE.width) return goal;
    const finest = finestWidth(this.#tally, this.#frame, this.#alpha);
    if (width <= finest)
      throw new InputError(
        `--width: ${width} is out of reach; on this instance a simulated interval stays wider than ${finest.toPrecision(2)}`,
      );
    return { ...goal, finestWidth: Math.max(goal.finestWidth, Math.min(width, 2 * finest)) };
  }
}

/** An interval this narrow that holds the bound lies within the margin of it. */
function marginWidth(bound: Interval | undefined, margin: number | undefined): number {
  return bound && margin && bound.low.sign > 0 ? margin * bound.low.toNumber() : Infinity;
}
