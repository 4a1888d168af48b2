import { dirname, isAbsolute, join, relative, resolve } from "node:path";
import {
  COUNTEREXAMPLE_VERSION,
  counterexampleFolder,
  type Counterexample,
} from "../../formats/counterexample.js";
import { jsonText } from "../../formats/json-text.js";
import { Field } from "../../input/field.js";
import type { CheckedAlgorithm } from "../../laws/algorithm-subject.js";
import type { Check } from "../../laws/check.js";
import { DEFAULTS } from "../../options/defaults.js";
import { saveDistinct } from "../../run/files.js";
import { RunContext } from "../../run/run.js";
import type { LoadedParts } from "../open.js";
import { saveOrWarn } from "../result.js";
import type { VerifyOptions } from "./options.js";
import type { VerifyParts } from "./parts.js";
import type { CheckResult } from "./result.js";

export function counterexampleOf(
  { law, model, failure }: Check,
  options: Pick<VerifyOptions, "k" | "certifier" | "plugin" | "seed" | "algorithm" | "param">,
  { table, inModels }: Omit<VerifyParts, "host">,
  folder = ".",
): Counterexample | undefined {
  const { k, certifier, plugin, seed = DEFAULTS.seed } = options;
  return (
    failure && {
      version: COUNTEREXAMPLE_VERSION,
      law,
      model,
      algorithm: inModels && savedAlgorithm(options, inModels[0]!, folder),
      param: options.param,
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
  return plugin.diagram?.(new Field(system), () => undefined);
}

export function withSavedCounterexample<
  Found extends Pick<CheckResult, "counterexample" | "saved">,
>(check: Found, out: string | undefined, run: RunContext): Found {
  const { counterexample } = check;
  if (!counterexample || out === undefined) return check;
  return {
    ...check,
    saved: saveOrWarn(run, () =>
      saveDistinct(counterexampleFolder(out), counterexample.law, jsonText(counterexample)),
    ),
  };
}

/** Whether it was found with this very plug-in, whose family may since have been renamed. */
export function isOfPlugin(
  file: string,
  saved: Counterexample,
  { plugin }: VerifyOptions,
): boolean {
  const named = pluginIn(file, saved);
  return typeof plugin === "string" && named !== undefined && resolve(named) === resolve(plugin);
}

/** The plug-in's file that the counterexample in `file` names. */
export function pluginIn(file: string, { plugin }: Counterexample): string | undefined {
  if (typeof plugin !== "string") return undefined;
  return isAbsolute(plugin) ? plugin : join(dirname(file), plugin);
}

/** How a counterexample in `folder` names its algorithm. A path has a slash, and a name has none. */
function savedAlgorithm(
  { algorithm }: Pick<VerifyOptions, "algorithm">,
  { isUserSupplied }: CheckedAlgorithm,
  folder: string,
): string | true {
  if (typeof algorithm !== "string") return true;
  if (!isUserSupplied) return algorithm;
  const path = relative(folder, algorithm).replaceAll("\\", "/");
  return path.includes("/") ? path : `./${path}`;
}

/** The algorithm that the counterexample in `file` names, as `--algorithm` would give it. */
export function algorithmIn(file: string, { algorithm }: Counterexample): string | undefined {
  if (typeof algorithm !== "string") return undefined;
  if (!algorithm.includes("/") || isAbsolute(algorithm)) return algorithm;
  return join(dirname(file), algorithm);
}

/** Functions cannot be told apart, so one meets the counterexamples of all. */
export function isOfAlgorithm(
  file: string,
  saved: Counterexample,
  { algorithm }: VerifyOptions,
): boolean {
  const named = algorithmIn(file, saved);
  if (named === undefined || typeof algorithm !== "string")
    return typeof algorithm !== "string" && named === undefined;
  return resolve(named) === resolve(algorithm);
}
