import { join } from "node:path";
import { jsonText } from "../../formats/json-text.js";
import { DEFAULTS } from "../../options/defaults.js";
import { stopwatch } from "../../run/clock.js";
import { writeAtomically } from "../../run/files.js";
import { DEFAULT_SECONDS, RunContext } from "../../run/run.js";
import { describeStop } from "../../run/stop.js";
import { resultOf, saveOrWarn } from "../result.js";
import { MUTANTS } from "./all.js";
import { kill } from "./kill.js";
import type { MutantsOptions } from "./options.js";
import type { MutantResult, MutantsResult } from "./result.js";

/** Runs the laws against known-wrong implementations. */
export async function mutants(options: MutantsOptions, run: RunContext): Promise<MutantsResult> {
  const { seed = DEFAULTS.seed, cases = DEFAULTS.cases, out } = options;
  run.setDefaultBudget(DEFAULT_SECONDS * MUTANTS.length);
  const rows: MutantResult[] = [];
  for (const mutant of MUTANTS) {
    run.progress({ done: rows.length, total: MUTANTS.length, label: mutant.name });
    const elapsed = stopwatch();
    const { value, stop } = await run.step(() => kill(mutant, { seed, cases }));
    const note = stop ? describeStop(stop) : "no law refuted it; raise --cases";
    const outcome = value ?? { killed: false, law: null, note };
    const { name, family, mistake } = mutant;
    rows.push({ name, family: family.name, mistake, ...outcome, seconds: elapsed() });
  }
  const verdict = rows.every(({ killed }) => killed) ? "supported" : "inconclusive";
  const result = resultOf("mutants", run, { verdict, seed, cases, mutants: rows } as const);
  if (out === undefined) return result;
  const save = (): string => writeAtomically(join(out, "mutants.json"), jsonText(result));
  return { ...result, saved: saveOrWarn(run, save) };
}
