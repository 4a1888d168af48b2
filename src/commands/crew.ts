import { availableParallelism } from "node:os";
import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { InputError } from "../input/errors.js";
import { OutOfTime } from "../math/deadline.js";
import type { CommonOptions } from "./settings.js";

/** A module's way to do tasks: given plain data once, it gives the function that does each. */
export type Prepare<Setup, Task, Result> = (
  setup: Setup,
) => Promise<(task: Task) => Result | Promise<Result>>;

export interface Job<Setup, Task, Result> {
  /** The module that exports `prepare`, for other threads to load. */
  readonly module: string;
  readonly setup: Setup;
  /** The same work on this thread. */
  readonly local: (task: Task) => Result | Promise<Result>;
}

export type Reply = { result: unknown } | { error: string; kind: "input" | "time" | "bug" };

interface Order<Task, Result> {
  /** Made when its turn comes, so that it can hold the time that is left then. */
  readonly task: () => Task;
  readonly resolve: (result: Result) => void;
  readonly reject: (error: unknown) => void;
  deaths: number;
}

/** Threads take some 0.2 s to start, so work that ends before this never starts one. */
const SOLO_MILLISECONDS = 700;
const MOST_DEATHS = 2;

/** Options without their callbacks, or undefined where they hold code that no other thread can get. */
export function portable<Options extends CommonOptions & { algorithm?: unknown }>(
  options: Options,
): Options | undefined {
  if (
    [options.plugin, options.algorithm].some(
      (part) => part !== undefined && typeof part !== "string",
    )
  )
    return undefined;
  return { ...options, onWarning: undefined, onProgress: undefined, signal: undefined };
}

/** Does tasks on this thread at first, and on worker threads once the job proves long. */
export class Crew<Setup, Task, Result> {
  readonly size: number;
  readonly #queue: Order<Task, Result>[] = [];
  /** Each thread, with the order that it is doing. */
  readonly #threads = new Map<Worker, Order<Task, Result> | undefined>();
  #soloUntil = performance.now() + SOLO_MILLISECONDS;
  #isBusy = false;

  /** Without a `setup`, everything runs on this thread. Even one worker frees it to hear Ctrl-C. */
  constructor(
    private readonly job: Job<Setup | undefined, Task, Result>,
    workers = availableParallelism(),
  ) {
    this.size = job.setup === undefined ? 1 : workers;
    if (job.setup === undefined) this.#soloUntil = Infinity;
  }

  /** Skips the solo start, for a job that is known to be long. */
  hurry(): void {
    if (this.job.setup !== undefined) this.#soloUntil = 0;
  }

  run(task: () => Task): Promise<Result> {
    const done = new Promise<Result>((resolve, reject) =>
      this.#queue.push({ task, resolve, reject, deaths: 0 }),
    );
    // A caller that stops at one failure leaves the later ones unread.
    done.catch(() => undefined);
    void this.#dispatch();
    return done;
  }

  /** Drops what is queued or running. Those promises never settle. */
  async close(): Promise<void> {
    const threads = [...this.#threads.keys()];
    this.#queue.length = 0;
    this.#threads.clear();
    await Promise.all(threads.map((thread) => thread.terminate()));
  }

  async #dispatch(): Promise<void> {
    if (this.#isBusy) return;
    this.#isBusy = true;
    while (this.#queue.length > 0 && performance.now() < this.#soloUntil) {
      const { task, resolve, reject } = this.#queue.shift()!;
      try {
        resolve(await this.job.local(task()));
      } catch (error) {
        reject(error);
      }
      // Lets Ctrl-C and the caller be heard between tasks.
      await setImmediate();
    }
    this.#isBusy = false;
    while (this.#queue.length > 0) {
      const idle = [...this.#threads].find(([, order]) => !order)?.[0];
      if (!idle && this.#threads.size === this.size) return;
      const [thread, order] = [idle ?? this.#hire(), this.#queue.shift()!];
      this.#threads.set(thread, order);
      thread.postMessage(order.task());
    }
  }

  #hire(): Worker {
    const { module, setup } = this.job;
    const thread = new Worker(new URL("./crew-thread.js", import.meta.url), {
      workerData: { module, setup },
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: 48 },
    });
    let cause = "it exited";
    thread.on("error", (error) => (cause = error.message));
    thread.on("message", (reply: Reply) => {
      const order = this.#threads.get(thread);
      if (!order) return;
      this.#threads.set(thread, undefined);
      if ("result" in reply) order.resolve(reply.result as Result);
      else
        order.reject(
          new { input: InputError, time: OutOfTime, bug: Error }[reply.kind](reply.error),
        );
      void this.#dispatch();
    });
    // A result counts only once it has arrived, so the order of a thread that dies is done again.
    thread.on("exit", () => {
      const order = this.#threads.get(thread);
      if (!this.#threads.delete(thread)) return;
      if (order && order.deaths++ < MOST_DEATHS) this.#queue.unshift(order);
      else order?.reject(new Error(`A worker thread died three times on one task: ${cause}`));
      void this.#dispatch();
    });
    return thread;
  }
}
