import type { Trial } from "./tally.js";

/** Only slow trials are worth sharing, and a run has few of those. */
const MOST_TRIALS = 4_096;
/** A thread that is this far ahead no longer waits for another's trial. */
const MOST_AHEAD = 64;
/** For each trial: ALG, and the two ends of OPT or NaN. */
const NUMBERS = 3;

/**
 * Lets threads that run the same simulation each do a part of it. A trial depends on its index
 * alone, so each thread sees the same trials as it would alone.
 */
export class SharedTrials {
  readonly #numbers: Float64Array;
  /** Whether each trial is stored, and last the first trial that nobody has claimed. */
  readonly #flags: Int32Array;

  static memory(): SharedArrayBuffer {
    return new SharedArrayBuffer(8 * NUMBERS * MOST_TRIALS + 4 * (MOST_TRIALS + 1));
  }

  constructor(memory: SharedArrayBuffer) {
    this.#numbers = new Float64Array(memory, 0, NUMBERS * MOST_TRIALS);
    this.#flags = new Int32Array(memory, this.#numbers.byteLength);
  }

  /** Runs unclaimed trials until this one is stored. Undefined where the caller must run it itself. */
  get(index: number, run: (index: number) => Trial | undefined): Trial | undefined {
    if (index >= MOST_TRIALS) return undefined;
    while (!Atomics.load(this.#flags, index)) {
      const claimed = Atomics.add(this.#flags, MOST_TRIALS, 1);
      const trial = claimed < Math.min(MOST_TRIALS, index + MOST_AHEAD) && run(claimed);
      if (!trial) return undefined;
      this.#numbers.set([trial.alg, ...(trial.opt ?? [NaN, NaN])], NUMBERS * claimed);
      Atomics.store(this.#flags, claimed, 1);
    }
    const [alg, low, high] = this.#numbers.subarray(NUMBERS * index, NUMBERS * (index + 1));
    return Number.isNaN(low) ? { alg: alg! } : { alg: alg!, opt: [low!, high!] };
  }
}
