import type { Distribution } from "../domain/core/agents.js";
import type { Setting } from "../domain/core/setting.js";
import type { System } from "../domain/core/system.js";
import type { OnlineAlgorithm } from "../domain/models/play.js";
import { isObject } from "../input/field.js";
import { perObject } from "../math/lists.js";
import { blame, callUserCode, type Origin } from "./calls.js";
import { withSeededMath } from "./globals.js";
import { viewOf } from "./own-system.js";
import { describeBid } from "./sampler.js";
import { deepFreeze, randomness, showValue, weightList } from "./values.js";

const outcomesOf = perObject((outcomes: Distribution) =>
  deepFreeze(
    outcomes.map(({ p, weights }) => ({
      p: p.toNumber(),
      exact: p.toString(),
      weights: weightList(weights),
    })),
  ),
);
const distributionsOf = perObject((agents: readonly Distribution[]) =>
  Object.freeze(agents.map(outcomesOf)),
);

const NO_PARAMETERS = Object.freeze({});

/** JSON would write every set, map and infinity alike, and so merge states that differ. */
function asStateJson(_key: string, value: unknown): unknown {
  if (value instanceof Set || value instanceof Map) return [...value];
  if (typeof value === "function" || typeof value === "symbol")
    throw new TypeError("a state must be data");
  const isLost =
    typeof value === "bigint" ||
    value === undefined ||
    (typeof value === "number" && !Number.isFinite(value));
  return isLost ? { special: String(value) } : value;
}

/** For the system that an algorithm was handed: the certifier and the sampler in force on it. */
export const settingBehind = new WeakMap<System, Setting>();

/** The user's algorithm, which is handed what the model reveals and nothing else. */
export function adoptAlgorithm(origin: Origin, start: unknown, setting: Setting): OnlineAlgorithm {
  if (typeof start !== "function")
    blame(
      { origin, describe: () => "its default export" },
      `is ${showValue(start)}, not a function${isObject(start) && "family" in start ? "; a plug-in goes to --plugin" : ""}`,
    );
  const { system } = setting;
  const view = viewOf(system);
  settingBehind.set(view, setting);
  return ({ model, agents, distributions, sample, watch, exposeState, chance }) => {
    const random = randomness(chance);
    let watched = 0;
    const checkedAgent = (agent: number): number => {
      if (Number.isInteger(agent) && agent >= 0 && agent < agents) return agent;
      throw new RangeError(`sample(${showValue(agent)}) needs an agent from 0 to ${agents - 1}`);
    };
    const context = Object.freeze({
      model,
      agents,
      system: view,
      random,
      distributions: distributions && distributionsOf(distributions),
      sample: sample && ((agent: number) => weightList(sample(checkedAgent(agent)))),
      watch:
        watch &&
        ((count: number) => {
          watch(count);
          watched = count;
        }),
      parameters: NO_PARAMETERS,
      exposeState(state: () => unknown) {
        const call = { origin, describe: () => "the function given to exposeState" };
        exposeState?.(() => callUserCode(call, () => JSON.stringify([state()], asStateJson)));
      },
    });
    const starting = { origin, describe: () => `starting a run of ${agents} agents in ${model}` };
    const answer: unknown = callUserCode(starting, () =>
      withSeededMath(random, () => (start as (given: unknown) => unknown)(context)),
    );
    if (typeof answer !== "function")
      blame(starting, `returned ${showValue(answer)}, not a function of the arrival`);

    let taken: readonly number[] = Object.freeze([]);
    let arrivals = 0;
    const fits = (element: number): boolean =>
      arrivals > watched && !taken.includes(element) && system.isIndependent([...taken, element]);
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
      const element = callUserCode(call, () =>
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
