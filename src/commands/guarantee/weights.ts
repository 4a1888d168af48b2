import { Weights } from "../../domain/core/profile.js";
import type { Instance } from "../../domain/families/instance.js";
import type { JsonObject } from "../../input/field.js";
import { writeNumber } from "../../input/numbers.js";
import type { Chance } from "../../math/chance.js";
import { Fraction } from "../../math/fraction.js";
import type { Award } from "../../domain/objectives/objective.js";
import type { Ranking } from "./targets.js";

/** One positive weight for each element, in the elements' order. */
export type Weighting = readonly Fraction[];

/** `weightAt` gets a step, which is n for the heaviest element and 1 for the lightest. */
function byStep(ranking: Ranking, weightAt: (step: number) => Fraction): Weighting {
  const weights: Fraction[] = [];
  for (let step = 1; step <= ranking.length; step++) weights[ranking.at(-step)!] = weightAt(step);
  return weights;
}

export function evenWeights(ranking: Ranking): Weighting {
  return byStep(ranking, (step) => Fraction.of(step));
}

/** The first `heavy` elements weigh about `height`, and the others next to nothing beside them. */
export function steppedWeights(ranking: Ranking, heavy: number, height: bigint): Weighting {
  return byStep(ranking, (step) =>
    Fraction.of(BigInt(step) + (step > ranking.length - heavy ? height : 0n)),
  );
}

/** Weights with this ranking, of any size and with any gaps. Doubles still tell them apart. */
export function oddWeights(ranking: Ranking, chance: Chance): Weighting {
  const ten = (power: number): Fraction =>
    power < 0 ? Fraction.of(1n, 10n ** BigInt(-power)) : Fraction.of(10n ** BigInt(power));
  const reach = [2, 6, 18, 60][chance.below(4)]!;
  let weight = ten(chance.below(2 * reach + 1) - reach).times(Fraction.of(1 + chance.below(9)));
  // Each weight exceeds the last by a share of it, whose exponent comes from this stretch.
  const widest = Math.min(9, Math.floor(200 / ranking.length));
  const ends = [0, 1].map(() => chance.below(13 + widest) - 12);
  const [least, most] = [Math.min(...ends), Math.max(...ends)];
  return byStep(ranking, () => {
    const share = ten(least + chance.below(most - least + 1) - 1).toNumber();
    const next = weight.toNumber() * (1 + share * (1 + chance.below(9)));
    const [digits, exponent] = next.toExponential(14).replace(".", "").split("e");
    return (weight = Fraction.of(BigInt(digits!)).times(ten(Number(exponent) - 14)));
  });
}

/** Agent i wants element i alone. Every element is an award, so that an evaluation gives each chance. */
export function withWeights(
  instance: Instance,
  weights: Weighting,
): Instance & { readonly awards: readonly Award[] } {
  return {
    ...instance,
    agents: weights.map((weight, element) => [
      { p: Fraction.ONE, weights: new Weights([[element, weight]]) },
    ]),
    agentNames: instance.system.elements,
    awards: weights.map((_, element) => ({ agent: element, element })),
  };
}

/** The same agents, as an instance file has them. */
export function agentsJson(elements: readonly string[], weights: Weighting): JsonObject[] {
  return weights.map((weight, element) => ({
    weights: Object.fromEntries([[elements[element]!, writeNumber(weight)]]),
  }));
}
