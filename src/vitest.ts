import { describe, test } from "vitest";
import type { Input } from "./commands/open.js";
import { loadVerifyParts } from "./commands/verify/parts.js";
import * as types from "./options/types.js";
import { parseOptions, parseValue } from "./options/schemas.js";
import { DEFAULTS } from "./options/common.js";
import { counts } from "./commands/verify/conclusion.js";
import {
  planVerification,
  withSavedCounterexample,
  type VerifyOptions,
} from "./commands/verify/plan.js";
import { groupBy } from "./math/lists.js";
import { showFailure } from "./commands/verify/summaries.js";
import { lawLabel } from "./report/wording.js";

export interface GateOptions extends Omit<
  VerifyOptions,
  "onProgress" | "workers" | "signal" | "shard" | "resume"
> {
  /** Files or instances to check, in place of generated ones. */
  readonly inputs?: readonly Input[];
}

/**
 * Registers each law as a vitest test. Await it at the top level of a test file. A test fails when
 * its law is refuted or inconclusive, and `time` is the budget of each.
 */
export async function testLaws(given: GateOptions = {}): Promise<void> {
  parseValue("options", types.object, given);
  const { inputs = [], ...options } = parseOptions<GateOptions>("testLaws", {
    out: DEFAULTS.out,
    onWarning: console.warn,
    ...given,
  });
  const seconds = options.time ?? DEFAULTS.time;
  const { steps } = planVerification(inputs, options, await loadVerifyParts(options));
  for (const [subject, own] of groupBy(steps, (step) => step.subject)) {
    describe(subject, () => {
      for (const step of own) {
        test(lawLabel(step), { timeout: (seconds + 30) * 1000 }, () => {
          const check = withSavedCounterexample(step.run(seconds), options);
          if (check.warning) options.onWarning?.(check.warning);
          // As in verify, the default run behind `exhaustive` counts only where it fails.
          const trouble = counts(check, []) ? showFailure(check) : [];
          if (trouble.length > 0) throw new Error(trouble.join("\n"));
        });
      }
    });
  }
}
