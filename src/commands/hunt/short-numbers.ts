import type { InstanceJson } from "../../domain/families/instance.js";
import { Field, type JsonObject } from "../../input/field.js";
import { parseNumber, writeNumber } from "../../input/numbers.js";
import { Fraction } from "../../math/fraction.js";
import { range } from "../../math/lists.js";

/** How far a number may move, as a share of itself, from coarse to fine. */
const TOLERANCES = range(13).map((i) => 0.2 * 0.35 ** i);
/** A rarer outcome stands for a limit, so its probability becomes a power of ten. */
const RARE = 1e-4;
const MOST_UNITS = 12;

/** The probabilities of an agent are exact, and the likeliest takes what the others leave. */
interface OutcomeJson {
  readonly p: Fraction;
  readonly weights: readonly (readonly [string, Fraction])[];
}
type AgentsJson = readonly (readonly OutcomeJson[])[];

/** Gets a number, its place among all numbers, and whether it is a weight. */
type Change = (value: Fraction, place: number, isWeight: boolean) => Fraction;

/** The fraction with the least denominator within this share of the value, or far from 1 the shortest decimal. */
export function shortNear(value: Fraction, tolerance: number): Fraction {
  const x = value.toNumber();
  if (x < 1e-300 || x > 1e300) return value;
  const isNear = (y: number): boolean => Math.abs(y - x) <= tolerance * x;
  if (x < 0.01 || x > 100) {
    const decimal = range(15)
      .map((digits) => Number(x.toPrecision(digits + 1)))
      .find(isNear);
    return decimal === undefined ? value : parseNumber(String(decimal));
  }
  for (let denominator = 1; denominator <= 1e5; denominator++) {
    const numerator = Math.round(x * denominator);
    if (isNear(numerator / denominator)) return Fraction.of(numerator, denominator);
  }
  return value;
}

function readNumbers({ agents = [] }: InstanceJson): AgentsJson {
  const weightsOf = (weights: JsonObject): OutcomeJson["weights"] =>
    new Field(weights).entries().map(([name, weight]) => [name, weight.number()]);
  return agents.map((agent) =>
    (agent.outcomes ?? [{ p: 1, weights: agent.weights! }]).map(({ p, weights }) => ({
      p: new Field(p).number(),
      weights: weightsOf(weights),
    })),
  );
}

function writeNumbers(json: InstanceJson, agents: AgentsJson): InstanceJson {
  return {
    ...json,
    agents: agents.map((own, i) => {
      const { count } = json.agents![i]!;
      const outcomes = own.map(({ p, weights }) => ({
        p: writeNumber(p),
        weights: Object.fromEntries(weights.map(([name, weight]) => [name, writeNumber(weight)])),
      }));
      const bids = outcomes.length > 1 ? { outcomes } : { weights: outcomes[0]!.weights };
      return count === undefined ? bids : { count, ...bids };
    }),
  };
}

function likeliestOf(outcomes: readonly OutcomeJson[]): number {
  return outcomes.reduce((best, { p }, i) => (p.compare(outcomes[best]!.p) > 0 ? i : best), 0);
}

function withRest(outcomes: readonly OutcomeJson[], likeliest: number): OutcomeJson[] {
  const others = Fraction.sum(outcomes.toSpliced(likeliest, 1).map(({ p }) => p));
  return outcomes.with(likeliest, { ...outcomes[likeliest]!, p: Fraction.ONE.minus(others) });
}

function mapNumbers(agents: AgentsJson, change: Change): AgentsJson {
  let place = 0;
  return agents.map((own) => {
    const likeliest = likeliestOf(own);
    const outcomes = own.map(({ p, weights }, i): OutcomeJson => ({
      p: i === likeliest ? p : change(p, place++, false),
      weights: weights.map(([name, weight]) => [name, change(weight, place++, true)]),
    }));
    return withRest(outcomes, likeliest);
  });
}

/** Each rare outcome gets this probability, and keeps its mean. */
function withRarity(agents: AgentsJson, rarity: Fraction, counts: readonly number[]): AgentsJson {
  return agents.map((own, agent) => {
    const outcomes = own.map(({ p, weights }): OutcomeJson => {
      if (p.toNumber() * counts[agent]! > RARE) return { p, weights };
      return { p: rarity, weights: weights.map(([name, w]) => [name, w.times(p).over(rarity)]) };
    });
    return withRest(outcomes, likeliestOf(own));
  });
}

/**
 * The instance with short fractions, as far as `holds` allows. It tries each of a few weights as the
 * unit. `holds` is told what share of its room a step may use, so that the first leaves some.
 */
export function withShortNumbers(
  json: InstanceJson,
  holds: (candidate: InstanceJson, share: number) => boolean,
  mostUnits = MOST_UNITS,
): InstanceJson {
  const passes = (agents: AgentsJson, share = 1): boolean =>
    agents.flat().every(({ p }) => p.sign > 0) && holds(writeNumbers(json, agents), share);
  const lengthOf = (agents: AgentsJson): number =>
    JSON.stringify(writeNumbers(json, agents)).length;
  const counts = (json.agents ?? []).map(({ count }) => Number(count ?? 1));
  const given = readNumbers(json);
  const start =
    [5, 6, 7, 8, 9]
      .map((zeros) => withRarity(given, Fraction.of(1, 10 ** zeros), counts))
      .find((agents) => passes(agents, 0.3)) ?? given;

  const roundedIn = (unit: Fraction): AgentsJson => {
    const exact = mapNumbers(start, (value, _, isWeight) => (isWeight ? value.over(unit) : value));
    const all = (tolerance: number): AgentsJson =>
      mapNumbers(exact, (value) => shortNear(value, tolerance));
    const tolerance = TOLERANCES.find((own) => passes(all(own)));
    let best = tolerance === undefined ? given : all(tolerance);
    const places = best.flat().reduce((sum, { weights }) => sum + 1 + weights.length, -best.length);
    for (const place of range(places)) {
      for (const own of TOLERANCES.filter((coarser) => coarser > (tolerance ?? 0))) {
        const one = mapNumbers(best, (value, at) => (at === place ? shortNear(value, own) : value));
        if (lengthOf(one) < lengthOf(best) && passes(one)) best = one;
      }
    }
    return best;
  };
  const usual = start.flat().filter(({ p }) => p.toNumber() > RARE);
  const units = usual.flatMap(({ weights }) => weights.map(([, weight]) => weight));
  const shortest = units
    .slice(0, mostUnits)
    .map(roundedIn)
    .reduce((a, b) => (lengthOf(b) < lengthOf(a) ? b : a), given);
  return writeNumbers(json, shortest);
}
