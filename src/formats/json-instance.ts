import { FAMILIES } from "../domain/families/built-in.js";
import { isObject } from "../input/field.js";
import { LIMITS } from "../input/limits.js";
import { foldKey, parseJson } from "./json.js";
import type { TextFile } from "./text.js";

const SYSTEM_FIELDS =
  "type edges parts neighbors elements rank columns modulus matroid frame arcs sources terminals stars critical maximal circuits nonbases loops matroids".split(
    " ",
  );

/** An instance's JSON, with the format's own words in their usual spelling. Names stay as they are. */
export function readJsonInstance(file: TextFile): unknown {
  const json = parseJson(file, LIMITS.instanceValues, true);
  const root = respell(json, ["version", "system", "agents"]);
  if (!isObject(root)) return root;
  respellSystem(root.system);
  for (const agent of listed(root.agents)) {
    respell(agent, ["name", "count", "weights", "outcomes"]);
    if (isObject(agent)) for (const one of listed(agent.outcomes)) respell(one, ["p", "weights"]);
  }
  return root;
}

function listed(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [];
}

function respellSystem(system: unknown): void {
  respell(system, ["type"]);
  if (!isObject(system) || typeof system.type !== "string") return;
  const type = foldKey(system.type).replace(/[\s_]/g, "-");
  // A plug-in's family has its own words.
  if (!FAMILIES.some(({ name }) => name === type)) return;
  respell(Object.assign(system, { type }), SYSTEM_FIELDS);
  for (const member of [system.matroid, ...listed(system.matroids)]) respellSystem(member);
}

/** Renames keys in place. Of two spellings of one key, the odd one stays and is refused as unknown. */
function respell(value: unknown, words: readonly string[]): unknown {
  if (!isObject(value)) return value;
  for (const key of Object.keys(value)) {
    const word = foldKey(key);
    if (!words.includes(word) || Object.hasOwn(value, word)) continue;
    Object.assign(value, { [word]: value[key] });
    Reflect.deleteProperty(value, key);
  }
  return value;
}
