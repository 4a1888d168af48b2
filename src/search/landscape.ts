import * as fc from "fast-check";
import { perProfile } from "../samplers/cache.js";
import { ifItFits, type Room } from "../evaluate/exact.js";
import { meanOverProfiles, solvingCost } from "../evaluate/expected-optimum.js";
import type { RatioRequest } from "../evaluate/ratio.js";
import { Simulation } from "../evaluate/simulation.js";
import { Tally } from "../evaluate/tally.js";
import { checkDeadline } from "../math/deadline.js";
import { withType, type Family } from "../families/family.js";
import type { Instance } from "../families/instance.js";
import { InputError } from "../input/errors.js";
import type { JsonObject } from "../input/field.js";
import { PluginError } from "../input/foreign.js";
import { parseNumber } from "../input/numbers.js";
import type { Builder } from "../laws/check.js";
import type { Chance } from "../math/chance.js";
import { bestGuess } from "../math/interval.js";
import { perObject, positions, range } from "../math/lists.js";
import type { Distribution, Model } from "../online/agents.js";
import { optimum } from "../samplers/optimum.js";
import { Weights } from "../samplers/profile.js";
import { probabilitiesOf, type Candidate, type Kind, type Wishes } from "./candidate.js";

/** What a hunt looks for. */
export interface Quarry {
  readonly family: Family;
  readonly build: Builder;
  readonly model: Model;
  /** The largest k of a system, and the number of agents. */
  readonly k: number;
  readonly m: number;
  readonly contender: (instance: Instance) => Pick<RatioRequest, "experiment" | "exactValue">;
  /** False where the algorithm has an exact value only. */
  readonly plays: boolean;
  /** Whether the instance's certifier can let an infeasible set through. */
  readonly isUnsound?: (instance: Instance) => boolean;
}

/** The score of an instance on which the algorithm can be infeasible. It is below every ratio. */
const INFEASIBLE = -1;

/** A search needs thousands of evaluations, so each gets far less room than a verdict does. */
const SEARCH_ROOM: Room = { profiles: 5_000, states: 20_000 };
const GUIDING_TRIALS = 300;

/** One system, with all that stays the same while its agents change. */
interface Ground {
  readonly instance: Instance;
  readonly distributionOf: (kind: Kind) => Distribution;
  readonly optimumOf: Parameters<typeof meanOverProfiles>[1];
  readonly isUnsound: boolean;
}

/** The instances of a family that a hunt may visit, and their ratios. */
export class Landscape {
  readonly #ground = perObject((system: JsonObject) => this.#survey(system));

  constructor(
    readonly quarry: Quarry,
    private readonly mostElements = Math.max(8, quarry.k + 4),
  ) {}

  /** Undefined for a system that is invalid, too large, or past the bound on k. */
  elementsOf(system: JsonObject): readonly string[] | undefined {
    return this.#ground(system)?.instance.system.elements;
  }

  randomSystem(chance: Chance): JsonObject {
    const { family, k } = this.quarry;
    const arbitrary = family.unshaped?.(fc, k) ?? family.generate(fc);
    const seed = chance.below(2 ** 31);
    for (const offset of range(300)) {
      const system = withType(
        family,
        fc.sample(arbitrary, { seed: seed + offset, numRuns: 1, unbiased: true })[0]!,
      );
      if (this.elementsOf(system)) return system;
    }
    throw new InputError(`the family ${family.name} gave no system with k at most ${k}`);
  }

  /** The ratio, exact where that is quick, else from a few trials. Infinity where there is none. */
  score({ system, agents }: Candidate, seed: string): number {
    const ground = this.#ground(system)!;
    if (ground.isUnsound) return INFEASIBLE;
    const { experiment, exactValue } = this.quarry.contender({
      ...ground.instance,
      agents: agents.map(ground.distributionOf),
    });
    const exact =
      solvingCost(experiment.distributions) <= SEARCH_ROOM.profiles &&
      ifItFits(() => exactValue(SEARCH_ROOM));
    if (exact) {
      if (exact.infeasible) return INFEASIBLE;
      const opt = meanOverProfiles(experiment.distributions, ground.optimumOf).high;
      // An optimum that the deadline cut short is too high, and would make a false record.
      checkDeadline();
      return opt.sign > 0 ? exact.alg.low.over(opt).toNumber() : Infinity;
    }
    if (!this.quarry.plays) return Infinity;
    const [simulation, tally] = [new Simulation(experiment, seed), new Tally()];
    if (simulation.run(tally, 0, GUIDING_TRIALS)) return INFEASIBLE;
    checkDeadline();
    const { ratio, opt } = tally.estimate(simulation.frame(), 0.5);
    return opt.high.sign > 0 ? bestGuess(ratio).toNumber() : Infinity;
  }

  #survey(system: JsonObject): Ground | undefined {
    let built: Instance;
    try {
      built = this.quarry.build({ system });
    } catch (error) {
      if (error instanceof InputError && !(error instanceof PluginError)) return undefined;
      throw error;
    }
    const { elements } = built.system;
    if (
      built.certifier.k > this.quarry.k ||
      elements.length === 0 ||
      elements.length > this.mostElements
    )
      return undefined;
    const numberOf = positions(elements);
    const weightsOf = perObject(
      (wishes: Wishes) =>
        new Weights(
          [...wishes].flatMap(([name, weight]) =>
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
        agentNames: range(this.quarry.m).map((agent) => `agent ${agent + 1}`),
      },
      distributionOf: perObject((kind: Kind) =>
        kind.map(({ wishes }, i) => ({ p: probabilitiesOf(kind)[i]!, weights: weightsOf(wishes) })),
      ),
      optimumOf: perProfile((profile) => optimum(built, profile).value),
      isUnsound: this.quarry.isUnsound?.(built) ?? false,
    };
  }
}
