import { countOracleCall, type ElementSet, type System } from "../domain/core/system.js";
import { memberOf, registerMember } from "../domain/families/family.js";
import { perObject } from "../math/lists.js";
import { deepFreeze } from "./values.js";

const views = new WeakMap<System, System>();

/** A system as the user's code gets it: a built-in one read-only, and the user's own as it was made. */
export function viewOf(system: System): System {
  return views.get(system) ?? deepFreeze(system);
}

/** The same for an algorithm, whose calls of a built-in oracle count as its work. */
export const countingViewOf = perObject((system: System): System => {
  if (views.has(system)) return viewOf(system);
  const isIndependent = (set: ElementSet): boolean => {
    countOracleCall(system, set.length);
    return system.isIndependent(set);
  };
  const view = deepFreeze({ ...system, isIndependent });
  registerMember(memberOf(system), view);
  return view;
});

/** The keys of an object's own fields, and of the methods and getters of its classes. */
export function keysOf(object: object): string[] {
  const keys = new Set<string>();
  for (
    let owner = object;
    owner && owner !== Object.prototype;
    owner = Object.getPrototypeOf(owner)
  )
    for (const key of Object.getOwnPropertyNames(owner)) keys.add(key);
  keys.delete("constructor");
  return [...keys];
}

/**
 * Gives the user's code its own object back, with the guarded oracle in place of the raw one. Each
 * read and call goes to the original, so that private fields, getters and caches all work.
 */
export function keepOriginal(system: System, original: Record<string, unknown>): void {
  const view: object = Object.create(Object.getPrototypeOf(original));
  for (const key of keysOf(original)) {
    Object.defineProperty(view, key, {
      enumerable: Object.hasOwn(original, key),
      get(): unknown {
        const value = key === "isIndependent" ? system.isIndependent.bind(system) : original[key];
        return typeof value === "function" ? value.bind(original) : value;
      },
      set(value: unknown) {
        original[key] = value;
      },
    });
  }
  views.set(system, view as System);
}
