import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { TEMPLATE_MODELS } from "../domain/algorithms/template/all.js";
import type { InstanceJson } from "../domain/families/instance.js";
import { MODELS, type Model } from "../domain/models/all.js";
import { InputError, systemCause } from "../input/errors.js";
import { Field, type Json } from "../input/field.js";
import { LIMITS } from "../input/limits.js";
import { writeNumber } from "../input/numbers.js";
import { ALGORITHM_LAWS } from "../laws/algorithm-laws.js";
import { LAWS } from "../laws/all.js";
import type { Witness } from "../laws/evidence.js";
import { parseJson, withLocation } from "./json.js";
import { readSource, type TextFile } from "./text.js";

export const COUNTEREXAMPLE_VERSION = 1;

/** All that it takes to see a failure again. A seed alone would not outlast a change of generator. */
export interface Counterexample {
  readonly version: number;
  readonly law: string;
  readonly model?: Model;
  /** A built-in algorithm's name, a path from the counterexample's folder, or true where it had no file. */
  readonly algorithm?: string | true;
  /** What `--param` set. */
  readonly param?: Readonly<Record<string, string | number>>;
  readonly k?: number;
  readonly certifier?: string;
  /** The plug-in's path from the counterexample's folder, or true where it had no file. */
  readonly plugin?: string | true;
  readonly seed: string;
  readonly alpha: number;
  readonly witness: Witness;
  readonly instance: InstanceJson;
  /** The whole certifier table, where the certifier was one. */
  readonly table?: Json;
}

export function counterexampleFolder(out: string): string {
  return join(out, "counterexamples");
}

export function readCounterexample(source: TextFile): Counterexample {
  const root = new Field(parseJson(source, LIMITS.values, true));
  return withLocation(source, () => {
    root.version("counterexample", COUNTEREXAMPLE_VERSION);
    if (!root.get("law").isPresent) root.fail("this is not a counterexample that verify saved");
    const fields = root.fields(
      "version",
      "law",
      "model",
      "algorithm",
      "param",
      "k",
      "certifier",
      "plugin",
      "seed",
      "alpha",
      "witness",
      "instance",
      "table",
    );
    const { model, algorithm, k, certifier, plugin } = fields;
    const law = fields.law.oneOf([...LAWS.map(({ id }) => id), ...ALGORITHM_LAWS]);
    const isOfAlgorithm = law.startsWith("algorithm.");
    const hasModel = isOfAlgorithm || law.startsWith("template.");
    const alpha = fields.alpha.number().toNumber();
    if (!(alpha > 0 && alpha < 1)) fields.alpha.fail("expected a number between 0 and 1");
    fields.instance.get("system").get("type").text();
    return {
      version: COUNTEREXAMPLE_VERSION,
      law,
      model: hasModel ? model.oneOf<Model>(isOfAlgorithm ? MODELS : TEMPLATE_MODELS) : undefined,
      algorithm: isOfAlgorithm ? algorithm.value === true || algorithm.text() : undefined,
      param: fields.param.isPresent
        ? Object.fromEntries(
            fields.param.entries().map(([name, value]) => [name, writeNumber(value.number())]),
          )
        : undefined,
      k: k.isPresent ? k.integer(1, LIMITS.k) : undefined,
      certifier: certifier.isPresent ? certifier.text() : undefined,
      plugin: plugin.value === true || (plugin.isPresent ? plugin.text() : undefined),
      seed: fields.seed.text(),
      alpha,
      witness: fields.witness.value as Witness,
      instance: fields.instance.value as InstanceJson,
      table: fields.table.value as Json | undefined,
    };
  });
}

/** A file among the saved counterexamples: what it holds, or why it cannot be read. */
export interface SavedFile {
  readonly file: string;
  readonly counterexample?: Counterexample;
  readonly fault?: string;
}

/** The counterexamples in a folder, by name. One that cannot be read is left as it is. */
export function savedCounterexamples(folder: string, warn: (message: string) => void): SavedFile[] {
  const orFault = (file: string, read: () => SavedFile[]): SavedFile[] => {
    try {
      return read();
    } catch (error) {
      const fault = error instanceof InputError ? error.message : `${file}: ${systemCause(error)}`;
      return [{ file, fault }];
    }
  };
  return orFault(folder, () =>
    (existsSync(folder) ? readdirSync(folder) : [])
      .filter((name) => name.endsWith(".json"))
      .sort()
      .map((name) => join(folder, name))
      .flatMap((file) =>
        orFault(file, () => [{ file, counterexample: readCounterexample(readSource(file, warn)) }]),
      ),
  );
}
