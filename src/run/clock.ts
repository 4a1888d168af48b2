/** The one clock: seconds since 1970, which mean the same on every thread and never go back. */
export function now(): number {
  return (performance.timeOrigin + performance.now()) / 1000;
}

/** Starts a stopwatch, and gives the function that reads it in seconds. */
export function stopwatch(start = now()): () => number {
  return () => Math.round((now() - start) * 1000) / 1000;
}

/** A longer timer would fire at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

/** The delay for a timer that is to fire at `time`. */
export function millisecondsUntil(time: number): number {
  return Math.min(LONGEST_TIMER, Math.max(1, Math.ceil((time - now()) * 1000)));
}
