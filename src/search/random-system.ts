import * as fc from "fast-check";
import { isGraphShape } from "../domain/algorithms/graph-setting.js";
import { isExclusive } from "../domain/algorithms/setting.js";
import { withType } from "../domain/families/family.js";
import type { Instance } from "../domain/families/instance.js";
import { InputError } from "../input/errors.js";
import type { JsonObject } from "../input/field.js";
import { between, type Chance } from "../math/chance.js";
import { range } from "../math/lists.js";
import { PluginError } from "../run/errors.js";
import { randomGraph } from "./graphs.js";
import type { SearchOptions } from "./options.js";
import { usableElements, whySystemOutside } from "./restrictions.js";
import { varySystem } from "./vary-system.js";

const DRAWS = 300;
/** Where plain draws miss the restrictions, every tenth is edited toward them. */
const DRAWS_PER_REPAIR = 10;
const EDITS_PER_ELEMENT = 40;

/** Undefined where the family's reader refuses the system. */
export function buildSystem(
  { build }: Pick<SearchOptions, "build">,
  system: JsonObject,
): Instance | undefined {
  try {
    return build({ system });
  } catch (error) {
    if (error instanceof InputError && !(error instanceof PluginError)) return undefined;
    throw error;
  }
}

/** A plain random system within the restrictions, or an `InputError` that says what stood in the way. */
export function randomSystem(options: SearchOptions, most: number, chance: Chance): JsonObject {
  const { family, k, m, restrictions } = options;
  if (restrictions.system) return restrictions.system;
  const least = isExclusive(restrictions) ? m : 1;
  const seed = chance.below(2 ** 31);
  const plain = family.generatePlain?.(fc, k) ?? family.generate(fc);
  const draw = (offset: number): JsonObject => {
    if (isGraphShape(restrictions) && !family.isUserSupplied)
      return randomGraph(restrictions, between(chance, least, most), chance);
    const arbitrary = least > 1 && offset % 3 === 2 ? family.generate(fc, most) : plain;
    return fc.sample(arbitrary, { seed: seed + offset, numRuns: 1, unbiased: true })[0]!;
  };
  let reason: string | undefined;
  for (const offset of range(DRAWS)) {
    let system = withType(family, draw(offset));
    if ((offset + 1) % DRAWS_PER_REPAIR === 0 && !family.isUserSupplied)
      system = repairSystem(options, most, system, chance);
    const built = buildSystem(options, system);
    if (!built || built.system.elements.length > most) continue;
    const why = whySystemOutside(options, built);
    if (!why) return system;
    if (built.certifier.k <= k) reason = why;
  }
  const wanted = `k at most ${k} and ${least} to ${most} elements`;
  const cause = reason ? ` that meets the restrictions; of one that was tried, ${reason}` : "";
  throw new InputError(`the family ${family.name} gave no system with ${wanted}${cause}`);
}

/** Edits the system while that brings it no further from the size and the rank that are asked for. */
function repairSystem(
  options: SearchOptions,
  most: number,
  start: JsonObject,
  chance: Chance,
): JsonObject {
  let system = start;
  let distance = distanceOf(options, most, system);
  for (let edit = 0; edit < EDITS_PER_ELEMENT * most && distance > 0; edit++) {
    const changed = varySystem(system, chance);
    const own = distanceOf(options, most, changed);
    if (own > distance || own === Infinity) continue;
    system = changed;
    distance = own;
  }
  return system;
}

function distanceOf(options: SearchOptions, most: number, system: JsonObject): number {
  const { k, m, restrictions } = options;
  const built = buildSystem(options, system);
  if (!built || built.certifier.k > k) return Infinity;
  const usable = usableElements(built.system);
  const lacking = (isExclusive(restrictions) ? m : 1) - usable.length;
  const fitsAnother = (a: number): boolean =>
    usable.some((b) => a < b && built.system.isIndependent([a, b]));
  return (
    Math.max(0, built.system.elements.length - most) +
    (restrictions.everyElementWanted ? Math.abs(lacking) : Math.max(0, lacking)) +
    (restrictions.oneItem ? 2 * usable.filter(fitsAnother).length : 0)
  );
}
