import { createRequire } from "node:module";
import { createContext, Script } from "node:vm";
import { once } from "../math/lists.js";
import { millisecondsUntil } from "./clock.js";
import { Stopped } from "./stop.js";

// V8 can stop any synchronous code: ours, the user's, or WebAssembly. So no solver reads the clock.
// It skips `finally` blocks, though, so whatever outlives a step must be repaired afterwards.

const script = new Script("work()");
/** It isolates nothing. Only a script in a context can be given a timeout. */
const sandbox = once(() => createContext({}));

const repairs = [forgetHalfLoadedModules];
let repairing: Promise<unknown> | undefined;

/** Runs `work`. Throws `Stopped` where it has not ended by the time `until`, or on Ctrl-C if asked to. */
export function runUntil<T>(until: number, breakOnSigint: boolean, work: () => T): T {
  const context = sandbox();
  context.work = work;
  try {
    const timeout = millisecondsUntil(until);
    return script.runInContext(context, { timeout, breakOnSigint, displayErrors: false }) as T;
  } catch (error) {
    const code = (error as NodeJS.ErrnoException | undefined)?.code;
    const isTimeout = code === "ERR_SCRIPT_EXECUTION_TIMEOUT";
    if (!isTimeout && code !== "ERR_SCRIPT_EXECUTION_INTERRUPTED") throw error;
    repairing = Promise.all(repairs.map((repair) => repair())).then(() => (repairing = undefined));
    throw new Stopped({ reason: isTimeout ? "time" : "signal" });
  } finally {
    context.work = undefined;
  }
}

/** For what a whole thread shares, such as a WebAssembly module. */
export function repairAfterStop(repair: () => Promise<void>): void {
  repairs.push(repair);
}

/** What to wait for before the next `runUntil`, if anything. */
export function pendingRepairs(): Promise<unknown> | undefined {
  return repairing;
}

/** A later `require` would otherwise get the exports that a module had when it was stopped. */
async function forgetHalfLoadedModules(): Promise<void> {
  const { cache } = createRequire(import.meta.url);
  for (const [path, module] of Object.entries(cache)) if (!module?.loaded) delete cache[path];
}
