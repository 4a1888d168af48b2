import { createContext, Script } from "node:vm";
import {
  attempt,
  checkDeadline,
  OutOfTime,
  secondsLeft,
  TooLarge,
  withinSeconds,
} from "./deadline.js";
import { InputError, PlacedError } from "../input/errors.js";

/** The user's code did something that no verdict can rest on. It ends the run. */
export class PluginError extends PlacedError {}

/** The user's code is too slow, or lists too much, on this input. It may be right on smaller ones. */
export class PluginLimit extends PluginError {}

/** A call into the user's code. The input is described only if something goes wrong. */
export interface UserCall {
  readonly origin: string;
  readonly describe: () => string;
}

/** A call that is still running this long past the deadline is taken to be stuck. */
const GRACE_SECONDS = 2;
/** The engine stops code anywhere, so work always gets this long to notice the deadline itself. */
const LEAST_TIMEOUT = 0.1;
const MUTATION = /read.only|not extensible|Cannot delete|Cannot redefine/;

let running: UserCall | undefined;
let runningSince = 0;
let anyLoaded = false;

export function hasUserCode(): boolean {
  return anyLoaded;
}

export function expectUserCode(): void {
  anyLoaded = true;
}

export function blame({ origin, describe }: UserCall, fault: string, Fault = PluginError): never {
  throw new Fault(`${origin}: ${describe()} ${fault}`);
}

export function thrownFault(error: unknown): string {
  const text = error instanceof Error ? `${error.name}: ${error.message}` : String(error);
  return MUTATION.test(text)
    ? `changes its arguments, which are read-only (${text})`
    : `threw ${text}`;
}

function rethrow(call: UserCall, error: unknown): never {
  if (error instanceof InputError || error instanceof OutOfTime || error instanceof TooLarge)
    throw error;
  blame(call, thrownFault(error));
}

/** Stands in for `process.exit`, since an exit with code 0 would read as a pass. */
function refuseExit(): never {
  throw new Error("it called process.exit");
}

/** Runs the user's code, and turns whatever it throws, or a promise, into a message. */
export function callUserCode<T>(call: UserCall, work: () => T): T {
  checkDeadline();
  const outer = running;
  if (!outer) runningSince = performance.now();
  running = call;
  let result: T;
  try {
    result = work();
  } catch (error) {
    rethrow(call, error);
  } finally {
    running = outer;
  }
  if (result instanceof Promise) {
    result.catch(() => undefined);
    blame(call, "returned a promise; it must be synchronous");
  }
  return result;
}

let waiting = 0;
let realExit: PropertyDescriptor;

/** `callUserCode` for work that is awaited. It ends a wait, but cannot stop a loop. */
export async function awaitUserCode<T>(
  call: UserCall,
  seconds: number,
  work: () => Promise<T>,
): Promise<T> {
  // Waits may overlap, so the first takes `process.exit` away and the last puts it back.
  if (waiting === 0) realExit = Object.getOwnPropertyDescriptor(process, "exit")!;
  waiting++;
  process.exit = refuseExit;
  let timer: NodeJS.Timeout | undefined;
  const timeout = new Promise((resolve) => {
    timer = setTimeout(resolve, seconds * 1000);
  });
  try {
    return await Promise.race([work(), timeout.then(() => blame(call, tooLongFault(seconds)))]);
  } catch (error) {
    return rethrow(call, error);
  } finally {
    clearTimeout(timer);
    waiting--;
    if (waiting === 0) Object.defineProperty(process, "exit", realExit);
  }
}

export function tooLongFault(seconds: number): string {
  return `did not end in ${seconds} s; it may loop or wait forever`;
}

let sandbox: { work?: () => unknown } | undefined;
let hardStop = Infinity;
let latestStop = Infinity;
let stopsAllCode = false;
const RUN = new Script("work()");

/** Runs `work` so that no grace of `watched` lets the user's code run past `seconds` from now. */
export function stoppingUserCodeAfter<T>(seconds: number, work: () => T): T {
  const outer = latestStop;
  latestStop = Math.min(outer, performance.now() + seconds * 1000);
  try {
    return work();
  } finally {
    latestStop = outer;
  }
}

/**
 * Has the engine stop all `watched` work `seconds` from now. On a huge input one step of built-in
 * code can outlast the budget too. Gives the function that undoes it.
 */
export function stopAllCodeAfter(seconds: number): () => void {
  const outer = { latestStop, stopsAllCode };
  latestStop = Math.min(latestStop, performance.now() + seconds * 1000);
  stopsAllCode = true;
  return () => void ({ latestStop, stopsAllCode } = outer);
}

/**
 * `withinSeconds`, for work that may call the user's code. That code never checks the deadline, so
 * the engine's own timeout stands behind it. The context isolates nothing: it only times.
 */
export function watched<T>(seconds: number, work: () => T, grace = GRACE_SECONDS): T {
  const fullGrace = Math.min(grace, GRACE_SECONDS);
  const wanted = Math.min(seconds, secondsLeft(), 2e6) + fullGrace;
  const limit = Math.max(LEAST_TIMEOUT, Math.min(wanted, (latestStop - performance.now()) / 1000));
  const outerStop = hardStop;
  const stop = performance.now() + limit * 1000;
  // Two timeouts that end together would each hide what the other saw.
  if (!(anyLoaded || stopsAllCode) || stop > outerStop - 500) return withinSeconds(seconds, work);
  hardStop = stop;
  const exit = Object.getOwnPropertyDescriptor(process, "exit")!;
  const random = Math.random;
  const outer = running;
  process.exit = refuseExit;
  try {
    return withinSeconds(seconds, () => {
      sandbox ??= createContext({});
      sandbox.work = work;
      return RUN.runInContext(sandbox, {
        timeout: Math.ceil(limit * 1000),
        displayErrors: false,
      }) as T;
    });
  } catch (error) {
    if ((error as NodeJS.ErrnoException | undefined)?.code !== "ERR_SCRIPT_EXECUTION_TIMEOUT")
      throw error;
    // Where the grace was cut short, a call that is merely slow may be the one that is running.
    const isStuck = (performance.now() - runningSince) / 1000 >= fullGrace;
    if (running && (isStuck || limit >= wanted))
      blame(running, "did not return in time; it may loop forever", PluginLimit);
    throw new OutOfTime("The time budget ran out");
  } finally {
    // A timeout skips the `finally` blocks inside.
    Object.defineProperty(process, "exit", exit);
    Math.random = random;
    running = outer;
    hardStop = outerStop;
  }
}

/** As `watched`, but gives undefined where the time runs out, by the clock or by the engine's timeout. */
export function watchedAttempt<T>(seconds: number, work: () => T): T | undefined {
  return seconds > 0 ? attempt(Infinity, () => watched(seconds, work)) : undefined;
}
