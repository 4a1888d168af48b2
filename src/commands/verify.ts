import { join } from "node:path";
import { FAMILIES } from "../families/built-in.js";
import { counterexampleOf, readCounterexample } from "../formats/counterexample.js";
import { saveDistinct } from "../formats/files.js";
import { locating } from "../formats/json.js";
import { jsonText } from "../formats/json-text.js";
import { readSource } from "../formats/text.js";
import { InputError, quote } from "../input/errors.js";
import { LAWS } from "../laws/all.js";
import { checkInstance, type Check } from "../laws/check.js";
import { worst } from "../laws/verdict.js";
import { hasCertifier, verifySubjects, type Subject } from "../laws/verify.js";
import { stopwatch, withinSeconds } from "../math/deadline.js";
import {
  checkResult,
  RESULT_VERSION,
  type CheckResult,
  type VerifyResult,
} from "../report/results.js";
import { builderFor, open, type Input } from "./open.js";
import { DEFAULTS, type CommonOptions } from "./settings.js";

export interface VerifyOptions extends CommonOptions {
  /** With no input: the families to generate instances of. All of them by default. */
  readonly family?: readonly string[];
  readonly cases?: number;
  /** Where counterexamples are saved. Without it, nothing is written. */
  readonly out?: string;
}

/** Checks every law that applies: on each input, or with none on generated instances. */
export async function verify(
  inputs: readonly Input[] = [],
  options: VerifyOptions = {},
): Promise<VerifyResult> {
  const elapsed = stopwatch();
  const { seed = DEFAULTS.seed, alpha = DEFAULTS.alpha, cases = DEFAULTS.cases } = options;
  const subjects = subjectsOf(inputs, options);
  const checks = verifySubjects(subjects, {
    seed,
    alpha,
    cases,
    seconds: (options.time ?? DEFAULTS.time * subjects.length) - elapsed(),
    onProgress: (done, total, label) => options.onProgress?.({ done, total, label }),
  }).map((check) => withCounterexample(check, seed, options));
  const verdict = worst(checks.map((check) => check.verdict));
  return {
    version: RESULT_VERSION,
    command: "verify",
    verdict,
    seed,
    alpha,
    checks,
    seconds: elapsed(),
  };
}

function subjectsOf(inputs: readonly Input[], options: VerifyOptions): Subject[] {
  const build = builderFor(options);
  if (inputs.length > 0) {
    if (options.family?.length)
      throw new InputError("--family picks generated instances, so it does not go with a file");
    return inputs.map((input) => ({ ...open(input, options), build }));
  }
  const all = FAMILIES.map(({ name }) => name);
  const suited = FAMILIES.filter((family) => hasCertifier(family, build)).map(({ name }) => name);
  const names = options.family?.length
    ? [...new Set(options.family)]
    : suited.length > 0
      ? suited
      : all;
  return names.map((name) => {
    const family = FAMILIES.find((known) => known.name === name);
    if (family) return { name, family, build };
    throw new InputError(`--family: ${quote(name)} is not one of ${all.join(", ")}`);
  });
}

function withCounterexample(check: Check, seed: string, options: VerifyOptions): CheckResult {
  const counterexample = counterexampleOf(check, seed, options);
  if (!counterexample || options.out === undefined) return checkResult(check, counterexample);
  try {
    const saved = saveDistinct(
      join(options.out, "counterexamples"),
      check.law,
      jsonText(counterexample),
    );
    return checkResult(check, counterexample, saved);
  } catch (error) {
    // The verdict and the witness matter more than the file.
    if (!(error instanceof InputError)) throw error;
    options.onWarning?.(error.message);
    return checkResult(check, counterexample);
  }
}

/** Checks a saved counterexample's law on its instance again. */
export async function replay(file: string, options: CommonOptions = {}): Promise<VerifyResult> {
  const elapsed = stopwatch();
  const source = readSource(file, (message) => options.onWarning?.(message));
  const saved = readCounterexample(source);
  const { seed, alpha, model } = saved;
  const overrides = { k: options.k ?? saved.k, certifier: options.certifier ?? saved.certifier };
  const build = builderFor(overrides);
  const instance = locating(source, () => build(saved.instance), ["instance"]);
  const task = {
    law: LAWS.find(({ id }) => id === saved.law)!,
    model,
    subject: file,
    build,
    seed,
    alpha,
  };
  const check = withinSeconds(options.time ?? DEFAULTS.time, () => {
    // A failure among generated instances was found on a shorter random search.
    const brief = checkInstance(task, saved.instance, instance, "among-many");
    return brief.failure ? brief : checkInstance(task, saved.instance, instance);
  });
  const checks = [
    checkResult(check, counterexampleOf(check, seed, overrides), check.failure && file),
  ];
  return {
    version: RESULT_VERSION,
    command: "replay",
    verdict: check.verdict,
    seed,
    alpha,
    checks,
    seconds: elapsed(),
  };
}
