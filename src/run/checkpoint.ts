import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../input/errors.js";
import { writeAtomically } from "./files.js";
import { digestOf } from "./run-id.js";
import type { LongRunOptions } from "./shards.js";

const VERSION = 1;
/** A run that is over sooner than this is not worth a file. */
const SECONDS_BETWEEN_SAVES = 2;

/** The progress of one run, in a file named after all that the run depends on. */
class Checkpoint<State> {
  readonly path: string;
  #due = performance.now() + SECONDS_BETWEEN_SAVES * 1000;

  constructor(
    out: string,
    run: string,
    private readonly warn?: (message: string) => void,
  ) {
    this.path = join(out, "checkpoints", `${run}.json`);
  }

  /** The saved state, if there is one and it is whole. */
  load(): State | undefined {
    if (!existsSync(this.path)) return undefined;
    try {
      const { version, digest, state } = JSON.parse(readFileSync(this.path, "utf8")) as Record<
        string,
        unknown
      >;
      if (version === VERSION && digest === digestOf(state)) return state as State;
    } catch {
      // An unreadable file is as damaged as one whose digest is wrong.
    }
    this.warn?.(`${this.path}: the checkpoint is damaged, so the run starts again`);
    return undefined;
  }

  save(state: State): void {
    try {
      writeAtomically(
        this.path,
        JSON.stringify({ version: VERSION, digest: digestOf(state), state }),
      );
      this.#due = performance.now() + SECONDS_BETWEEN_SAVES * 1000;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (this.#due < Infinity) this.warn?.(error.message);
      this.#due = Infinity;
    }
  }

  saveIfDue(state: () => State): void {
    if (performance.now() >= this.#due) this.save(state());
  }

  remove(): void {
    if (existsSync(this.path)) rmSync(this.path);
  }
}

interface CheckpointOptions extends LongRunOptions {
  readonly plugin?: unknown;
  readonly algorithm?: unknown;
  readonly onWarning?: (message: string) => void;
}

/** The run's checkpoint, with what it holds where that may be used. */
export function checkpointFor<State>(
  run: string,
  options: CheckpointOptions,
): { checkpoint?: Checkpoint<State>; saved?: State } {
  const { out, shard, plugin, algorithm, resume } = options;
  if (out === undefined) return {};
  const checkpoint = new Checkpoint<State>(
    out,
    shard ? `${run}-${shard.index}-of-${shard.count}` : run,
    options.onWarning,
  );
  const saved = checkpoint.load();
  if (saved === undefined) return { checkpoint };
  // Only the file that was named is part of the run's name, and not the files that it imports.
  const isUsersAlgorithm =
    typeof algorithm === "string" ? existsSync(algorithm) : algorithm !== undefined;
  if ((plugin !== undefined || isUsersAlgorithm) && !resume) {
    options.onWarning?.(
      `starting again; if none of your code has changed, --resume goes on from ${checkpoint.path}`,
    );
    return { checkpoint };
  }
  options.onWarning?.(`going on from ${checkpoint.path}`);
  return { checkpoint, saved };
}
