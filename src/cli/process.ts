import { setImmediate } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import type { OwnProcess } from "../run/run.js";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** This process, for a run whose signal the first Ctrl-C or SIGTERM aborts. The second ends the process. */
export function ownProcess(controller: AbortController): OwnProcess {
  const stopListening = (): void => {
    for (const name of SIGNALS) process.off(name, abort);
  };
  const abort = (): void => {
    stopListening();
    controller.abort();
  };
  return {
    uptime: process.uptime(),
    catchSignals() {
      for (const name of SIGNALS) process.on(name, abort);
      return async () => {
        // A signal that is caught and not yet delivered would be lost. Two turns span one poll for it.
        await setImmediate();
        await setImmediate();
        stopListening();
      };
    },
    // Each heap would otherwise grow to four times what it holds.
    beforeThreads: () => setFlagsFromString("--heap-growing-percent=50"),
  };
}
