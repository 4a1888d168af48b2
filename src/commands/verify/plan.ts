import { dirname, relative, resolve } from "node:path";
import type { Algorithm } from "../../domain/algorithms/api.js";
import type { SharedTrials } from "../../evaluate/shared-trials.js";
import { FAMILIES } from "../../domain/families/built-in.js";
import type { Family } from "../../domain/families/family.js";
import type { Instance } from "../../domain/families/instance.js";
import {
  COUNTEREXAMPLE_VERSION,
  counterexampleFolder,
  savedCounterexamples,
  type Counterexample,
  type SavedFile,
} from "../../formats/counterexample.js";
import { saveDistinct } from "../../run/files.js";
import { jsonText } from "../../formats/json-text.js";
import { InputError, quote } from "../../input/errors.js";
import { Field } from "../../input/field.js";
import type { Loaded } from "../../formats/load.js";
import { watched } from "../../run/user-code.js";
import type { InstanceJson } from "../../laws/shrink.js";
import type { Check } from "../../laws/check.js";
import { judge } from "../../laws/verdict.js";
import { planAlgorithmChecks } from "../../laws/verify-algorithm.js";
import { hasCertifier, planChecks, type Subject, type VerifySettings } from "../../laws/verify.js";
import type { Model } from "../../domain/models/all.js";
import { checkResult, type CheckResult } from "../result.js";
import type { LongRunOptions } from "../../run/shards.js";
import { openAll, saveOrWarn, warner, type Input, type LoadedParts } from "../open.js";
import { DEFAULTS, type CommonOptions } from "../../options/common.js";
import {
  isOfAlgorithm,
  noGuarantee,
  savedAlgorithm,
  type ReplayOptions,
  type VerifyParts,
} from "./parts.js";
import { warningOf } from "./warnings.js";

export interface VerifyOptions extends CommonOptions, LongRunOptions {
  /** Checks this algorithm, by name, path or function, in place of the certifiers and templates. */
  readonly algorithm?: string | Algorithm;
  /** With `algorithm`: only this one of its models. */
  readonly model?: Model;
  /** With no input: the families to generate instances of. All of them by default. */
  readonly family?: readonly string[];
  readonly cases?: number;
  readonly exhaustive?: number;
}

/** What a plan reads from disk, as plain data, so that every thread makes the same plan. */
export interface PlanInputs {
  readonly files: readonly {
    readonly name: string;
    readonly json: InstanceJson;
    readonly share?: number;
  }[];
  readonly saved: readonly SavedFile[];
}

interface Plan {
  readonly steps: readonly PlannedStep[];
  /** The time budget of the whole run. */
  readonly seconds: number;
  readonly planInputs: PlanInputs;
  /** Those of the files. */
  readonly instances: readonly Instance[];
  /** Whether a single check may be long. */
  readonly isHeavy: boolean;
}

export interface PlannedStep extends Pick<
  CheckResult,
  "law" | "model" | "subject" | "beyondScope"
> {
  run(seconds: number, shared?: SharedTrials): CheckResult;
}

