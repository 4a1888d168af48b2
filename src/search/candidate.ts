import { INSTANCE_VERSION, type Instance, type InstanceJson } from "../domain/families/instance.js";
import type { JsonObject } from "../input/field.js";
import { parseNumber, writeNumber } from "../input/numbers.js";
import { Fraction } from "../math/fraction.js";
import { perObject, total } from "../math/lists.js";
import { distributionsIn, type Model } from "../domain/models/all.js";

/** The weight of each element, by name. */
export type CandidateWeights = ReadonlyMap<string, number>;

/** One agent's outcomes. Their probabilities are relative, and need not sum to 1. */
export type NamedDistribution = readonly {
  readonly probability: number;
  readonly weights: CandidateWeights;
}[];

/** An instance in the form that the search changes. Equal agents share one distribution. */
export interface Candidate {
  readonly system: JsonObject;
  readonly agents: readonly NamedDistribution[];
}

/** Short decimals keep exact evaluation quick, and the results readable. */
export function rounded(value: number, digits = 3): number {
  return Number(value.toPrecision(digits));
}

/** Exact probabilities. The likeliest outcome takes what the rounding leaves. */
export function probabilitiesOf(distribution: NamedDistribution, digits?: number): Fraction[] {
  const sum = total(distribution.map(({ probability }) => probability));
  const likeliest = distribution.reduce(
    (best, { probability }, i) => (probability > distribution[best]!.probability ? i : best),
    0,
  );
  const others = distribution.map(({ probability }, i) =>
    i === likeliest ? Fraction.ZERO : parseNumber(String(rounded(probability / sum, digits))),
  );
  return others.with(likeliest, Fraction.ONE.minus(Fraction.sum(others)));
}

export function toJson(
  { system, agents }: Candidate,
  elements: readonly string[],
  digits?: number,
): InstanceJson {
  const weightsJson = (weights: CandidateWeights): JsonObject =>
    Object.fromEntries(
      elements.filter((name) => weights.has(name)).map((name) => [name, weights.get(name)]),
    );
  const firsts = [...agents.keys()].filter((i) => agents[i] !== agents[i - 1]);
  return {
    version: INSTANCE_VERSION,
    system,
    agents: firsts.map((first, run) => {
      const distribution = agents[first]!;
      const count = (firsts[run + 1] ?? agents.length) - first;
      const probabilities = probabilitiesOf(distribution, digits);
      const outcomes = distribution.map(({ weights }, i) => ({
        p: writeNumber(probabilities[i]!),
        weights: weightsJson(weights),
      }));
      return {
        ...(count > 1 && { count }),
        ...(distribution.length === 1 ? { weights: outcomes[0]!.weights } : { outcomes }),
      };
    }),
  };
}

export function fromInstance(system: JsonObject, instance: Instance, model: Model): Candidate {
  const distributionOf = perObject((outcomes: Instance["agents"][number]): NamedDistribution =>
    outcomes.map(({ p, weights }) => ({
      probability: Math.max(p.toNumber(), 1e-300),
      weights: new Map(
        [...weights.byElement].map(([e, weight]) => [
          instance.system.elements[e]!,
          Math.min(weight.toNumber(), 1e300),
        ]),
      ),
    })),
  );
  return { system, agents: distributionsIn(model, instance.agents).map(distributionOf) };
}
