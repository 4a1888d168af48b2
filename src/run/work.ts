/**
 * A count of the work done on this thread, in steps of very roughly ten nanoseconds. A search reads
 * it before and after, and so fits its effort to slow code without a look at the clock.
 */
export const work = { done: 0 };
