import type { System } from "../domain/core/system.js";
import { FAMILIES, type BuiltInSystems } from "../domain/families/built-in.js";
import type { Family } from "../domain/families/family.js";
import { buildInstance } from "../domain/families/instance.js";
import type { Arbitrary } from "../domain/generators/pieces.js";
import type { Model } from "../domain/models/all.js";
import { InputError, quote } from "../input/errors.js";
import type { JsonObject } from "../input/field.js";
import { instancesOf } from "../laws/instances.js";
import type { Plugin } from "./api.js";
import { unhosted } from "./calls.js";
import { adoptPlugin } from "./plugin.js";

function familyOf(given: string | Plugin): Family {
  if (typeof given !== "string") return adoptPlugin(unhosted("the plug-in"), given);
  const family = FAMILIES.find(({ name }) => name === given);
  if (family) return family;
  throw new InputError(`${quote(given)} is not a built-in family`);
}

/** Small instances in their JSON form, with agents few enough for exact ratios in `model`. */
export function instanceArbitrary(family: string | Plugin, model?: Model): Arbitrary<JsonObject> {
  const plugin = familyOf(family);
  return instancesOf(plugin, (json) => buildInstance(json, { plugin }), model);
}

/** Small systems, as a certifier receives them. */
export function systemArbitrary<Name extends keyof BuiltInSystems>(
  family: Name,
): Arbitrary<BuiltInSystems[Name]>;
export function systemArbitrary(family: Plugin): Arbitrary<System>;
export function systemArbitrary(family: string | Plugin): Arbitrary<System> {
  const plugin = familyOf(family);
  return instanceArbitrary(family).map(
    ({ system }) => buildInstance({ system }, { plugin }).system,
  );
}
