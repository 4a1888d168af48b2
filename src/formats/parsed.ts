import { INSTANCE_VERSION } from "../domain/families/instance.js";
import type { SingleMinded } from "../domain/families/read-agents.js";
import type { JsonObject } from "../input/field.js";
import { writeNumber } from "../input/numbers.js";

export interface ParsedInstance {
  readonly json: unknown;
  /** Where the file holds one instance a line. */
  readonly line?: number;
  /** The same instance, in a form that is quicker to build. */
  readonly direct?: { readonly system: JsonObject; readonly agents: readonly SingleMinded[] };
}

/** What a reader makes of a file. */
export interface ParsedFile {
  readonly instances: readonly ParsedInstance[];
  /** What was understood, in one line. JSON has none, since it leaves nothing to guess. */
  readonly summary?: string;
}

/** The agents' JSON is written only when it is asked for, as by a thread or a counterexample. */
export function singleMindedInstance(
  system: JsonObject,
  agents: readonly SingleMinded[],
): ParsedInstance {
  let written: JsonObject[] | undefined;
  const json = {
    version: INSTANCE_VERSION,
    system,
    get agents(): JsonObject[] {
      written ??= agents.map(agentJson);
      return written;
    },
  };
  return { json, direct: { system, agents } };
}

function agentJson({ name, element, weight }: SingleMinded): JsonObject {
  const weights = emptyRecord<number | string>();
  weights[element] = writeNumber(weight);
  return { name, weights };
}

/**
 * An object for names from a file. Without a prototype `__proto__` is a name like any other, and V8
 * keeps it as a table: a layout for each of 100,000 keys would take longer than all the reading.
 */
export function emptyRecord<Value>(): Record<string, Value> {
  return Object.create(null) as Record<string, Value>;
}
