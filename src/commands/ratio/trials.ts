import { finestWidth } from "../../evaluate/finest-width.js";
import {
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
import { isExact } from "../../math/interval.js";
import { DEFAULTS } from "../../options/common.js";
import { brief, quantity } from "../../report/quantity.js";
import { frameOf } from "./findings.js";
import type { StopReason } from "../result.js";
import { checkpointFor } from "../../run/checkpoint.js";
import { interruptible, unlessStopped } from "../../run/interrupt.js";
import type { Pool } from "../../run/pool.js";
import { rangeOfShard } from "../../run/shards.js";
import { hasUserCode } from "../../run/user-code.js";
import type { RatioOptions, RatioReply, RatioSetup, RatioTask } from "./job.js";

/** Long enough that messages cost little, and short enough for Ctrl-C and the progress bar. */
const SECONDS_A_BLOCK = 0.15;
const MILLISECONDS_FOR_LAST_REPLY = 300;
const MOST_TRIALS_A_BLOCK = 200_000;

/** With fewer, the trials say too little of how narrow an interval can get. */
const TRIALS_TO_JUDGE_WIDTH = 1_000;
const TRIALS_TO_JUDGE_LENGTH = 12;

export interface Trials {
  readonly pool: Pool<RatioSetup, RatioTask, RatioReply>;
  readonly options: RatioOptions;
  readonly run: string;
  /** The frame before any effort is spent on E[OPT]. */
  readonly rough: Frame;
  readonly goal: Goal;
  readonly until: number;
}

interface TrialsResult {
  readonly tally: Tally;
  readonly milestones: TallyJson[];
  readonly frame: Frame;
  readonly ending?: StopReason;
  readonly witness?: Witness;
}

/**
 * Runs trials in blocks, on any number of threads, and adds them up in order. A block's size follows
 * the clock, but the readings fall at fixed counts and tallies are integers, so the result does not.
 */
export function runTrials(trials: Trials): Promise<TrialsResult> {
  return interruptible(trials.options.signal, () => runBlocks(trials));
}

async function runBlocks({
  pool,
  options,
  run,
  rough,
  goal,
  until,
}: Trials): Promise<TrialsResult> {
  const { trials = Infinity, alpha = DEFAULTS.alpha, shard, signal } = options;
  const [first, last] = rangeOfShard(trials, shard);
  const wanted = last - first;
  const { checkpoint, saved } = checkpointFor<{ tally: TallyJson; milestones: TallyJson[] }>(
    run,
    options,
  );
  const tally = saved ? new Tally().absorb(saved.tally) : new Tally();
  const milestones = saved?.milestones ?? [];
  const state = (): NonNullable<typeof saved> => ({ tally: tally.toJSON(), milestones });

  // A worker that is still building a large instance would answer late. The user's code gets longer, so that a loop is named.
  const stop = { signal, until: hasUserCode() ? Infinity : until + MILLISECONDS_FOR_LAST_REPLY };
  const reason = (): StopReason => (signal?.aborted ? "interrupt" : "time");

  let frame = rough;
  const tighten = async (): Promise<Frame> => {
    if (!rough.opt || isExact(rough.opt)) return rough;
    const reply = await pool.run(() => ({ until }));
    frame = frameOf(reply.frame!);
    return frame;
  };
  const tightened = tighten();
  tightened.catch(() => undefined);

  const blocks: { end: number; reply: Promise<RatioReply> }[] = [];
  let queued = tally.trials;
  let size = 1;
  let latest: Estimate | undefined;
  let ending: StopReason | undefined;
  let witness: Witness | undefined;
  while (tally.trials < wanted) {
    while (blocks.length < 4 * pool.size && queued < wanted) {
      const from = queued;
      const end = Math.min(wanted, from + size, readingAfter(first + from) - first);
      queued = end;
      blocks.push({ end, reply: pool.run(() => ({ trials: [first + from, first + end], until })) });
    }
    const { end, reply: pending } = blocks.shift()!;
    const before = tally.trials;
    const reply = await unlessStopped(pending, stop);
    if (reply) tally.absorb(reply.tally);
    witness = reply?.witness;
    if (witness) break;
    if (!reply || tally.trials < end) {
      ending = reply ? "time" : reason();
      break;
    }
    size = Math.ceil(
      Math.min(MOST_TRIALS_A_BLOCK, 4 * size, ((end - before) * SECONDS_A_BLOCK) / reply.seconds),
    );
    // The first trials are many times slower than later ones, so only a wide margin counts.
    const secondsToGo = ((expected(wanted, goal, latest) - end) * reply.seconds) / (end - before);
    if (end >= TRIALS_TO_JUDGE_LENGTH && secondsToGo > DEFAULTS.time) pool.expectLongJob();
    const isReading = first + end === readingAfter(first + end - 1);
    if (isReading && isMilestone(first + end)) milestones.push(tally.toJSON());
    if (isReading && (trials === Infinity || options.onProgress)) {
      // Whether to stop must not depend on how soon E[OPT] came in.
      if (trials === Infinity) await unlessStopped(tightened, stop);
      latest = tally.estimate(frame, alpha);
      const mayStop = trials === Infinity && !signal?.aborted;
      if (mayStop && isEnough(latest, reachable(goal, tally, frame, alpha))) break;
    }
    checkpoint?.saveIfDue(state);
    options.onProgress?.({
      done: tally.trials,
      total: Math.max(tally.trials, expected(wanted, goal, latest)),
      until,
      label: `${tally.trials} trials${latest ? `, ratio ${brief(quantity(latest.ratio))}` : ""}`,
    });
  }
  if (ending) checkpoint?.save(state());
  if (!witness && !(await unlessStopped(tightened, stop))) ending ??= reason();
  if (!ending) checkpoint?.remove();
  return { tally, milestones, frame, ending, witness };
}

/** Refuses a width that no number of trials gives, and keeps the goal astride a bound within reach. */
function reachable(goal: Goal, tally: Tally, frame: Frame, alpha: number): Goal {
  const { width } = goal;
  if (width >= DEFAULTS.width || tally.trials < TRIALS_TO_JUDGE_WIDTH) return goal;
  const finest = finestWidth(tally, frame, alpha);
  if (width <= finest)
    throw new InputError(
      `--width: ${width} is out of reach; on this instance a simulated interval stays wider than ${finest.toPrecision(2)}`,
    );
  return { ...goal, finestWidth: Math.max(goal.finestWidth, Math.min(width, 2 * finest)) };
}

/** The trials that it will take. Noise falls with their square root. */
function expected(wanted: number, { width }: Goal, latest: Estimate | undefined): number {
  if (wanted < Infinity) return wanted;
  return Math.ceil(1.1 * (latest ? latest.trials * Math.max(1, latest.noise / width) ** 2 : 1_000));
}
