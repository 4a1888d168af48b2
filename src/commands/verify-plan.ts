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
import type { Loaded } from "../formats/load.js";
import { watched } from "../input/foreign.js";
import type { InstanceJson } from "../laws/shrink.js";
import type { Check } from "../laws/check.js";
import { hasCertifier, planChecks, type Subject } from "../laws/verify.js";

import { checkResult, type CheckResult } from "../report/results.js";
import type { LongRunOptions } from "./long-run.js";
import { openAll, saveOrWarn, warner, type Input, type Parts } from "./open.js";
import { DEFAULTS, type CommonOptions } from "./settings.js";

export interface VerifyOptions extends CommonOptions, LongRunOptions {
  /** With no input: the families to generate instances of. All of them by default. */
  readonly family?: readonly string[];
  readonly cases?: number;
  readonly exhaustive?: number;
}

/** What a plan reads from disk, as plain data, so that every thread makes the same plan. */
export interface Groundwork {
  readonly files: readonly {
    readonly name: string;
    readonly json: InstanceJson;
    readonly share?: number;
  }[];
  readonly saved: readonly Counterexample[];
}

interface Plan {
  readonly steps: readonly Step[];
  /** The time budget of the whole run. */
  readonly seconds: number;
  readonly groundwork: Groundwork;
  /** Whether a single check may be long. */
  readonly isHeavy: boolean;
}

export interface Step extends Pick<CheckResult, "law" | "model" | "subject"> {
  run(seconds: number): CheckResult;
}

/** The checks of a run, in order. Another thread passes the `known` groundwork in place of inputs. */
export function planVerification(
  inputs: readonly Input[],
  options: VerifyOptions,
  parts: Parts,
  known?: Groundwork,
): Plan {
  const {
    seed = DEFAULTS.seed,
    alpha = DEFAULTS.alpha,
    cases = DEFAULTS.cases,
    exhaustive,
    out,
  } = options;
  const { build, keepsSystem } = parts;
  const files = known
    ? known.files.map((file) => ({
        ...file,
        instance: watched(DEFAULTS.time, () => build(file.json)),
      }))
    : filesOf(inputs, options, parts);
  const wantsSaved = files.length === 0 && out !== undefined;
  const saved =
    known?.saved ??
    (wantsSaved ? savedCounterexamples(counterexampleFolder(out), warner(options)) : []);
  const families =
    files.length > 0
      ? []
      : familiesOf(options, parts).map((family) => ({ name: family.name, family }));
  const subjects = [...files, ...families].map((subject): Subject => ({
    ...subject,
    build,
    keepsSystem,
  }));
  const plan = planChecks(subjects, {
    seed,
    alpha,
    cases,
    exhaustive,
    savedFor: ({ law, model }, family) =>
      saved
        .filter(
          (one) =>
            one.law === law.id && one.model === model && one.instance.system.type === family.name,
        )
        .map(({ instance }) => instance),
  });
  const folder = out === undefined ? undefined : counterexampleFolder(out);
  return {
    steps: plan.map((planned) => ({
      law: planned.law.id,
      model: planned.model,
      subject: planned.subject,
      run(seconds) {
        const check = planned.run(seconds);
        return checkResult(check, counterexampleOf(check, options, parts, folder));
      },
    })),
    seconds: options.time ?? DEFAULTS.time * (inputs.length || families.length),
    groundwork: { files: files.map(({ name, json, share }) => ({ name, json, share })), saved },
    isHeavy:
      (exhaustive ?? 0) > 4 ||
      cases > 10 * DEFAULTS.cases ||
      files.some(({ instance }) => instance.agents.length > 20),
  };
}

function filesOf(
  inputs: readonly Input[],
  options: VerifyOptions,
  parts: Parts,
): (Loaded & { share?: number })[] {
  if (inputs.length === 0 && parts.table)
    throw new InputError("a certifier table is for one system, so verify needs that system's file");
  const flag = options.family?.length
    ? "--family"
    : options.exhaustive
      ? "--exhaustive"
      : undefined;
  if (flag && inputs.length > 0)
    throw new InputError(`${flag} picks generated systems, so it does not go with a file`);
  return inputs.flatMap((input) =>
    openAll(input, options, parts).map((loaded, _, all) => ({ ...loaded, share: 1 / all.length })),
  );
}

function familiesOf(
  { family: names = [], exhaustive, certifier }: VerifyOptions,
  { plugin, build }: Parts,
): Family[] {
  if (exhaustive && plugin?.replaces?.sampler) {
    throw new InputError(
      "--exhaustive checks systems and certifiers, so the plug-in's sampler would go unchecked",
    );
  }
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

export function withSavedCounterexample(check: CheckResult, options: VerifyOptions): CheckResult {
  const [{ counterexample, law }, { out }] = [check, options];
  if (!counterexample || out === undefined) return check;
  return {
    ...check,
    saved: saveOrWarn(options, () =>
      saveDistinct(counterexampleFolder(out), law, jsonText(counterexample)),
    ),
  };
}
