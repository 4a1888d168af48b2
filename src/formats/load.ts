import type { Instance } from "../families/instance.js";
import { InputError } from "../input/errors.js";
import type { JsonObject } from "../input/field.js";
import type { Builder } from "../laws/check.js";
import type { InstanceJson } from "../laws/shrink.js";
import { looksLikeCats, readCats } from "./cats.js";
import { locating, parseJson } from "./json.js";
import { readSource, type Source } from "./text.js";

export interface Loaded {
  readonly name: string;
  readonly json: InstanceJson;
  readonly instance: Instance;
}

/** Reads a file of any known format, recognised by its content. */
export function loadInstance(
  name: string,
  build: Builder,
  warn: (message: string) => void,
): Loaded {
  const source = readSource(name, warn);
  const json = parse(source);
  return {
    name,
    json: json as InstanceJson,
    instance: locating(source, () => build(json as JsonObject)),
  };
}

function parse(source: Source): unknown {
  if (/^\s*(?:[{[]|\/[/*])/.test(source.text)) return parseJson(source);
  if (looksLikeCats(source.text)) return readCats(source);
  throw new InputError(`${source.name}:1: this is neither a JSON instance nor a CATS auction`);
}
