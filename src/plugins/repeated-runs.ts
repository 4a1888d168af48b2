import { drawProfile } from "../domain/core/agents.js";
import type { Experiment } from "../evaluate/experiment.js";
import type { Premise } from "../laws/verdict.js";
import { seededChance } from "../math/chance.js";
import { play } from "../domain/models/play.js";
import { attempt, secondsLeft } from "../run/deadline.js";
import { watched } from "../run/user-code.js";

const PROBES = 40;

function movesOf({ problem, model, distributions, algorithm }: Experiment, probe: number): string {
  const chance = seededChance("probe", probe);
  const profile = drawProfile(distributions, chance);
  const { steps } = play(problem.system, algorithm, { model, distributions, profile }, chance);
  return steps.map(({ element }) => element).join();
}

/**
 * Tests that an algorithm's runs are independent: with the same randomness it must make the same
 * moves, whether it has run before or not. A state that the first run fills shows only in fresh copies.
 */
export class RepeatedRuns {
  readonly #moves: string[] = [];
  #repeated = 0;
  #differs = false;

  /** These first runs have a short budget of their own, so that a loop is found early. */
  constructor(
    private readonly name: string,
    private readonly experiment: Experiment,
    fresh: readonly Experiment[],
  ) {
    this.#briefly(() => {
      for (let probe = 0; probe < PROBES && !this.#differs; probe++) {
        this.#moves.push(movesOf(experiment, probe));
        this.#compare(fresh[probe] ?? experiment, probe);
      }
      for (const probe of this.#moves.keys()) this.#compare(experiment, probe);
    });
  }

  get allAgree(): boolean {
    return !this.#differs && this.#repeated >= PROBES;
  }

  /** Repeats the probes once more, since a state may take many runs to show. */
  premise(wasEnumerated: boolean, isUserSupplied = true): Premise {
    const id = "runs-independent";
    this.#briefly(() => {
      for (const probe of this.#moves.keys()) this.#compare(this.experiment, probe);
    });
    if (this.#differs) {
      const note = `${this.name} does not repeat its moves when its randomness repeats. With state kept from one run to the next, the interval means nothing; keep none, and draw only from random`;
      return { id, verdict: "refuted", note };
    }
    if (wasEnumerated) {
      const note = "every run was played twice, with the same result";
      const caveat = isUserSupplied
        ? "this takes it that the algorithm keeps no state between runs, and none showed"
        : undefined;
      return { id, verdict: "proved", note, caveat };
    }
    return this.#repeated > 0
      ? { id, verdict: "supported", note: `${this.#repeated} repeated runs made the same moves` }
      : { id, verdict: "inconclusive", note: "no run could be repeated in time; raise --time" };
  }

  #compare(experiment: Experiment, probe: number): void {
    this.#differs ||= movesOf(experiment, probe) !== this.#moves[probe];
    this.#repeated++;
  }

  #briefly(work: () => void): void {
    attempt(Infinity, () => watched(secondsLeft() / 10, work));
  }
}
