import { relative } from "node:path";
import { FAMILIES } from "../families/built-in.js";
import type { Family } from "../families/family.js";
import {
  COUNTEREXAMPLE_VERSION,
  counterexampleFolder,
  savedCounterexamples,
  type Counterexample,
} from "../formats/counterexample.js";
import { saveDistinct } from "../formats/files.js";
import { jsonText } from "../formats/json-text.js";
import { InputError, quote } from "../input/errors.js";
import type { Check } from "../laws/check.js";
import { hasCertifier, planChecks, type Subject } from "../laws/verify.js";
import { once } from "../math/lists.js";
import { checkResult, type CheckResult } from "../report/results.js";
import { open, saveOrWarn, warner, type Input, type Parts } from "./open.js";
import { DEFAULTS, type CommonOptions } from "./settings.js";

export interface VerifyOptions extends CommonOptions {
  /** With no input: the families to generate instances of. All of them by default. */
  readonly family?: readonly string[];
  readonly cases?: number;
  readonly exhaustive?: number;
  /** Where counterexamples are saved, and saved ones are found. Without it, no file is touched. */
  readonly out?: string;
}

export interface Step extends Pick<CheckResult, "law" | "model" | "subject"> {
  run(seconds: number): CheckResult;
}

/** The checks of a run, in order, and the seconds that the run has by default. */
export function planVerification(
  inputs: readonly Input[],
  options: VerifyOptions,
  parts: Parts,
): { steps: Step[]; seconds: number } {
  const {
    seed = DEFAULTS.seed,
    alpha = DEFAULTS.alpha,
    cases = DEFAULTS.cases,
    exhaustive,
    out,
  } = options;
  const subjects = subjectsOf(inputs, options, parts);
  const saved = once(() =>
    out === undefined ? [] : savedCounterexamples(counterexampleFolder(out), warner(options)),
  );
  const plan = planChecks(subjects, {
    seed,
    alpha,
    cases,
    exhaustive,
    savedFor: ({ law, model }, family) =>
      saved()
        .filter(
          (one) =>
            one.law === law.id && one.model === model && one.instance.system.type === family.name,
        )
        .map(({ instance }) => instance),
  });
  // Reading them now also keeps this run's own findings out of it.
  if (inputs.length === 0) saved();
  const steps = plan.map((planned) => ({
    law: planned.law.id,
    model: planned.model,
    subject: planned.subject,
    run: (seconds: number) => withCounterexample(planned.run(seconds), options, parts),
  }));
  return { steps, seconds: options.time ?? DEFAULTS.time * subjects.length };
}

function subjectsOf(inputs: readonly Input[], options: VerifyOptions, parts: Parts): Subject[] {
  const { build, keepsSystem } = parts;
  if (inputs.length === 0) {
    if (parts.table)
      throw new InputError(
        "a certifier table is for one system, so verify needs that system's file",
      );
    return familiesOf(options, parts).map((family) => ({
      name: family.name,
      family,
      build,
      keepsSystem,
    }));
  }
  const flag = options.family?.length
    ? "--family"
    : options.exhaustive
      ? "--exhaustive"
      : undefined;
  if (flag) throw new InputError(`${flag} picks generated systems, so it does not go with a file`);
  return inputs.map((input) => ({ ...open(input, options, parts), build, keepsSystem }));
}

function familiesOf(
  { family: names = [], exhaustive, certifier }: VerifyOptions,
  { plugin, build }: Parts,
): Family[] {
  const known = plugin ? [plugin] : FAMILIES;
  const named = [...new Set(names)].map((name) => {
    const family = known.find((candidate) => candidate.name === name);
    if (family) return family;
    throw new InputError(
      `--family: ${quote(name)} is not one of ${known.map((other) => other.name).join(", ")}`,
    );
  });
  const suited = known.filter(
    (family) =>
      (!exhaustive || family.every) && (!certifier || plugin || hasCertifier(family, build)),
  );
  const families = named.length > 0 ? named : suited.length > 0 ? suited : [...known];
  const endless = exhaustive && families.find((family) => !family.every);
  if (endless)
    throw new InputError(`--exhaustive: the family ${endless.name} has no list of all its systems`);
  return families;
}

export function counterexampleOf(
  { law, model, failure }: Check,
  options: CommonOptions,
  { table }: Parts,
  folder = ".",
): Counterexample | undefined {
  const { k, certifier, plugin, seed = DEFAULTS.seed } = options;
  return (
    failure && {
      version: COUNTEREXAMPLE_VERSION,
      law,
      model,
      k,
      certifier: table ? undefined : certifier,
      plugin:
        typeof plugin === "string"
          ? relative(folder, plugin).replaceAll("\\", "/")
          : plugin && true,
      seed,
      alpha: failure.alpha,
      witness: failure.witness,
      instance: failure.instance,
      table,
    }
  );
}

function withCounterexample(check: Check, options: VerifyOptions, parts: Parts): CheckResult {
  const folder = options.out === undefined ? undefined : counterexampleFolder(options.out);
  const counterexample = counterexampleOf(check, options, parts, folder);
  const saved =
    counterexample && folder
      ? saveOrWarn(options, () => saveDistinct(folder, check.law, jsonText(counterexample)))
      : undefined;
  return checkResult(check, counterexample, saved);
}
