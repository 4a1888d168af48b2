import { join } from "node:path";
import { writeAtomically } from "../formats/files.js";
import { worst } from "../laws/verdict.js";
import { stopwatch } from "../math/deadline.js";
import { junitXml, markdownSummary } from "../report/gate.js";
import { RESULT_VERSION, type VerifyResult } from "../report/results.js";
import { loadParts, saveOrWarn, type Input } from "./open.js";
import { DEFAULTS } from "./settings.js";
import { planVerification, type VerifyOptions } from "./verify-plan.js";

/** Checks every law that applies: on each input, or with none on generated instances. */
export async function verify(
  inputs: readonly Input[] = [],
  options: VerifyOptions = {},
): Promise<VerifyResult> {
  const elapsed = stopwatch();
  const { seed = DEFAULTS.seed, alpha = DEFAULTS.alpha, out } = options;
  const { steps, seconds } = planVerification(inputs, options, await loadParts(options));
  const checks = steps.map((step, done) => {
    options.onProgress?.({ done, total: steps.length, label: `${step.subject} ${step.law}` });
    // Most checks end early, so each may take well over an even share of what is left.
    return step.run((seconds - elapsed()) * Math.max(1 / (steps.length - done), 0.3));
  });
  const verdict = worst(checks.map((check) => check.verdict));
  const result: VerifyResult = {
    version: RESULT_VERSION,
    command: "verify",
    verdict,
    seed,
    alpha,
    checks,
    seconds: elapsed(),
  };
  if (out !== undefined) {
    saveOrWarn(options, () => {
      writeAtomically(join(out, "junit.xml"), junitXml(result));
      writeAtomically(join(out, "summary.md"), markdownSummary(result));
    });
  }
  return result;
}
