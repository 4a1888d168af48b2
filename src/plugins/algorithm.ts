import { enumeratedValue, type ExactValue, type Room } from "../evaluate/exact.js";
import type { Experiment } from "../evaluate/experiment.js";
import { blame, callForeign, expectForeignCode, watched } from "../input/foreign.js";
import { seededChance } from "../math/chance.js";
import { OutOfTime, secondsLeft, TooLarge } from "../math/deadline.js";
import { perObject, range } from "../math/lists.js";
import { drawProfile, type Distribution } from "../online/agents.js";
import { play, sample, type OnlineAlgorithm } from "../online/arrivals.js";
import type { System } from "../systems/system.js";
import { describeBid } from "./sampler.js";
import { frozen, randomness, showValue, weightList, withSeededMath } from "./values.js";

const outcomesOf = perObject((outcomes: Distribution) =>
  frozen(outcomes.map(({ p, weights }) => ({ p: p.toNumber(), weights: weightList(weights) }))),
);
const distributionsOf = perObject((agents: readonly Distribution[]) =>
  Object.freeze(agents.map(outcomesOf)),
);

/** The user's algorithm, which is handed what the model reveals and nothing else. */
export function adoptAlgorithm(origin: string, start: unknown, system: System): OnlineAlgorithm {
  expectForeignCode();
  if (typeof start !== "function")
    blame(
      { origin, describe: () => "its default export" },
      `is ${showValue(start)}, not a function`,
    );
  frozen(system);
  return (briefing) => {
    const { model, agents, distributions, chance } = briefing;
    const random = randomness(chance);
    const context = Object.freeze({
      model,
      agents,
      system,
      random,
      distributions: distributions && distributionsOf(distributions),
      sample: distributions && ((agent: number) => weightList(sample(briefing, agent))),
    });
    const starting = { origin, describe: () => `starting a run of ${agents} agents in ${model}` };
    const answer: unknown = callForeign(starting, () =>
      withSeededMath(random, () => (start as (given: unknown) => unknown)(context)),
    );
    if (typeof answer !== "function")
      blame(starting, `returned ${showValue(answer)}, not a function of the arrival`);

    let taken: readonly number[] = Object.freeze([]);
    let arrivals = 0;
    const fits = (element: number): boolean =>
      !taken.includes(element) && system.isIndependent([...taken, element]);
    return (bid) => {
      const call = {
        origin,
        describe: () => `arrival ${arrivals} in ${model}, ${describeBid(system, bid)},`,
      };
      const arrival = Object.freeze({
        agent: bid.agent,
        weights: weightList(bid.weights),
        taken,
        fits,
      });
      arrivals++;
      const element = callForeign(call, () =>
        withSeededMath(random, () => (answer as (given: unknown) => unknown)(arrival)),
      );
      if (element === undefined || element === null) return undefined;
      if (typeof element !== "number" || !(element in system.elements))
        blame(call, `returned ${showValue(element)}, not an element's number or undefined`);
      taken = Object.freeze([...taken, element]);
      return element;
    };
  };
}

const PROBES = 40;

/**
 * Whether the algorithm repeats itself when its randomness does. These first runs have a short
 * budget of their own, so that a loop is found early. Undefined where they outlast it.
 */
export function repeatsItself({
  market,
  model,
  distributions,
  algorithm,
}: Experiment): boolean | undefined {
  const moves = (probe: number): string => {
    const chance = seededChance("probe", probe);
    const { steps } = play(
      market.system,
      algorithm,
      { model, distributions, profile: drawProfile(distributions, chance) },
      chance,
    );
    return steps.map(({ element }) => element).join();
  };
  try {
    return watched(secondsLeft() / 20, () =>
      range(PROBES)
        .map(moves)
        .every((first, probe) => first === moves(probe)),
    );
  } catch (error) {
    if (error instanceof OutOfTime) return undefined;
    throw error;
  }
}

/** E[ALG] over every run. Randomness from elsewhere would make that a sample, so it is done twice. */
export function exactAlgorithmValue(experiment: Experiment, room: Room): ExactValue {
  const [first, second] = [
    enumeratedValue(experiment, room.states),
    enumeratedValue(experiment, room.states),
  ];
  if (first.infeasible || second.infeasible) return first.infeasible ? first : second;
  if (first.runs !== second.runs || !first.alg.low.equals(second.alg.low)) throw new TooLarge();
  return first;
}
