import { parentPort, workerData } from "node:worker_threads";
import { ModuleGraph } from "./module-graph.js";
import type { TrialMessage } from "./trial-load.js";

const send = (message: TrialMessage): void => parentPort!.postMessage(message);
const exit = process.exit.bind(process);

process.exit = () => {
  send("exited");
  return exit();
};

const end = (): void => send("ended");

// An error counts as an end: the real load meets it too, and reports it with its class.
new ModuleGraph().import(workerData as string).then(end, end);
