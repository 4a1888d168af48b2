import { bestOnlineValue } from "../evaluate/best-online.js";
import { enumeratedValue } from "../evaluate/exact.js";
import type { RatioRequest } from "../evaluate/ratio.js";
import type { Instance } from "../families/instance.js";
import { InputError } from "../input/errors.js";
import { sameElement } from "../laws/certifier-laws.js";
import { applyLaw } from "../laws/check.js";
import type { Witness } from "../laws/evidence.js";
import { independent } from "../laws/independence-law.js";
import { templateTrial } from "../laws/template-laws.js";
import { finiteBound, theoremBound } from "../math/bounds.js";
import { attempt, secondsLeft, TooLarge } from "../math/deadline.js";
import { exactly, scaled, type Interval } from "../math/interval.js";
import { distributionsIn, type Model } from "../online/agents.js";
import type { Algorithm } from "../plugins/api.js";
import type { Parts } from "./open.js";

/** An algorithm in one model, ready to meet instances. */
export interface Contender {
  readonly name: string;
  /** False where it has a value but no rule to simulate. */
  readonly plays: boolean;
  /** A search only needs guidance, so it skips the tests for randomness from elsewhere. */
  on(instance: Instance, purpose?: "searching"): Pick<RatioRequest, "experiment" | "exactValue">;
  /** The paper's guarantees, for a template. */
  readonly bounds?: (instance: Instance) => { theorem: Interval; finite: Interval };
}

/** `template`, `best-online`, the path of the user's own algorithm, or that algorithm itself. */
export async function loadContender(
  model: Model,
  algorithm: string | Algorithm = "template",
): Promise<Contender> {
  if (algorithm === "template") {
    if (model === "prophet")
      throw new InputError(
        "the model prophet has no template; use --algorithm best-online or a file",
      );
    return {
      name: algorithm,
      plays: true,
      on: (instance) => templateTrial(instance, model),
      bounds: ({ certifier: { k }, sampler: { gamma }, agents }) => ({
        theorem: scaled(theoremBound(model, k), gamma),
        finite: scaled(finiteBound(model, k, agents.length), gamma),
      }),
    };
  }
  if (algorithm === "best-online") {
    if (model === "secretary")
      throw new InputError(
        "best-online needs known distributions, which the model secretary does not give",
      );
    return {
      name: algorithm,
      plays: false,
      on: (instance) => ({
        experiment: {
          market: instance,
          model,
          distributions: distributionsIn(model, instance.agents),
          algorithm: () => () => undefined,
        },
        exactValue: ({ states }) => ({
          alg: exactly(bestOnlineValue(instance.system, model, instance.agents, states)),
        }),
      }),
    };
  }
  const [own, { loadDefault }] = await Promise.all([
    import("../plugins/algorithm.js"),
    import("../plugins/load.js"),
  ]);
  const name = typeof algorithm === "string" ? algorithm : "the algorithm";
  const start = typeof algorithm === "string" ? await loadDefault(algorithm) : algorithm;
  return {
    name,
    plays: true,
    on(instance, purpose) {
      const distributions = distributionsIn(model, instance.agents);
      const experiment = {
        market: instance,
        model,
        distributions,
        algorithm: own.adoptAlgorithm(name, start, instance.system),
      };
      if (purpose)
        return { experiment, exactValue: ({ states }) => enumeratedValue(experiment, states / 10) };
      const repeats = own.repeatsItself(experiment);
      return {
        experiment,
        exactValue(room) {
          if (!repeats) throw new TooLarge();
          return own.exactAlgorithmValue(experiment, room);
        },
      };
    },
  };
}

/** The dynamic programs trust the certifier for feasibility, so a user's own is checked first. */
export function certifierFault(
  instance: Instance,
  { build, plugin, table }: Parts,
): Witness | undefined {
  if (!plugin && !table) return undefined;
  const check = (): Witness | undefined =>
    [sameElement, independent]
      .map(
        (law) =>
          applyLaw({ law, subject: "", build, seed: "", alpha: 1 }, instance, "alone").witness,
      )
      .find(Boolean);
  return attempt(secondsLeft() / 4, check);
}