/** The checks of a run, in order. Another thread passes the `known` planInputs in place of inputs. */
export function planVerification(
  inputs: readonly Input[],
  options: VerifyOptions,
  parts: VerifyParts,
  known?: PlanInputs,
): Plan {
  const {
    seed = DEFAULTS.seed,
    alpha = DEFAULTS.alpha,
    cases = DEFAULTS.cases,
    exhaustive,
    out,
  } = options;
  const { build, keepsSystem, inModels } = parts;
  if (inModels && exhaustive)
    throw new InputError(
      "--exhaustive checks systems and certifiers, so the algorithm would go unchecked",
    );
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
  const seconds = options.time ?? DEFAULTS.time * (inputs.length || (inModels ?? families).length);
  const settings: VerifySettings = {
    seed,
    alpha,
    cases,
    exhaustive,
    allowance: inModels?.[0]!.isUserSupplied
      ? seconds / (inputs.length || 1) / inModels.length
      : parts.plugin && allowanceOf(options),
    savedFor: ({ law, model }, inUse) =>
      saved.flatMap(({ file, counterexample: one }) => {
        if (one?.law !== law.id || one.model !== model) return [];
        if (inModels && !isOfAlgorithm(file, one, options)) return [];
        const isOurs =
          inUse.some(({ name }) => name === one.instance.system.type) ||
          isOfPlugin(file, one, options);
        return isOurs ? [{ file, instance: one.instance }] : [];
      }),
  };
  const plan = inModels
    ? planAlgorithmChecks(inModels, subjects, settings)
    : planChecks(subjects, settings);
  const folder = out === undefined ? undefined : counterexampleFolder(out);
  const warns = parts.plugin !== undefined && files.length === 0 && !inModels;
  const checks = plan.map(({ law, model, subject, beyondScope, run }): PlannedStep => ({
    law: law.id,
    model,
    subject,
    beyondScope,
    run(seconds, shared) {
      const check = run(seconds, shared);
      const warning = warns && (beyondScope || !exhaustive) ? warningOf(check) : noGuarantee(parts);
      const counterexample = counterexampleOf(check, options, parts, folder);
      const diagram = pluginDiagram(check, parts);
      return { ...checkResult(check, counterexample), diagram, beyondScope, warning };
    },
  }));
  return {
    steps: [...checks, ...saved.flatMap(unreadable)],
    seconds,
    planInputs: { files: files.map(({ name, json, share }) => ({ name, json, share })), saved },
    instances: files.map(({ instance }) => instance),
    isHeavy:
      (exhaustive ?? 0) > 4 ||
      cases > 10 * DEFAULTS.cases ||
      files.some(({ instance }) => instance.agents.length > 20),
  };
}

/** With a fifteenth of the time each, a family's checks end in time even on one thread. */
function allowanceOf({ time, cases = DEFAULTS.cases }: VerifyOptions): number {
  return (time ?? DEFAULTS.time * Math.max(0.2, cases / DEFAULTS.cases)) / 15;
}

/** Whether it was found with this very plug-in, whose family may since have been renamed. */
function isOfPlugin(file: string, saved: Counterexample, { plugin }: VerifyOptions): boolean {
  if (typeof plugin !== "string" || typeof saved.plugin !== "string") return false;
  return resolve(dirname(file), saved.plugin) === resolve(plugin);
}

/** A saved counterexample that cannot be read may be of any law, so it is a check of its own. */
function unreadable({ file, fault }: SavedFile): PlannedStep[] {
  if (fault === undefined) return [];
  const note = `a saved counterexample cannot be read (${fault}); mend it or delete it`;
  const about = { law: "saved.counterexample", subject: file };
  const judgement = judge({ holds: undefined }, [
    { id: "saved-counterexamples-read", verdict: "inconclusive", note },
  ]);
  return [
    { ...about, run: () => ({ ...about, ...judgement, cases: 0, exercised: {}, seconds: 0 }) },
  ];
}

function filesOf(
  inputs: readonly Input[],
  options: VerifyOptions,
  parts: LoadedParts,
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
  { plugin, build }: LoadedParts,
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
  options: ReplayOptions,
  { table, inModels }: VerifyParts,
  folder = ".",
): Counterexample | undefined {
  const { k, certifier, plugin, seed = DEFAULTS.seed } = options;
  return (
    failure && {
      version: COUNTEREXAMPLE_VERSION,
      law,
      model,
      algorithm: inModels && savedAlgorithm(options, inModels[0]!, folder),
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

/** A page is made from the JSON alone, so a result carries what only the plug-in can draw. */
export function pluginDiagram({ failure }: Check, { plugin }: LoadedParts): CheckResult["diagram"] {
  const system = failure?.instance.system;
  if (!plugin?.isUserSupplied || system?.type !== plugin.name) return undefined;
  return watched(DEFAULTS.time, () => plugin.diagram?.(new Field(system), () => undefined));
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
