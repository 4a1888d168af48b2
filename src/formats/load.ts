import type { Instance } from "../families/instance.js";
import { InputError } from "../input/errors.js";
import type { JsonObject } from "../input/field.js";
import type { Builder } from "../laws/check.js";
import type { InstanceJson } from "../laws/shrink.js";
import { looksLikeCatalogue, readCatalogue } from "./catalogue.js";
import { looksLikeCats, readCats } from "./cats.js";
import { locating, parseJson } from "./json.js";
import { readSource, type Source } from "./text.js";

export interface Loaded {
  readonly name: string;
  readonly json: InstanceJson;
  readonly instance: Instance;
}

/** Reads a file of any known format, recognised by its content. A catalogue gives one for each line. */
export function loadInstances(
  name: string,
  build: Builder,
  warn: (message: string) => void,
): Loaded[] {
  const source = readSource(name, warn);
  return parse(source).map(({ json, line }) => {
    const place = line === undefined ? name : `${name}:${line}`;
    return {
      name: place,
      json: json as InstanceJson,
      instance: locating({ ...source, name: place }, () => build(json as JsonObject)),
    };
  });
}

function parse(source: Source): { json: unknown; line?: number }[] {
  if (/^\s*(?:[{[]|\/[/*])/.test(source.text)) return [{ json: parseJson(source) }];
  if (looksLikeCats(source.text)) return [{ json: readCats(source) }];
  if (looksLikeCatalogue(source)) return readCatalogue(source);
  throw new InputError(
    `${source.name}:1: this is neither a JSON instance, a CATS auction nor a matroid catalogue`,
  );
}
