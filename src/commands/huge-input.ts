// Reading a file at the limits takes seconds, and so does each later step on it.
import { widestProfile } from "../core/expected-optimum.js";
import { MOST_OFFERS_RELAXED } from "../core/optimum.js";
import type { Instance } from "../families/instance.js";
import { InputError } from "../input/errors.js";
import { total } from "../math/lists.js";
import { DEFAULTS } from "../options/common.js";
import { attempt, isCommandLine, stopwatch } from "../runtime/deadline.js";
import { hasUserCode, stopAllCodeAfter, watched } from "../runtime/user-code.js";

/** However short the budget, reading gets this long. A plug-in's set-up gets the time to be blamed. */
const LEAST_SECONDS = { builtIn: 1, plugin: 10 };
/** How far past the budget built-in code may go. Printing the result takes the rest of a second. */
const SECONDS_OVER = 0.3;
/** An input that takes this long to read is huge. */
const SECONDS_OF_HUGE = 1;
/** So is one of this many elements and weights. */
const SIZE_OF_HUGE = 150_000;

/** Reads an input within the time budget, or throws `OutOfTime`. */
export function loadInTime<T>(name: string, time: number | undefined, load: () => T): T {
  const budget = time ?? DEFAULTS.time;
  if (hasUserCode()) {
    const loaded = attempt(Infinity, () =>
      watched(Math.max(budget / 4, LEAST_SECONDS.plugin), load),
    );
    if (loaded) return loaded;
    throw new InputError(`${name}: the system could not be set up in time; raise --time`);
  }
  const elapsed = stopwatch();
  // The process of a library outlives the command, so its clock and its later work are left alone.
  const endsProcess = isCommandLine() && time !== undefined;
  const left = (): number => budget - (endsProcess ? process.uptime() : 0);
  const seconds = Math.max(LEAST_SECONDS.builtIn, left());
  const undo = stopAllCodeAfter(seconds + SECONDS_OVER);
  try {
    return watched(seconds, load);
  } finally {
    undo();
    if (endsProcess && elapsed() > SECONDS_OF_HUGE) stopAllCodeAfter(left() + SECONDS_OVER);
  }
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
