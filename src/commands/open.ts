import { existsSync } from "node:fs";
import type { Family } from "../domain/families/family.js";
import { buildInstance, type Overrides } from "../domain/families/instance.js";
import { tableCertifier } from "../domain/families/table.js";
import { locating, parseJson } from "../formats/json.js";
import { loadInstances, type Loaded } from "../formats/load.js";
import { readSource, type TextFile } from "../formats/text.js";
import { InputError, type Path } from "../input/errors.js";
import type { Json, JsonObject } from "../input/field.js";
import type { Builder } from "../laws/task.js";
import type { InstanceJson } from "../laws/shrink.js";
import { perObject } from "../math/lists.js";
import type { Certifier } from "../domain/core/certifier.js";
import type { System } from "../domain/core/system.js";
import type { CommonOptions } from "../options/common.js";
import { loadInTime } from "./huge-input.js";

/** A file's path, or an instance in its JSON form. */
export type Input = string | JsonObject;

/** The user's own parts, loaded, and the builder that puts them in force. */
export interface LoadedParts {
  readonly build: Builder;
  readonly plugin?: Family;
  readonly table?: Json;
  /** Whether a failure's system must stay whole: a smaller one may not suit these parts. */
  readonly keepsSystem: boolean;
}

export function warner(options: CommonOptions): (message: string) => void {
  return (message) => options.onWarning?.(message);
}

export async function loadParts(options: CommonOptions): Promise<LoadedParts> {
  const { plugin: given, certifier, k } = options;
  let plugin: Family | undefined;
  if (given !== undefined) {
    const [{ adoptPlugin }, { loadDefault }] = await Promise.all([
      import("../plugins/plugin.js"),
      import("../plugins/load.js"),
    ]);
    plugin =
      typeof given === "string"
        ? adoptPlugin(given, await loadDefault(given))
        : adoptPlugin("the plug-in", given);
  }
  if (certifier !== undefined && plugin?.replaces?.certifier) {
    throw new InputError(
      "--certifier would replace the plug-in's certifier, which would then go unchecked",
    );
  }
  const isTable =
    certifier !== undefined &&
    (/[./\\]/.test(certifier) || (certifier !== "canonical" && existsSync(certifier)));
  if (isTable) {
    const source = readSource(certifier, warner(options));
    return tableParts(parseJson(source) as Json, source, { k, plugin });
  }
  return {
    build: (json) => buildInstance(json, { k, certifier, plugin }),
    plugin,
    keepsSystem: plugin?.isUserSupplied ?? false,
  };
}

/** The parts for a certifier table, which lies in `source` at the path `within`. */
export function tableParts(
  table: Json,
  source: TextFile,
  { k, plugin }: Omit<Overrides, "certifier">,
  within: Path = [],
): LoadedParts {
  // A table is for one system, so it is read once however many agents are generated for it.
  const known = perObject((_system: JsonObject): { certifier?: Certifier } => ({}));
  const read = (system: System): Certifier =>
    locating(source, () => tableCertifier(table, system), within);
  const build: Builder = (json) =>
    buildInstance(json, {
      k,
      plugin,
      certifier: (system) => (known(json.system as JsonObject).certifier ??= read(system)),
    });
  return { build, plugin, table, keepsSystem: true };
}

/** Every instance of an input. Only a matroid catalogue holds more than one. */
export function openAll(input: Input, options: CommonOptions, { build }: LoadedParts): Loaded[] {
  const name = typeof input === "string" ? input : "instance";
  const load = (): Loaded[] =>
    typeof input === "string"
      ? loadInstances(input, build, warner(options), options)
      : [{ name, json: input as InstanceJson, instance: build(input) }];
  return loadInTime(name, options.time, load);
}

export function open(input: Input, options: CommonOptions, parts: LoadedParts): Loaded {
  const [first, second] = openAll(input, options, parts);
  if (second)
    throw new InputError(
      `${second.name}: only verify, synth and guarantee take a file of several systems`,
    );
  return first!;
}

export function openWithAgents(
  input: Input,
  options: CommonOptions,
  parts: LoadedParts,
  command: string,
): Loaded {
  const loaded = open(input, options, parts);
  if (loaded.instance.agents.length > 0) return loaded;
  throw new InputError(`${loaded.name}: agents: ${command} needs at least one agent`);
}

/** Saves a by-product. The verdict matters more than the file, so a failure is only a warning. */
export function saveOrWarn<T>(
  options: Pick<CommonOptions, "onWarning">,
  save: () => T,
): T | undefined {
  try {
    return save();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    options.onWarning?.(error.message);
    return undefined;
  }
}
