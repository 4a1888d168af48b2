import { isDeepStrictEqual } from "node:util";
import type { InstanceJson } from "../domain/families/instance.js";
import { InputError } from "../input/errors.js";
import { isObject, type Json, type JsonObject } from "../input/field.js";
import { PluginError } from "../run/errors.js";
import {
  mapWeights,
  plainerWeights,
  simplerAgents,
  weightsIn,
  withoutChunks,
} from "./simpler-agents.js";

export interface Shrinking<Failure> {
  /** The failure on a candidate, or undefined where it has none. */
  readonly fails: (candidate: InstanceJson) => Failure | undefined;
  /** The elements of a system. It throws an `InputError` where the system is not valid. */
  readonly elementsOf: (system: JsonObject) => readonly string[];
  readonly keepsSystem: boolean;
  /** Ends the shrinking early, where candidates are costly. */
  readonly isSpent?: () => boolean;
  /** The elements that the first failure involves, tried before all else. */
  readonly involved?: readonly string[];
}

const MOST_CANDIDATES = 3_000;

/**
 * Greedily removes and simplifies parts of an instance while it still fails. It works on the file
 * form, so it suits every family and users' own files.
 */
export function shrink<Failure>(
  instance: InstanceJson,
  failure: Failure,
  { fails, elementsOf, keepsSystem, isSpent, involved }: Shrinking<Failure>,
): { instance: InstanceJson; failure: Failure } {
  let best = { instance, failure };
  let budget = MOST_CANDIDATES;
  const accepts = (make: () => InstanceJson): boolean => {
    budget--;
    try {
      const candidate = make();
      const found = fails(candidate);
      if (found !== undefined) best = { instance: candidate, failure: found };
      return found !== undefined;
    } catch (error) {
      if (error instanceof InputError && !(error instanceof PluginError)) return false;
      throw error;
    }
  };
  const withSystem = (system: Json): InstanceJson => {
    const kept = new Set(elementsOf(system as JsonObject));
    const agents = best.instance.agents?.map((agent) =>
      mapWeights(agent, (weights) => pickKeys(weights, (name) => kept.has(name))),
    );
    return { ...best.instance, system: system as JsonObject, agents };
  };
  function* onlyWanted(): Generator<() => InstanceJson> {
    const { system, agents = [] } = best.instance;
    const wanted = new Set(weightsIn(agents).flatMap(Object.keys));
    const idle = new Set(elementsOf(system).filter((name) => !wanted.has(name)));
    const smaller = withoutElements(system, idle);
    if (wanted.size > 0 && !isDeepStrictEqual(smaller, system)) yield () => withSystem(smaller);
  }
  function* candidates(): Generator<() => InstanceJson> {
    const { system, agents = [] } = best.instance;
    for (const plainer of plainerWeights(agents))
      yield () => ({ ...best.instance, agents: plainer });
    if (!keepsSystem) yield* onlyWanted();
    for (const fewer of simplerAgents(agents)) yield () => ({ ...best.instance, agents: fewer });
    if (!keepsSystem) for (const smaller of deletions(system)) yield () => withSystem(smaller);
  }

  if (involved && !keepsSystem) {
    const kept = new Set(involved);
    const dropped = new Set(elementsOf(instance.system).filter((name) => !kept.has(name)));
    if (dropped.size > 0) accepts(() => withSystem(withoutElements(instance.system, dropped)));
  }
  const isOver = (): boolean => budget <= 0 || isSpent?.() === true;
  const firstAccepted = (from: number): number | undefined => {
    let position = 0;
    for (const candidate of candidates()) {
      if (isOver()) break;
      if (position >= from && accepts(candidate)) return position;
      position++;
    }
    return undefined;
  };
  // After a success the scan resumes where it was, and it ends once a whole pass gains nothing.
  let position = firstAccepted(0);
  while (position !== undefined)
    position = firstAccepted(position) ?? (position > 0 ? firstAccepted(0) : undefined);
  return best;
}

function* deletions(value: Json | undefined): Generator<Json> {
  if (Array.isArray(value)) {
    const list: readonly Json[] = value;
    yield* withoutChunks(list);
    for (const [i, item] of list.entries())
      for (const less of deletions(item)) yield list.with(i, less);
  } else if (isObject(value)) {
    const entries = Object.entries(value);
    if (typeof value.type !== "string")
      for (const fewer of withoutChunks(entries)) yield Object.fromEntries(fewer);
    for (const [key, item] of entries)
      for (const less of deletions(item)) yield { ...value, [key]: less };
  }
}

/** A system without the keys and list items that name these elements. */
function withoutElements(value: Json, names: ReadonlySet<string>): Json {
  if (Array.isArray(value)) {
    return (value as readonly Json[])
      .filter((item) => !names.has(item as string))
      .map((item) => withoutElements(item, names));
  }
  if (!isObject(value)) return value;
  if (typeof value.type !== "string") return pickKeys(value, (key) => !names.has(key));
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, item && withoutElements(item, names)]),
  );
}

function pickKeys(object: JsonObject, keeps: (key: string) => boolean): JsonObject {
  return Object.fromEntries(Object.entries(object).filter(([key]) => keeps(key)));
}
