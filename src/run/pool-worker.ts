import { workerData } from "node:worker_threads";
import { InputError } from "../input/errors.js";
import { once } from "../math/lists.js";
import { OutOfTime } from "./deadline.js";
import type { Prepare, WorkerReply } from "./pool.js";

const { module, setup } = workerData as { module: string; setup: unknown };
const prepared = once(async () =>
  ((await import(module)) as { prepare: Prepare<unknown, unknown, unknown> }).prepare(setup),
);

export async function warmUp(): Promise<void> {
  await prepared();
}

/** A failed start is reported too: as the answer to each task. */
export default async function answer(task: unknown): Promise<WorkerReply> {
  try {
    const perform = await prepared();
    return { result: await perform(task) };
  } catch (error) {
    if (error instanceof InputError) return { error: error.message, type: "input" };
    if (error instanceof OutOfTime) return { error: error.message, type: "time" };
    return { error: String(error instanceof Error ? error.stack : error), type: "bug" };
  }
}
