import { quote } from "../../input/errors.js";
import type { Field } from "../../input/field.js";
import { LIMITS, pastLimitMessage } from "../../input/limits.js";
import { writeNumber } from "../../input/numbers.js";
import { Fraction } from "../../math/fraction.js";
import { largest, positions } from "../../math/lists.js";
import type { Distribution } from "../core/agents.js";
import { Weights } from "../core/profile.js";

export interface Agents {
  /** One entry for each agent. Copies made by `count` share one object. */
  readonly agents: readonly Distribution[];
  readonly agentNames: readonly string[];
}

export function readAgents(field: Field, elements: readonly string[]): Agents {
  if (!field.isPresent) return { agents: [], agentNames: [] };
  const agents: Distribution[] = [];
  const agentNames: string[] = [];
  const numberOf = positions(elements);
  let offers = 0;
  for (const entry of field.list()) {
    const { name, count, weights, outcomes } = entry.fields("name", "count", "weights", "outcomes");
    if (weights.isPresent === outcomes.isPresent)
      entry.fail("an agent has either weights or outcomes");
    const distribution = weights.isPresent
      ? [{ p: Fraction.ONE, weights: readWeights(weights, numberOf) }]
      : readOutcomes(outcomes, numberOf);
    const copies = count.isPresent ? count.integer(1, LIMITS.agents) : 1;
    if (agents.length + copies > LIMITS.agents)
      entry.fail(pastLimitMessage("the agents", LIMITS.agents));
    const sizes = distribution.map((outcome) => outcome.weights.elements.length);
    offers += copies * largest(sizes, 0);
    if (offers > LIMITS.offers)
      entry.fail(pastLimitMessage("the agents' weights, with their counts,", LIMITS.offers));
    for (let copy = 1; copy <= copies; copy++) {
      agents.push(distribution);
      const suffix = copies > 1 ? ` #${copy}` : "";
      agentNames.push(name.isPresent ? name.name() + suffix : `agent ${agents.length}`);
    }
  }
  return { agents, agentNames };
}

/** An agent who wants one element, at a weight that is not negative. */
export interface SingleMinded {
  readonly name: string;
  readonly element: string;
  readonly weight: Fraction;
}

/** The same as `readAgents` on these agents' JSON, which would take most of the time on a large graph. */
export function singleMindedAgents(
  listed: readonly SingleMinded[],
  elements: readonly string[],
): Agents {
  const numberOf = positions(elements);
  return {
    agents: listed.map(({ element, weight }) => [
      { p: Fraction.ONE, weights: new Weights([[numberOf.get(element)!, weight]]) },
    ]),
    agentNames: listed.map(({ name }) => name),
  };
}

function readOutcomes(field: Field, numberOf: ReadonlyMap<string, number>): Distribution {
  const outcomes = field.list().map((outcome) => {
    const { p, weights } = outcome.fields("p", "weights");
    return { p: readNonNegative(p, "probability"), weights: readWeights(weights, numberOf) };
  });
  const sum = Fraction.sum(outcomes.map(({ p }) => p));
  if (!sum.equals(Fraction.ONE)) {
    const hint =
      Math.abs(sum.toNumber() - 1) < 0.02
        ? `; they are read exactly, so write a third as "1/3"`
        : "";
    const shown = String(writeNumber(sum));
    field.fail(
      `the probabilities sum to ${shown.length > 60 ? `about ${sum.toNumber()}` : shown}, not 1${hint}`,
    );
  }
  return outcomes.filter(({ p }) => p.sign > 0);
}

export function readWeights(field: Field, numberOf: ReadonlyMap<string, number>): Weights {
  return new Weights(
    field
      .entries()
      .map(([name, weight]) => [
        numberOf.get(name) ?? failUnknownElement(weight, name),
        readNonNegative(weight, "weight"),
      ]),
  );
}

export function failUnknownElement(field: Field, name: string): never {
  return field.fail(`unknown element ${quote(name)}: the system does not have it`);
}

function readNonNegative(field: Field, what: string): Fraction {
  const number = field.number();
  return number.sign < 0 ? field.fail(`a ${what} cannot be negative`) : number;
}
