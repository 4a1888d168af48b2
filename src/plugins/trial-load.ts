import { Worker } from "node:worker_threads";
import { describeThrown } from "./calls.js";

export type TrialMessage = "ended" | "exited";

interface TrialLoad {
  /** Settles with what went wrong, if anything. For a loop it never does. */
  readonly fault: Promise<string | undefined>;
  readonly end: () => void;
}

/** Loads a file in a thread of its own. After an `await`, nothing on this thread could stop a loop. */
export function startTrialLoad(path: string): TrialLoad {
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
  const fault = new Promise<string | undefined>((resolve) => {
    thread.on("message", (message: TrialMessage) =>
      resolve(message === "exited" ? "called process.exit" : undefined),
    );
    thread.on("error", (error) => resolve(describeThrown(error)));
    // A thread ends by itself once nothing is left that could wake it.
    thread.on("exit", () => resolve("awaits a promise that never settles"));
  });
  return { fault, end: () => void thread.terminate() };
}
