import type { Budget } from "../domain/algorithms/algorithm.js";
import { whyOutside } from "../domain/algorithms/setting.js";
import type { Distribution } from "../domain/core/agents.js";
import { perProfile } from "../domain/core/cache.js";
import { meanOverProfiles, solvingCost } from "../domain/core/expected-optimum.js";
import { LEAST_EFFORT, optimum } from "../domain/core/optimum.js";
import { Weights } from "../domain/core/profile.js";
import type { Instance } from "../domain/families/instance.js";
import { withObjective } from "../domain/objectives/all.js";
import { NotApplicable } from "../domain/objectives/objective.js";
import type { Experiment } from "../evaluate/experiment.js";
import { Simulation } from "../evaluate/simulation.js";
import { Tally } from "../evaluate/tally.js";
import { InputError } from "../input/errors.js";
import type { JsonObject } from "../input/field.js";
import { parseNumber } from "../input/numbers.js";
import type { Chance } from "../math/chance.js";
import { Fraction } from "../math/fraction.js";
import { bestGuess, type Interval } from "../math/interval.js";
import { largest, once, perObject, positions, range } from "../math/lists.js";
import { ifItFits } from "../run/too-large.js";
import {
  probabilitiesOf,
  type Candidate,
  type CandidateWeights,
  type NamedDistribution,
} from "./candidate.js";
import type { SearchReach, Skipped } from "./coverage.js";
import type { SearchOptions } from "./options.js";
import { buildSystem, randomSystem } from "./random-system.js";
import { mostElementsIn, usableElements, whySystemOutside } from "./restrictions.js";

/** The score of an instance on which the algorithm can be infeasible. It is below every ratio. */
export const INFEASIBLE = -1;

/** A candidate's ratio as the search sees it, or the reason why it has none. */
export type CandidateScore =
  | { readonly score: number; readonly method: "exact" | "simulate" }
  | { readonly skipped: keyof Skipped };

/** A search needs thousands of evaluations, so each gets a far smaller budget than a verdict does. */
const SEARCH_BUDGET: Budget = { profiles: 5_000, states: 20_000 };
const GUIDING_TRIALS = 300;
/** The chance that trials put E[ALG] above E[OPT] by luck. A hunt takes it many thousand times. */
const FALSE_ALARM = 1e-15;

/** One system, with all that stays the same while its agents change. */
interface PreparedSystem {
  readonly instance: Instance;
  readonly distributionOf: (distribution: NamedDistribution) => Distribution;
  readonly optimumOf: Parameters<typeof meanOverProfiles>[1];
  readonly isUnsound: boolean;
  readonly rank: () => number;
  readonly usable: readonly string[];
}

/** The instances of a family that a hunt may visit, and their ratios. */
export class SearchSpace {
  readonly #prepared = perObject((system: JsonObject) => this.#prepare(system));

  readonly #mostElements: number;

  /** `givenElements` is the size of a system that the search starts from. */
  constructor(
    readonly options: SearchOptions,
    givenElements = 0,
  ) {
    this.#mostElements = options.restrictions.system
      ? Infinity
      : mostElementsIn(options, givenElements);
  }

  /** Undefined for a system that is invalid, too large, or outside the restrictions. */
  elementsOf(system: JsonObject): readonly string[] | undefined {
    return this.#prepared(system)?.instance.system.elements;
  }

  /** The elements that are no loops. */
  usableIn(system: JsonObject): readonly string[] {
    return this.#prepared(system)!.usable;
  }

  randomSystem(chance: Chance): JsonObject {
    return randomSystem(this.options, this.#mostElements, chance);
  }

  /** The ratio, exact where that is quick, else from a few trials. */
  evaluate(candidate: Candidate, seed: string): CandidateScore {
    try {
      return this.#evaluate(candidate, seed);
    } catch (error) {
      if (error instanceof NotApplicable) return { skipped: "notApplicable" };
      throw error;
    }
  }

  #evaluate({ system, agents }: Candidate, seed: string): CandidateScore {
    const { model, objective, restrictions, evaluationOn } = this.options;
    const prepared = this.#prepared(system)!;
    const instance = { ...prepared.instance, agents: agents.map(prepared.distributionOf) };
    // The moves keep to the setting, but only the setting itself can vouch for that.
    if (whyOutside(restrictions, instance, model)) return { skipped: "notApplicable" };
    const withAwards = withObjective(instance, model, objective);
    if (prepared.isUnsound) return { score: INFEASIBLE, method: "exact" };
    const { experiment, exactValue } = evaluationOn(withAwards);
    const exact =
      solvingCost(experiment.distributions) <= SEARCH_BUDGET.profiles &&
      ifItFits(() => exactValue(SEARCH_BUDGET));
    if (!exact)
      return this.options.canSimulate
        ? this.#simulate(system, experiment, seed)
        : { skipped: "tooLarge" };
    if (exact.infeasible) return { score: INFEASIBLE, method: "exact" };
    if (experiment.awards) return { score: exact.alg.low.toNumber(), method: "exact" };
    const opt = meanOverProfiles(experiment.distributions, prepared.optimumOf);
    this.#refuseAboveOptimum(system, { alg: exact.alg, opt });
    if (opt.high.sign === 0) return { skipped: "noPositiveOptimum" };
    return { score: exact.alg.low.over(opt.high).toNumber(), method: "exact" };
  }

