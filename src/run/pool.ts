import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { setImmediate } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import type * as piscina from "piscina";
import { InputError } from "../input/errors.js";
import { isCommandLine, OutOfTime, unlessLongerThan } from "./deadline.js";
import { stoppingUserCodeAfter } from "./user-code.js";

/** A module's way to do tasks: given plain data once, it gives the function that does each. */
export type Prepare<Setup, Task, Result> = (
  setup: Setup,
) => Promise<(task: Task) => Result | Promise<Result>>;

interface Job<Setup, Task, Result> {
  /** The module that exports `prepare`, for workers to load. */
  readonly module: string;
  /** Without it, every task runs on the main thread. */
  readonly setup: Setup | undefined;
  /** The same work on the main thread. */
  readonly local: (task: Task) => Result | Promise<Result>;
}

/** An error loses its class between threads, so it travels with the class's key here. */
const ERRORS = { input: InputError, time: OutOfTime, bug: Error };
export type WorkerReply = { result: unknown } | { error: string; type: keyof typeof ERRORS };

/** A worker takes about a second to start and warm up, so shorter work never starts one. */
const MILLISECONDS_BEFORE_WORKERS = 1_000;
/** The main thread hears no Ctrl-C during a task, so it gives a longer one to a worker. */
const SECONDS_TO_BLOCK = { checked: 0.7, unchecked: 0.9 };
const MOST_DEATHS = 3;

/** Options without their callbacks, or undefined where they hold code that no worker can get. */
export function workerOptions<Options extends { plugin?: unknown; algorithm?: unknown }>(
  options: Options,
): Options | undefined {
  const isCode = (part: unknown): boolean => part !== undefined && typeof part !== "string";
  if (isCode(options.plugin) || isCode(options.algorithm)) return undefined;
  return {
    ...options,
    onRead: undefined,
    onWarning: undefined,
    onProgress: undefined,
    signal: undefined,
  };
}

/** Does tasks on the main thread, and moves to piscina's workers once the job proves long. */
export class Pool<Setup, Task, Result> {
  readonly size: number;
  /** Tasks wait here and not in piscina, so that each is made with the time left at its turn. */
  readonly #queue: (() => Promise<void>)[] = [];
  #spawnAt: number;
  readonly #signal: AbortSignal | undefined;
  #workers: piscina.Piscina | undefined;
  #usesWorkers: boolean;
  #running = 0;
  #isClosed = false;

  /** With `longTasks`, the main thread does not try them first. */
  constructor(
    private readonly job: Job<Setup, Task, Result>,
    { workers = availableParallelism(), signal }: { workers?: number; signal?: AbortSignal },
    longTasks = false,
  ) {
    this.size = job.setup === undefined ? 1 : workers;
    this.#usesWorkers = job.setup !== undefined && longTasks && (workers > 1 || Boolean(signal));
    this.#signal = signal;
    this.#spawnAt = this.size > 1 ? performance.now() + MILLISECONDS_BEFORE_WORKERS : Infinity;
  }

  /** Once the signal is aborted no task starts, so wait for the result with `unlessStopped`. */
  run(makeTask: () => Task): Promise<Result> {
    const done = new Promise<Result>((resolve, reject) =>
      this.#queue.push(() => this.#perform(makeTask).then(resolve, reject)),
    );
    // A caller that stops at one failure leaves the later ones unread.
    done.catch(() => undefined);
    void this.#dispatch();
    return done;
  }

  /** For work that is now known to be long, so that the workers need not wait to start. */
  expectLongJob(): void {
    if (this.size > 1) this.#spawnAt = 0;
  }

  /** A task's share of the time left. Most end early, so each may take well over an even one. */
  timeShare(tasksLeft: number): number {
    return Math.min(1, Math.max(this.size / tasksLeft, 0.3));
  }

  /** Drops what is queued or running. */
  async close(): Promise<void> {
    this.#isClosed = true;
    this.#queue.length = 0;
    await this.#workers?.destroy();
  }

  async #dispatch(): Promise<void> {
    if (this.#running >= (this.#usesWorkers ? this.size : 1)) return;
    this.#running++;
    while (this.#queue.length > 0) {
      // Lets Ctrl-C, the workers and the caller be heard between tasks.
      await setImmediate();
      if (this.#signal?.aborted) break;
      if (this.#queue.length > 1 && performance.now() >= this.#spawnAt)
        this.#workers ??= this.#spawn();
      const next = this.#queue.shift();
      if (this.#queue.length > 0) void this.#dispatch();
      await next?.();
    }
    this.#running--;
  }

  async #perform(makeTask: () => Task): Promise<Result> {
    if (!this.#usesWorkers) {
      const local = (): Result | Promise<Result> => this.job.local(makeTask());
      if (!this.#signal || this.job.setup === undefined) return local();
      const done = unlessLongerThan(SECONDS_TO_BLOCK.checked, () =>
        stoppingUserCodeAfter(SECONDS_TO_BLOCK.unchecked, local),
      );
      if (done) return done.result;
      this.#usesWorkers = true;
      void this.#dispatch();
    }
    this.#workers ??= this.#spawn();
    for (let deaths = 1; !this.#isClosed; deaths++) {
      // A task's own failure is a reply, so piscina rejects only where the worker died.
      const reply = (await this.#workers.run(makeTask()).catch((error: unknown) => {
        if (deaths === MOST_DEATHS)
          throw new Error(`A worker thread died three times: ${String(error)}`);
      })) as WorkerReply | undefined;
      if (reply && "result" in reply) return reply.result as Result;
      if (reply) throw new ERRORS[reply.type](reply.error);
    }
    throw new Error("The pool is closed");
  }

  #spawn(): piscina.Piscina {
    // An `import()` would take several turns of the event loop, with a task between each two.
    const { Piscina } = createRequire(import.meta.url)("piscina") as typeof piscina;
    const { module, setup } = this.job;
    // Each heap would otherwise grow to four times what it holds. A library leaves its host's flags alone.
    if (isCommandLine()) setFlagsFromString("--heap-growing-percent=50");
    const workers = new Piscina({
      filename: new URL("./pool-worker.js", import.meta.url).href,
      workerData: { module, setup },
      minThreads: Math.min(this.size, Math.max(1, this.#queue.length)),
      maxThreads: this.size,
      idleTimeout: Infinity,
      // Waiting on atomics would hold back what a plug-in prints.
      atomics: "disabled",
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: 48 },
    });
    // A worker that dies while idle loses no task, and piscina replaces it.
    workers.on("error", () => undefined);
    // The main thread goes on with the tasks until the first worker is ready for them.
    const takeOver = (): void => {
      this.#usesWorkers = true;
    };
    workers.threads.forEach(
      () => void workers.run(null, { name: "warmUp" }).then(takeOver, takeOver),
    );
    return workers;
  }
}
