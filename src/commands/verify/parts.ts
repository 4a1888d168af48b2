import { dirname, isAbsolute, join, relative, resolve } from "node:path";
import { requireModel } from "../../domain/algorithms/all.js";
import type { Algorithm } from "../../domain/algorithms/api.js";
import type { Counterexample } from "../../formats/counterexample.js";
import { InputError } from "../../input/errors.js";
import type { CheckedAlgorithm } from "../../laws/algorithm-subject.js";
import type { Model } from "../../domain/models/all.js";
import type { CommonOptions } from "../../options/common.js";
import { loadParts, type LoadedParts } from "../open.js";

export interface ReplayOptions extends CommonOptions {
  /** A built-in algorithm's name, a file's path, or a function. */
  readonly algorithm?: string | Algorithm;
}

export interface VerifyParts extends LoadedParts {
  /** Where an algorithm is to be checked: that algorithm, in each of its models. */
  readonly inModels?: readonly CheckedAlgorithm[];
}

export async function loadVerifyParts(
  options: ReplayOptions & { readonly model?: Model },
): Promise<VerifyParts> {
  const parts = await loadParts(options);
  const { algorithm, model: only } = options;
  if (algorithm === undefined) return parts;
  const { loadAlgorithm, loadDefinition } = await import("../load-algorithm.js");
  const definition = await loadDefinition(algorithm);
  if (only) requireModel(definition, only);
  const inModels: CheckedAlgorithm[] = [];
  for (const model of only ? [only] : new Set(definition.models))
    inModels.push({ ...(await loadAlgorithm({ model, algorithm })), model });
  if (inModels.length === 0) throw new InputError(`${definition.name} declares no model`);
  return { ...parts, inModels };
}

export function noGuarantee({ inModels: [algorithm] = [] }: VerifyParts): string | undefined {
  if (!algorithm || algorithm.guarantee) return undefined;
  return `${algorithm.name} declares no guarantee, so only its feasibility was checked`;
}

/** How a counterexample in `folder` names its algorithm. A path has a slash, and a name has none. */
export function savedAlgorithm(
  { algorithm }: ReplayOptions,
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
  { algorithm }: ReplayOptions,
): boolean {
  const named = algorithmIn(file, saved);
  if (named === undefined || typeof algorithm !== "string")
    return typeof algorithm !== "string" && named === undefined;
  return resolve(named) === resolve(algorithm);
}
