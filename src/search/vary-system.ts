import { isObject, type Json, type JsonObject } from "../input/field.js";
import { oneOf, type Chance } from "../math/chance.js";

/** A list or an object inside a system, with the way to put a changed one in its place. */
interface Place {
  readonly value: readonly Json[] | JsonObject;
  /** The field that it lies under. Names under one field are of one sort. */
  readonly field: string;
  readonly replace: (changed: Json) => Json;
}

function* placesIn(
  value: Json | undefined,
  field: string,
  replace: Place["replace"],
): Generator<Place> {
  if (Array.isArray(value)) {
    const list: readonly Json[] = value;
    yield { value: list, field, replace };
    for (const [i, item] of list.entries())
      yield* placesIn(item, field, (changed) => replace(list.with(i, changed)));
  } else if (isObject(value)) {
    const isSystem = typeof value.type === "string";
    if (!isSystem || Object.values(value).some((item) => typeof item === "number"))
      yield { value, field, replace };
    for (const [key, item] of Object.entries(value)) {
      yield* placesIn(item, isSystem ? key : field, (changed) =>
        replace({ ...value, [key]: changed }),
      );
    }
  }
}

function freshName(like: string, used: ReadonlySet<Json>): string {
  for (let i = 0; ; i++) {
    const name =
      /\d$/.test(like) || i >= 26 ? `${like.replace(/\d+$/, "")}${i}` : String.fromCharCode(97 + i);
    if (!used.has(name)) return name;
  }
}

/**
 * One small edit of a system's file form: something added, dropped or renamed. It knows no family,
 * so the result may be invalid, and the family's reader decides.
 */
export function varySystem(system: JsonObject, chance: Chance): JsonObject {
  const places = [...placesIn(system, "", (changed) => changed)];
  if (places.length === 0) return system;
  const { value, field, replace } = oneOf(chance, places);
  const names = new Set(
    places
      .filter((place) => place.field === field)
      .flatMap((place) => (Array.isArray(place.value) ? (place.value as Json[]) : []))
      .filter((item) => typeof item === "string"),
  );
  const someName = (): string => oneOf(chance, [...names, freshName([...names][0] ?? "a", names)]);
  const vary = (item: Json | undefined): Json => {
    if (typeof item === "number") return item + oneOf(chance, [-1, 1]);
    if (Array.isArray(item)) return varyList(item);
    return isObject(item) ? varyObject(item) : someName();
  };
  const varyList = (list: readonly Json[]): Json => {
    const at = chance.below(Math.max(1, list.length));
    switch (chance.below(4)) {
      case 0:
        return list.toSpliced(at, 1);
      case 1:
        return list.toSpliced(at, 1, vary(list[at]));
      case 2:
        return list.filter(() => chance.below(2) === 0);
      default:
        return [...list, vary(list[at])];
    }
  };
  const varyObject = (object: JsonObject): Json => {
    const isSystem = typeof object.type === "string";
    const keys = Object.keys(object).filter((key) => !isSystem || typeof object[key] === "number");
    if (keys.length === 0) return object;
    const key = oneOf(chance, keys);
    if (isSystem) return { ...object, [key]: vary(object[key]) };
    if (chance.below(3) === 0)
      return Object.fromEntries(Object.entries(object).filter(([other]) => other !== key));
    return { ...object, [freshName(key, new Set(keys))]: vary(object[key]) };
  };
  return replace(vary(value)) as JsonObject;
}
