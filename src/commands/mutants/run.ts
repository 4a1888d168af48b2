import { join } from "node:path";
import { writeAtomically } from "../../run/files.js";
import { jsonText } from "../../formats/json-text.js";
import {
  attempt,
  secondsLeft,
  secondsUntil,
  startBudget,
  stopwatch,
  withinSeconds,
} from "../../run/deadline.js";
import { MUTANTS } from "./all.js";
import { kill } from "./kill.js";
import { mutantResult, type MutantsResult } from "./result.js";
import { RESULT_VERSION } from "../result.js";
import { saveOrWarn } from "../open.js";
import { DEFAULTS, type CommonOptions } from "../../options/common.js";

export interface MutantsOptions extends Omit<CommonOptions, "k" | "certifier" | "alpha"> {
  /** Generated instances for each check. */
  readonly cases?: number;
  /** Where `mutants.json` is saved. Without it, nothing is written. */
  readonly out?: string;
}

/** Runs the laws against known-wrong implementations. */
export async function mutants(options: MutantsOptions = {}): Promise<MutantsResult> {
  const elapsed = stopwatch();
  const { seed = DEFAULTS.seed, cases = DEFAULTS.cases, time } = options;
  const endOf = startBudget();
  const until = endOf(time ?? Infinity);
  const rows = withinSeconds(secondsUntil(until), () =>
    MUTANTS.map((mutant, done) =>
      withinSeconds(time === undefined ? DEFAULTS.time : Infinity, () => {
        options.onProgress?.({ done, total: MUTANTS.length, label: mutant.name });
        const spent = stopwatch();
        const found = attempt(Infinity, () => kill(mutant, { seed, cases, alpha: DEFAULTS.alpha }));
        const note =
          secondsLeft() > 0
            ? "no law refuted it; raise --cases"
            : "the time budget ran out; raise --time";
        return mutantResult(mutant, found ?? note, spent());
      }),
    ),
  );
  const result: MutantsResult = {
    version: RESULT_VERSION,
    command: "mutants",
    verdict: rows.every(({ killed }) => killed) ? "supported" : "inconclusive",
    seed,
    cases,
    mutants: rows,
    seconds: elapsed(),
  };
  if (options.out === undefined) return result;
  const saved = join(options.out, "mutants.json");
  return { ...result, saved: saveOrWarn(options, () => writeAtomically(saved, jsonText(result))) };
}
