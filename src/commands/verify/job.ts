import { SharedTrials } from "../../evaluate/shared-trials.js";
import { counterexampleFolder } from "../../formats/counterexample.js";
import type { Check } from "../../laws/check.js";
import type { Depth } from "../../laws/generation.js";
import type { PlannedCheck } from "../../laws/plan.js";
import { stopwatch } from "../../run/clock.js";
import { RunContext } from "../../run/run.js";
import { partOf, type Step } from "../../run/step.js";
import { counterexampleOf, pluginDiagram } from "./counterexamples.js";
import type { VerifyOptions } from "./options.js";
import { loadVerifyParts, type VerifyParts } from "./parts.js";
import { planVerification, type OpenedInputs, type PlanInputs } from "./plan.js";
import { checkResult, type CheckResult } from "./result.js";
import { noGuarantee, stillFalling, warningOf } from "./warnings.js";

export interface VerifySetup extends PlanInputs {
  readonly options: VerifyOptions;
}

interface CheckRequest {
  /** The check's place in the plan. */
  readonly place: number;
  readonly depth: Depth;
  /** For `SharedTrials`, where several threads get the request. */
  readonly memory?: SharedArrayBuffer;
}

export class VerifyJob {
  readonly plan: readonly PlannedCheck[];
  readonly hasFiles: boolean;

  constructor(
    inputs: OpenedInputs,
    private readonly options: VerifyOptions,
    private readonly parts: VerifyParts,
  ) {
    this.hasFiles = inputs.files.length > 0;
    this.plan = planVerification(inputs, options, parts);
  }

  /** One check at one depth. What it keeps is the evidence so far, or a counterexample that is still shrinking. */
  check({ place, depth, memory }: CheckRequest, step: Step<CheckResult>): CheckResult {
    const { options, parts } = this;
    const { run, beyondScope } = this.plan[place]!;
    const elapsed = stopwatch();
    const folder = options.out === undefined ? undefined : counterexampleFolder(options.out);
    const toResult = (check: Check): CheckResult => ({
      ...checkResult(check, elapsed(), counterexampleOf(check, options, parts, folder)),
      beyondScope,
    });
    const shared = memory && new SharedTrials(memory);
    const check = run({ depth, shared, keep: partOf(step, toResult).keep });
    const isGenerated = parts.plugin && !parts.inModels && !this.hasFiles;
    const mayWarn = isGenerated && depth === "full" && (beyondScope || !options.exhaustive);
    const warning = mayWarn
      ? warningOf(check)
      : parts.inModels && (noGuarantee(parts) ?? stillFalling(check));
    return { ...toResult(check), diagram: pluginDiagram(check, parts), warning };
  }
}

export async function openJob(
  { files, saved, options }: VerifySetup,
  run: RunContext,
): Promise<VerifyJob> {
  const parts = await loadVerifyParts(options, run);
  return run.prepare(() => {
    const built = files.map((file) => ({ ...file, instance: parts.build(file.json) }));
    return new VerifyJob({ files: built, saved }, options, parts);
  });
}
