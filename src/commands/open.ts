import { buildInstance } from "../families/instance.js";
import { loadInstance, type Loaded } from "../formats/load.js";
import { InputError } from "../input/errors.js";
import type { JsonObject } from "../input/field.js";
import type { Builder } from "../laws/check.js";
import type { InstanceJson } from "../laws/shrink.js";
import { attempt } from "../math/deadline.js";
import { DEFAULTS, type CommonOptions } from "./settings.js";

/** A file's path, or an instance in its JSON form. */
export type Input = string | JsonObject;

export function builderFor({ k, certifier }: CommonOptions): Builder {
  return (json) => buildInstance(json, { k, certifier });
}

export function open(input: Input, options: CommonOptions, build = builderFor(options)): Loaded {
  const name = typeof input === "string" ? input : "instance";
  const loaded = attempt(Math.max(options.time ?? DEFAULTS.time, 10), () =>
    typeof input === "string"
      ? loadInstance(input, build, (message) => options.onWarning?.(message))
      : { name, json: input as InstanceJson, instance: build(input) },
  );
  if (!loaded)
    throw new InputError(`${name}: the system could not be set up in time; raise --time`);
  return loaded;
}

export function openWithAgents(input: Input, options: CommonOptions, command: string): Loaded {
  const loaded = open(input, options);
  if (loaded.instance.agents.length > 0) return loaded;
  throw new InputError(`${loaded.name}: agents: ${command} needs at least one agent`);
}
