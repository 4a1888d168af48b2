import { SharedTrials } from "../../evaluate/shared-trials.js";
import { secondsUntil } from "../../run/deadline.js";
import type { CheckResult } from "../result.js";
import type { Prepare } from "../../run/pool.js";
import { stoppingUserCodeAfter } from "../../run/user-code.js";
import { loadVerifyParts } from "./parts.js";
import { planVerification, type PlanInputs, type PlannedStep, type VerifyOptions } from "./plan.js";

/** How long past the end of the run a call of the user's may still return. */
export const SECONDS_OVER = 0.3;

interface VerifySetup {
  readonly planInputs: PlanInputs;
  readonly options: VerifyOptions;
}

interface VerifyTask {
  readonly step: number;
  /** It may take this share of the time that is left until the wall-clock time `until`. */
  readonly share: number;
  readonly until: number;
  /** For `SharedTrials`, where several threads get the step. */
  readonly memory?: SharedArrayBuffer;
}

export function stepRunner(steps: readonly PlannedStep[]): (task: VerifyTask) => CheckResult {
  return ({ step, share, until, memory }) => {
    const left = secondsUntil(until);
    const shared = memory && new SharedTrials(memory);
    return stoppingUserCodeAfter(left + SECONDS_OVER, () => steps[step]!.run(left * share, shared));
  };
}

export const prepare: Prepare<VerifySetup, VerifyTask, CheckResult> = async ({
  planInputs,
  options,
}) => stepRunner(planVerification([], options, await loadVerifyParts(options), planInputs).steps);
