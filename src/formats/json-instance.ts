import { FAMILIES } from "../domain/families/built-in.js";
import { isObject } from "../input/field.js";
import { LIMITS } from "../input/limits.js";
import { foldKey, parseJson } from "./json.js";
import type { TextFile } from "./text.js";

/** An instance's JSON, with the format's own words in their usual spelling. Names stay as they are. */
export function readJsonInstance(file: TextFile): unknown {
  const root = parseJson(file, LIMITS.instanceValues, true);
  respell(root, ["version", "system", "agents"]);
  if (!isObject(root)) return root;
  respellSystem(root.system);
  for (const agent of itemsOf(root.agents)) {
    respell(agent, ["name", "count", "weights", "outcomes"]);
    if (isObject(agent)) for (const one of itemsOf(agent.outcomes)) respell(one, ["p", "weights"]);
  }
  return root;
}

function itemsOf(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [];
}

function respellSystem(system: unknown): void {
  respell(system, ["type"]);
  if (!isObject(system) || typeof system.type !== "string") return;
  const type = foldKey(system.type).replace(/[\s_]/g, "-");
  // A plug-in's family has its own words.
  const family = FAMILIES.find(({ name }) => name === type);
  if (!family) return;
  const { keywords = [] } = family;
  respell(Object.assign(system, { type }), keywords);
  for (const member of [system.matroid, ...itemsOf(system.matroids)]) respellSystem(member);
  // A list may hold records, as a laminar matroid's `sets` does.
  for (const value of Object.values(system))
    for (const item of itemsOf(value)) respell(item, keywords);
}

/** Renames keys in place. Of two spellings of one key, the odd one stays and is refused as unknown. */
function respell(value: unknown, words: readonly string[]): void {
  if (!isObject(value)) return;
  for (const key of Object.keys(value)) {
    const word = foldKey(key);
    if (!words.includes(word) || Object.hasOwn(value, word)) continue;
    Object.assign(value, { [word]: value[key] });
    Reflect.deleteProperty(value, key);
  }
}
