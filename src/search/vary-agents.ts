import { oneOf, type Chance } from "../math/chance.js";
import { range, total } from "../math/lists.js";
import { rounded, type NamedDistribution, type CandidateWeights } from "./candidate.js";

const WEIGHTS = { least: 1e-15, most: 1e18 };
const LEAST_PROBABILITY = 1e-9;
/** The sizes of a step on the log scale, from polishing to a leap of several orders. */
const STEPS = [0.02, 0.1, 0.5, 2, 6];

/** Random changes to agents. None of them knows of any worst case. */
export class AgentMoves {
  constructor(
    private readonly elements: readonly string[],
    private readonly chance: Chance,
  ) {}

  randomDistribution(outcomes: number): NamedDistribution {
    return normalise(
      range(outcomes).map(() => ({ probability: this.#factor(), weights: this.#randomWeights(1) })),
    );
  }

  vary(distribution: NamedDistribution, mayGrow: boolean): NamedDistribution {
    const at = this.chance.below(distribution.length);
    const { probability, weights } = distribution[at]!;
    const factor = this.#factor();
    const movesOfOneOutcome = mayGrow ? 8 : 6;
    const move = this.chance.below(distribution.length > 1 ? 12 : movesOfOneOutcome);
    if (move < 5)
      return distribution.with(at, { probability, weights: this.#varyWeights(weights) });
    if (move === 5) return distribution.with(at, { probability, weights: times(weights, factor) });
    if (move < 8 && mayGrow) {
      // The outcome splits in two: into a gamble of the same mean, or with something new beside it.
      const part = Math.min(factor, 1 / factor);
      const [first, second] =
        move === 6
          ? [times(weights, 1 / part), oneOf(this.chance, [new Map(), weights])]
          : [this.#randomWeights(largestWeight(weights) / part), weights];
      return normalise(
        distribution.toSpliced(
          at,
          1,
          { probability: probability * part, weights: first },
          { probability, weights: second },
        ),
      );
    }
    if (move === 8) return normalise(distribution.toSpliced(at, 1));
    const keepsMean = move % 2 === 1;
    return normalise(
      distribution.with(at, {
        probability: probability * factor,
        weights: keepsMean ? times(weights, 1 / factor) : weights,
      }),
    );
  }

  /** Lets an agent want a new element about as much as what it already wants. */
  offer(distribution: NamedDistribution, element: string): NamedDistribution {
    const at = this.chance.below(distribution.length);
    const { probability, weights } = distribution[at]!;
    return distribution.with(at, {
      probability,
      weights: new Map(weights).set(
        element,
        clampWeight(largestWeight(weights) * this.#factor(0.5)),
      ),
    });
  }

  #varyWeights(weights: CandidateWeights): CandidateWeights {
    const changed = new Map([...weights].filter(([name]) => this.elements.includes(name)));
    const other = oneOf(this.chance, this.elements);
    const top = largestWeight(changed);
    if (changed.size === 0) return this.#randomWeights(top);
    const [own, weight] = oneOf(this.chance, [...changed]);
    const move = this.chance.below(7);
    if (move < 2) return changed.set(own, clampWeight(weight * this.#factor()));
    if (move < 4) return changed.set(other, clampWeight(top * this.#factor(0.5)));
    if (move === 4) return this.#randomWeights(top);
    changed.delete(own);
    return move === 5 ? changed : changed.set(other, weight);
  }

  #randomWeights(size: number): CandidateWeights {
    const count = this.chance.below(2) === 0 ? 1 : 1 + this.chance.below(2 * this.elements.length);
    const level = size * this.#factor();
    return new Map(
      range(count).map(() => [
        oneOf(this.chance, this.elements),
        clampWeight(level * this.#factor(0.3)),
      ]),
    );
  }

  #factor(step = oneOf(this.chance, STEPS)): number {
    const bell = total(range(3).map(() => this.chance.below(2001) / 1000 - 1));
    return Math.exp(step * bell);
  }
}

function clampWeight(weight: number): number {
  return rounded(Math.min(WEIGHTS.most, Math.max(WEIGHTS.least, weight)));
}

function largestWeight(weights: CandidateWeights): number {
  return weights.size === 0 ? 1 : Math.max(...weights.values());
}

function times(weights: CandidateWeights, factor: number): CandidateWeights {
  return new Map([...weights].map(([name, weight]) => [name, clampWeight(weight * factor)]));
}

function normalise(distribution: NamedDistribution): NamedDistribution {
  const sum = total(distribution.map(({ probability }) => probability));
  return distribution.map(({ probability, weights }) => ({
    probability: Math.max(LEAST_PROBABILITY, probability / sum),
    weights,
  }));
}