  reachOf({ system, agents }: Candidate): SearchReach {
    const { instance, rank, distributionOf } = this.#prepared(system)!;
    const outcomes = agents.map((distribution) => distinctOutcomes(distributionOf(distribution)));
    return {
      elements: instance.system.elements.length,
      rank: rank(),
      outcomes: largest(outcomes, 0),
      randomAgents: outcomes.filter((count) => count > 1).length,
    };
  }

  #simulate(system: JsonObject, experiment: Experiment, seed: string): CandidateScore {
    const simulation = new Simulation(experiment, seed);
    const tally = new Tally();
    if (simulation.run(tally, 0, GUIDING_TRIALS)) return { score: INFEASIBLE, method: "simulate" };
    const { alg, opt, ratio } = tally.estimate(simulation.frame(), 0.5);
    if (alg.low.compare(opt.high) > 0)
      this.#refuseAboveOptimum(system, tally.estimate(simulation.frame(), FALSE_ALARM));
    if (opt.high.sign === 0) return { skipped: "noPositiveOptimum" };
    return { score: bestGuess(ratio).toNumber(), method: "simulate" };
  }

  /** No feasible run beats the optimum, so one of the two values is wrong, and no score can be trusted. */
  #refuseAboveOptimum(system: JsonObject, { alg, opt }: { alg: Interval; opt: Interval }): void {
    if (alg.low.compare(opt.high) <= 0) return;
    const { family } = this.options;
    const values = `${alg.low.toNumber()} against ${opt.high.toNumber()}`;
    const fact = `E[ALG] is above E[OPT] (${values}) on the system ${JSON.stringify(system)}`;
    if (!family.isUserSupplied) throw new Error(fact);
    throw new InputError(
      `the family ${family.name}: ${fact}. Its oracle may not be downward closed, or may claim a matroid and break the exchange axiom; run verify on the plug-in`,
    );
  }

  #prepare(system: JsonObject): PreparedSystem | undefined {
    const built = buildSystem(this.options, system);
    if (!built || built.system.elements.length > this.#mostElements) return undefined;
    if (whySystemOutside(this.options, built)) return undefined;
    const { elements } = built.system;
    const numberOf = positions(elements);
    const weightsOf = perObject(
      (weights: CandidateWeights) =>
        new Weights(
          [...weights].flatMap(([name, weight]) =>
            numberOf.has(name) ? [[numberOf.get(name)!, parseNumber(String(weight))] as const] : [],
          ),
        ),
    );
    // A move changes one outcome at most, so most profiles have been solved before.
    const lotteries = perProfile((profile) => built.sampler.lotteries(profile));
    return {
      instance: {
        ...built,
        sampler: { ...built.sampler, lotteries },
        agentNames: range(this.options.m).map((agent) => `agent ${agent + 1}`),
      },
      distributionOf: perObject((distribution: NamedDistribution) =>
        probabilitiesOf(distribution).map((p, i) => ({
          p,
          weights: weightsOf(distribution[i]!.weights),
        })),
      ),
      optimumOf: perProfile((profile) => optimum(built, profile).value),
      isUnsound: this.options.isUnsound?.(built) ?? false,
      usable: usableElements(built.system).map((element) => elements[element]!),
      rank: once(() => largestSetSize(built)),
    };
  }
}

/** The size of the largest independent set, or on a hard system of the largest that is quickly found. */
function largestSetSize(instance: Instance): number {
  const oneAgentEach = instance.system.elements.map((_, element) => ({
    agent: element,
    weights: new Weights([[element, Fraction.ONE]]),
  }));
  return optimum(instance, oneAgentEach, LEAST_EFFORT).value.low.toNumber();
}

/** Two outcomes with the same weights are one, and would overstate a hunt's reach. */
const distinctOutcomes = perObject(
  (distribution: Distribution): number =>
    new Set(distribution.map(({ weights }) => weights.key)).size,
);
