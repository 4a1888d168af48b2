import { Worker } from "node:worker_threads";
import { thrownFault, tooLongFault } from "../run/user-code.js";

export type TrialMessage = "started" | "ended" | "exited";

/**
 * Loads a file in a thread of its own, and gives its fault where it does not come to an end. After
 * an `await`, nothing on this thread could stop a loop.
 */
export async function trialLoad(path: string, seconds: number): Promise<string | undefined> {
  const thread = new Worker(new URL("./trial-load-thread.js", import.meta.url), {
    workerData: path,
    argv: process.argv.slice(2),
    execArgv: [],
    stdout: true,
    stderr: true,
  });
  // The real load will print the same again.
  thread.stdout.resume();
  thread.stderr.resume();
  let timer: NodeJS.Timeout | undefined;
  try {
    return await new Promise<string | undefined>((resolve) => {
      const tooLong = tooLongFault(seconds);
      thread.on("message", (message: TrialMessage) => {
        if (message === "started") timer = setTimeout(resolve, seconds * 1000, tooLong);
        else if (message === "exited") resolve("called process.exit");
        else if (message === "ended") resolve(undefined);
      });
      thread.on("error", (error) => resolve(thrownFault(error)));
      // A thread ends by itself once nothing is left that could wake it.
      thread.on("exit", () => resolve("awaits a promise that never settles"));
    });
  } finally {
    clearTimeout(timer);
    void thread.terminate();
  }
}
