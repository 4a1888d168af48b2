import type { AgentJson } from "../domain/families/instance.js";
import { Field, type Json, type JsonObject } from "../input/field.js";
import { writeNumber } from "../input/numbers.js";
import { Fraction } from "../math/fraction.js";
import { ascending } from "../math/lists.js";

/** The list without its halves, then its quarters, down to single items. */
export function* withoutChunks<T>(list: readonly T[]): Generator<T[]> {
  for (
    let size = Math.ceil(list.length / 2);
    size > 0;
    size = size === 1 ? 0 : Math.ceil(size / 2)
  ) {
    for (let start = 0; start < list.length; start += size) yield list.toSpliced(start, size);
  }
}

export function weightsIn(agents: readonly AgentJson[]): JsonObject[] {
  return agents.flatMap(({ weights, outcomes }) =>
    weights ? [weights] : outcomes!.map((one) => one.weights),
  );
}

export function mapWeights(
  agent: AgentJson,
  change: (weights: JsonObject) => JsonObject,
): AgentJson {
  if (agent.weights) return { ...agent, weights: change(agent.weights) };
  return {
    ...agent,
    outcomes: agent.outcomes!.map(({ p, weights }) => ({ p, weights: change(weights) })),
  };
}

/** All the weights at once: on one element, as small whole numbers in the same order, and then with fewer digits. */
export function* plainerWeights(agents: readonly AgentJson[]): Generator<AgentJson[]> {
  const valueOf = (weight: Json | undefined): number => new Field(weight).number().toNumber();
  const listed = weightsIn(agents);
  const values = ascending(new Set(listed.flatMap(Object.values).map(valueOf))).filter(
    (value) => value > 0,
  );
  if (values.length === 0 || values.at(-1) === Infinity) return;
  const renumbered = (leap: number): ((value: number) => number) => {
    const numbers = new Map<number, number>();
    let last = 0;
    for (const [i, value] of values.entries()) {
      const isLeap = leap > 1 && i > 0 && value > 4 * values[i - 1]!;
      numbers.set(value, (last = isLeap ? leap * 10 ** Math.ceil(Math.log10(last)) : last + 1));
    }
    return (value) => numbers.get(value) ?? 0;
  };
  const inDigits =
    (digits: number, unit: number) =>
    (value: number): number =>
      Number((value / unit).toPrecision(digits));
  const changes = [
    ...[1, 10, 100, 1_000].map(renumbered),
    ...[1, 2, 3, 4].flatMap((digits) => [inDigits(digits, values[0]!), inDigits(digits, 1)]),
  ];
  const length = JSON.stringify(agents).length;
  const names = new Set(listed.flatMap(Object.keys));
  const [first] = names;
  // Where the elements all compete, one may do as well as many.
  if (names.size > 1 && listed.every((weights) => Object.keys(weights).length <= 1))
    yield agents.map((agent) =>
      mapWeights(agent, (weights) =>
        Object.fromEntries(Object.values(weights).map((weight) => [first, weight])),
      ),
    );
  for (const change of changes) {
    const plainer = agents.map((agent) =>
      mapWeights(agent, (weights) =>
        Object.fromEntries(
          Object.entries(weights).map(([name, weight]) => [name, change(valueOf(weight))]),
        ),
      ),
    );
    if (JSON.stringify(plainer).length < length) yield plainer;
  }
}

export function* simplerAgents(agents: readonly AgentJson[]): Generator<AgentJson[]> {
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
