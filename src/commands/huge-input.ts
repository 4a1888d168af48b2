// Reading a file at the limits takes seconds, and so does each later step on it.
import { widestProfile } from "../domain/core/expected-optimum.js";
import { MOST_OFFERS_RELAXED } from "../domain/core/optimum.js";
import type { Instance } from "../domain/families/instance.js";
import type { Loaded } from "../formats/load.js";
import { InputError } from "../input/errors.js";
import { total } from "../math/lists.js";
import { DEFAULTS } from "../options/common.js";
import { attempt, isCommandLine, stopwatch } from "../run/deadline.js";
import { hasUserCode, stopAllCodeAfter, watched } from "../run/user-code.js";

/** However short the budget, reading gets this long. A plug-in's set-up gets the time to be blamed. */
const LEAST_SECONDS = { commandLine: 1, library: 10, plugin: 10 };
/** How far past the budget built-in code may go. Printing the result takes the rest of a second. */
const SECONDS_OVER = 0.3;
/** An input that takes this long to read is huge. */
const SECONDS_OF_HUGE = 1;
/** So is one of this many elements and weights. */
const SIZE_OF_HUGE = 150_000;

/** The `--time` of the first reading. A later one may be for a part of the command, with a share of it. */
let processBudget: number | undefined;

/** Reads an input within the time budget, or throws `OutOfTime`. */
export function loadInTime(name: string, time: number | undefined, load: () => Loaded[]): Loaded[] {
  const budget = time ?? DEFAULTS.time;
  if (hasUserCode()) {
    const loaded = attempt(Infinity, () =>
      watched(Math.max(budget / 4, LEAST_SECONDS.plugin), load),
    );
    if (loaded) return loaded;
    throw new InputError(`${name}: the system could not be set up in time; raise --time`);
  }
  // The process of a library outlives the command, so its clock and its later work are left alone.
  if (!isCommandLine()) return watched(Math.max(budget, LEAST_SECONDS.library), load);
  const elapsed = stopwatch();
  const whole = (processBudget ??= time ?? Infinity);
  const left = (): number => whole - process.uptime();
  const seconds = whole < Infinity ? Math.max(LEAST_SECONDS.commandLine, left()) : DEFAULTS.time;
  const undo = stopAllCodeAfter(seconds + SECONDS_OVER);
  let loaded: Loaded[];
  try {
    loaded = watched(seconds, load);
  } finally {
    undo();
  }
  // A catalogue is slow to read too, but each of its systems is small.
  const isHuge = loaded.length === 1 && elapsed() > SECONDS_OF_HUGE;
  if (whole < Infinity && isHuge) stopAllCodeAfter(left() + SECONDS_OVER);
  return loaded;
}

/**
 * The options of a long run. A huge instance stays on the main thread unless `workers` is given, since
 * each thread would need its own copy. That thread cannot hear a signal, which then ends the process.
 */
export function fittedTo<Options extends { workers?: number; signal?: AbortSignal }>(
  instances: readonly Instance[],
  options: Options,
): Options {
  const size = total(instances.map(sizeOf));
  const staysLocal = size >= SIZE_OF_HUGE && options.workers === undefined && isCommandLine();
  return staysLocal ? { ...options, workers: 1, signal: undefined } : options;
}

/** Whether the instance has an LP that is too large to solve. */
export function isPastLp({ relaxation, agents }: Instance): boolean {
  return relaxation !== undefined && widestProfile([...new Set(agents)]) > MOST_OFFERS_RELAXED;
}

function sizeOf({ system, agents }: Instance): number {
  let size = system.elements.length;
  for (const outcomes of new Set(agents))
    for (const { weights } of outcomes) size += weights.elements.length;
  return size;
}
