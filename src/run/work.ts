/**
 * A count of the work done on this thread, in steps of very roughly ten nanoseconds. A search reads
 * it before and after, and so fits its effort to slow code without a look at the clock.
 */
export const work = { done: 0 };

/** Gives the work done since this call. The difference is exact, so earlier work cannot change a result. */
export function workMeter(): () => number {
  const start = work.done;
  return () => work.done - start;
}
