/** Unwinds a computation whose time budget has ended. */
export class OutOfTime extends Error {}

/** Unwinds an exact computation that would pass its stated size. */
export class TooLarge extends Error {}

// The deadline is ambient so that oracles and samplers need no budget in their signatures.
// That is safe because everything under `withinSeconds` is synchronous.
let deadline = Infinity;
/** When the work loses what is left of its budget. Unlike a deadline, it cannot be seen coming. */
let preemptAt = Infinity;
let ticks = 0;

/** Runs `work` for at most `seconds`, or less where an outer budget ends first. */
export function withinSeconds<T>(seconds: number, work: () => T): T {
  const outer = deadline;
  deadline = Math.min(outer, performance.now() + seconds * 1000);
  try {
    return work();
  } finally {
    deadline = outer;
  }
}

/** As `withinSeconds`, but gives undefined where the time runs out. */
export function attempt<T>(seconds: number, work: () => T): T | undefined {
  try {
    return withinSeconds(seconds, work);
  } catch (error) {
    if (error instanceof OutOfTime) return undefined;
    throw error;
  }
}

/**
 * Gives up on work that takes more than `seconds`, and drops whatever it then gives or throws. Work
 * that ends sooner has seen its whole budget, so its result is the usual one.
 */
export function unlessLongerThan<T>(seconds: number, work: () => T): { result: T } | undefined {
  const outer = preemptAt;
  const end = Math.min(outer, performance.now() + seconds * 1000);
  preemptAt = end;
  try {
    const result = work();
    return performance.now() < end ? { result } : undefined;
  } catch (error) {
    if (performance.now() < end) throw error;
    return undefined;
  } finally {
    preemptAt = outer;
  }
}

export function secondsLeft(): number {
  const now = performance.now();
  return now >= preemptAt ? 0 : Math.max(0, (deadline - now) / 1000);
}

/** The seconds until a wall-clock time, which unlike a deadline means the same on every thread. */
export function secondsUntil(time: number): number {
  return (time - Date.now()) / 1000;
}

let countsStartUp = false;
let budgetsStarted = 0;

/** For the command line, whose user waits from the start of the process. */
export function countStartUp(counts = true): void {
  countsStartUp = counts;
}

export function isCommandLine(): boolean {
  return countsStartUp;
}

/** Starts a command's clock, and gives the wall-clock time at which a budget in seconds ends. */
export function startBudget(): (seconds: number) => number {
  const start = Date.now();
  // A later budget is a part of the first, as each ratio is of a comparison.
  const startUp = countsStartUp && ++budgetsStarted === 1 ? process.uptime() : 0;
  // A short budget keeps most of its time for the work.
  return (seconds) => start + (seconds - Math.min(startUp, seconds / 4)) * 1000;
}

export function checkDeadline(): void {
  if (performance.now() >= Math.min(deadline, preemptAt))
    throw new OutOfTime("The time budget ran out");
}

/** `checkDeadline` for inner loops, where reading the clock each time would show. */
export function tick(): void {
  if ((++ticks & 63) === 0) checkDeadline();
}

/** For the items of an input, so that a small one is always read to its end. */
export function tickAt(index: number): void {
  if ((index & 1023) === 1023) checkDeadline();
}

/** Starts a stopwatch, and gives the function that reads it in seconds. */
export function stopwatch(): () => number {
  const start = performance.now();
  return () => Math.round(performance.now() - start) / 1000;
}
