import type { AgentJson, InstanceJson } from "../domain/families/instance.js";
import { InputError } from "../input/errors.js";
import { Field, isObject, type Json, type JsonObject } from "../input/field.js";
import { writeNumber } from "../input/numbers.js";
import { Fraction } from "../math/fraction.js";
import { PluginError } from "../run/errors.js";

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
  function* candidates(): Generator<() => InstanceJson> {
    const { system, agents = [] } = best.instance;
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

/** The list without its halves, then its quarters, down to single items. */
function* withoutChunks<T>(list: readonly T[]): Generator<T[]> {
  for (
    let size = Math.ceil(list.length / 2);
    size > 0;
    size = size === 1 ? 0 : Math.ceil(size / 2)
  ) {
    for (let start = 0; start < list.length; start += size) yield list.toSpliced(start, size);
  }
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

function mapWeights(agent: AgentJson, change: (weights: JsonObject) => JsonObject): AgentJson {
  if (agent.weights) return { ...agent, weights: change(agent.weights) };
  return {
    ...agent,
    outcomes: agent.outcomes!.map(({ p, weights }) => ({ p, weights: change(weights) })),
  };
}

function* simplerAgents(agents: readonly AgentJson[]): Generator<AgentJson[]> {
  if (agents.length > 1) yield* withoutChunks(agents);
  for (const [i, agent] of agents.entries())
    for (const simpler of simplerAgent(agent)) yield agents.with(i, simpler);
}

function* simplerAgent(agent: AgentJson): Generator<AgentJson> {
  const { outcomes = [], weights, ...rest } = agent;
  const count = new Field(agent.count ?? 1).number().toNumber();
  for (const fewer of new Set([1, Math.ceil(count / 2), count - 1])) {
    if (fewer > 0 && fewer < count) yield { ...agent, count: fewer === 1 ? undefined : fewer };
  }
  if (weights) for (const simpler of simplerWeights(weights)) yield { ...agent, weights: simpler };
  for (const outcome of outcomes) yield { ...rest, weights: outcome.weights };
  for (const [i, outcome] of outcomes.entries()) {
    for (const [j, heir] of outcomes.length > 2 ? outcomes.slice(0, 8).entries() : []) {
      const p = writeNumber(
        Fraction.sum([heir.p, outcome.p].map((value) => new Field(value).number())),
      );
      if (j !== i) yield { ...agent, outcomes: outcomes.with(j, { ...heir, p }).toSpliced(i, 1) };
    }
    for (const rounder of rounderChances(outcomes, i)) yield { ...agent, outcomes: rounder };
    for (const simpler of simplerWeights(outcome.weights)) {
      yield { ...agent, outcomes: outcomes.with(i, { ...outcome, weights: simpler }) };
    }
  }
}

type Outcomes = NonNullable<AgentJson["outcomes"]>;

/** Rounds one probability to a shorter fraction. The likeliest outcome takes up the difference. */
function* rounderChances(outcomes: Outcomes, at: number): Generator<Outcomes> {
  const chances = outcomes.map(({ p }) => new Field(p).number());
  const likeliest = chances.reduce((best, p, i) => (p.compare(chances[best]!) > 0 ? i : best), 0);
  const own = chances[at]!;
  const odds = Math.round(1 / own.toNumber());
  if (at === likeliest || !Number.isFinite(odds)) return;
  for (const denominator of new Set([2, 10, 100, 1000, Number(odds.toPrecision(1)), odds])) {
    const p = Fraction.of(1, denominator);
    const rest = chances[likeliest]!.plus(own).minus(p);
    if (p.denominator >= own.denominator || rest.compare(p) < 0) continue;
    yield outcomes
      .with(at, { ...outcomes[at]!, p: p.toString() })
      .with(likeliest, { ...outcomes[likeliest]!, p: rest.toString() });
  }
}

function* simplerWeights(weights: JsonObject): Generator<JsonObject> {
  const entries = Object.entries(weights);
  for (const fewer of withoutChunks(entries)) yield Object.fromEntries(fewer);
  for (const [name, weight] of entries) {
    const exact = new Field(weight).number();
    const value = exact.toNumber();
    // Each step leaves a small integer, fewer digits or a smaller power of ten, so it must end.
    const small = [1, 2, 3].filter((n) => exact.denominator > 1n || n < value);
    const rounded =
      Number.isFinite(value) && value > 0
        ? [1, 2].map((digits) => Number(value.toPrecision(digits)))
        : [];
    const powers = [10, 100, 1e3, 1e6].filter((power) => power < value);
    const isRound = rounded.indexOf(value);
    for (const simpler of [
      ...small,
      ...powers,
      ...(isRound < 0 ? rounded : rounded.slice(0, isRound)),
    ]) {
      yield { ...weights, [name]: simpler };
    }
  }
}
