import { Weights } from "../../domain/core/profile.js";
import type { Instance } from "../../domain/families/instance.js";
import { between, oneOf, type Chance } from "../../math/chance.js";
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

export function evenlySpacedWeights(ranking: Ranking): Weighting {
  return byStep(ranking, (step) => Fraction.of(step));
}

/** The first `heavy` elements weigh about `height`, and the others next to nothing beside them. */
export function steppedWeights(ranking: Ranking, heavy: number, height: bigint): Weighting {
  return byStep(ranking, (step) =>
    Fraction.of(BigInt(step) + (step > ranking.length - heavy ? height : 0n)),
  );
}

/** Weights with this ranking, of any size and with any gaps. Doubles still tell them apart. */
export function irregularWeights(ranking: Ranking, chance: Chance): Weighting {
  const ten = (power: number): Fraction =>
    power < 0 ? Fraction.of(1n, 10n ** BigInt(-power)) : Fraction.of(10n ** BigInt(power));
  const decades = oneOf(chance, [2, 6, 18, 60]);
  let weight = ten(between(chance, -decades, decades)).times(Fraction.of(between(chance, 1, 9)));
  // Each weight exceeds the last by a share of it, whose exponent lies between these two ends.
  const widest = Math.min(9, Math.floor(200 / ranking.length));
  const ends = [0, 1].map(() => between(chance, -12, widest));
  return byStep(ranking, () => {
    const share = ten(between(chance, Math.min(...ends), Math.max(...ends)) - 1).toNumber();
    const next = weight.toNumber() * (1 + share * between(chance, 1, 9));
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
