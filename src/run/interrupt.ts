import { setImmediate } from "node:timers/promises";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;
/** A longer timer would fire at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

const handlers = new WeakMap<AbortSignal, () => void>();

/**
 * A signal that the first Ctrl-C or SIGTERM aborts, but only inside `interruptible`. A handler cannot
 * run during synchronous work, so elsewhere there is none, and the system ends the process at once.
 */
export function processSignal(): AbortSignal {
  const controller = new AbortController();
  const handler = (): void => {
    for (const name of SIGNALS) process.off(name, handler);
    controller.abort();
  };
  handlers.set(controller.signal, handler);
  return controller.signal;
}

/** Marks work that can end early with a result. It must return to the event loop within a second. */
export async function interruptible<T>(
  signal: AbortSignal | undefined,
  work: () => Promise<T>,
): Promise<T> {
  const handler = signal && !signal.aborted && handlers.get(signal);
  if (!handler) return work();
  for (const name of SIGNALS) process.on(name, handler);
  try {
    return await work();
  } finally {
    // A signal that is caught and not yet delivered would be lost. Two turns span one poll for it.
    await setImmediate();
    await setImmediate();
    for (const name of SIGNALS) process.off(name, handler);
  }
}

interface StopOptions {
  readonly signal?: AbortSignal;
  /** How long the work still has once the signal is aborted. */
  readonly graceSeconds?: number;
  /** The wall-clock time at which the wait ends in any case. */
  readonly until?: number;
}

/** Settles as `work` does, or with undefined once the run is interrupted or its time has ended. */
export async function unlessStopped<T>(
  work: Promise<T>,
  { signal, graceSeconds = 0, until = Infinity }: StopOptions,
): Promise<T | undefined> {
  if (signal?.aborted && graceSeconds === 0) return undefined;
  const timers: NodeJS.Timeout[] = [];
  let stopIn = (_milliseconds: number): void => undefined;
  const stopped = new Promise<undefined>((resolve) => {
    stopIn = (milliseconds) => {
      if (milliseconds <= LONGEST_TIMER)
        timers.push(setTimeout(resolve, Math.max(0, milliseconds), undefined));
    };
  });
  const onAbort = (): void => stopIn(graceSeconds * 1000);
  stopIn(until - Date.now());
  if (signal?.aborted) onAbort();
  signal?.addEventListener("abort", onAbort);
  try {
    return await Promise.race([work, stopped]);
  } finally {
    signal?.removeEventListener("abort", onAbort);
    for (const timer of timers) clearTimeout(timer);
  }
}
