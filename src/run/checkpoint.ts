import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../input/errors.js";
import { now } from "./clock.js";
import { writeAtomically } from "./files.js";
import { digestOf } from "./run-id.js";
import type { Shard } from "./shards.js";

const VERSION = 2;
/** A run that is over sooner than this is not worth a file. */
const SECONDS_BETWEEN_SAVES = 2;

interface CheckpointOptions {
  readonly out?: string;
  readonly shard?: Shard;
  readonly resume?: boolean;
}

/** What a run has done so far, by key, in a file named after all that the run depends on. */
export class Checkpoint {
  /** Absent where nothing can be saved. */
  #path: string | undefined;
  #state: Record<string, unknown> = {};
  #due = now() + SECONDS_BETWEEN_SAVES;

  constructor(
    id: () => string,
    { out, shard, resume }: CheckpointOptions,
    hasUserCode: boolean,
    private readonly warn: (message: string) => void,
  ) {
    if (out === undefined) return;
    const name = shard ? `${id()}-${shard.index}-of-${shard.count}` : id();
    const path = (this.#path = join(out, "checkpoints", `${name}.json`));
    if (!existsSync(path)) return;
    const saved = stateIn(path);
    if (!saved) {
      warn(`${path}: the checkpoint is damaged, so the run starts again`);
    } else if (hasUserCode && !resume) {
      // Only the file that was named is part of the run's name, and not the files that it imports.
      warn(`starting again; if none of your code has changed, --resume goes on from ${path}`);
    } else {
      warn(`going on from ${path}`);
      this.#state = saved;
    }
  }

  get<Value>(key: string): Value | undefined {
    return this.#state[key] as Value | undefined;
  }

  /** The value is plain data, and must not change afterwards. */
  set(key: string, value: unknown): void {
    this.#state[key] = value;
    if (now() >= this.#due) this.save();
  }

  save(): void {
    const state = this.#state;
    if (this.#path === undefined || Object.keys(state).length === 0) return;
    try {
      const text = JSON.stringify({ version: VERSION, digest: digestOf(state), state });
      writeAtomically(this.#path, text);
      this.#due = now() + SECONDS_BETWEEN_SAVES;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.warn(error.message);
      this.#path = undefined;
    }
  }

  remove(): void {
    if (this.#path !== undefined && existsSync(this.#path)) rmSync(this.#path);
  }
}

function stateIn(path: string): Record<string, unknown> | undefined {
  try {
    const { version, digest, state } = JSON.parse(readFileSync(path, "utf8")) as {
      version: number;
      digest: string;
      state: Record<string, unknown>;
    };
    return version === VERSION && digest === digestOf(state) ? state : undefined;
  } catch {
    // An unreadable file is as damaged as one whose digest is wrong.
    return undefined;
  }
}
