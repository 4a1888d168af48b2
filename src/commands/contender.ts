import { bestOnlineValue } from "../evaluate/best-online.js";
import { enumeratedValue } from "../evaluate/exact.js";
import type { RatioRequest } from "../evaluate/ratio.js";
import type { Instance } from "../families/instance.js";
import { InputError } from "../input/errors.js";
import { domain, sameElement } from "../laws/certifier-laws.js";
import { applyLaw } from "../laws/check.js";
import { Evidence, type Witness } from "../laws/evidence.js";
import { PluginError } from "../input/foreign.js";
import { orderInvariant } from "../laws/order-law.js";
import { isWellFormed } from "../laws/profiles.js";
import type { Profile } from "../samplers/profile.js";
import type { Lotteries } from "../samplers/sampler.js";
import { independent } from "../laws/independence-law.js";
import { templateTrial } from "../laws/template-laws.js";
import { finiteBound, theoremBound } from "../math/bounds.js";
import { TooLarge } from "../math/deadline.js";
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
  warn?: (message: string) => void,
): Promise<Contender> {
  if (algorithm === "template") {
    if (model === "prophet")
      throw new InputError(
        "the model prophet has no template; use --algorithm best-online or a file",
      );
    return {
      name: algorithm,
      plays: true,
      on: (instance) => templateTrial(withCheckedSampler(instance), model),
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
      if (repeats === false)
        warn?.(
          `${name} does not repeat its moves when its randomness repeats. If that is state kept from one run to the next, the interval and the verdict mean nothing`,
        );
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

/**
 * A template's evaluation trusts the certifier for feasibility, and caches the sampler by profile.
 * So where either is the user's own, the laws that this rests on are checked first.
 */
export function unsoundness(
  instance: Instance,
  { build, plugin, table }: Parts,
): Witness | undefined {
  if (!plugin && !table) return undefined;
  const isCached = plugin?.replaces?.sampler && !instance.sampler.draw;
  for (const law of [domain, sameElement, independent, ...(isCached ? [orderInvariant] : [])]) {
    const { witness } = applyLaw(
      { law, subject: "", build, seed: "", alpha: 1 },
      instance,
      "alone",
    );
    if (witness) return { ...witness, law: law.id };
  }
  return undefined;
}

/** The same instance, with a user's sampler held to Definition 2 on every call. */
function withCheckedSampler(instance: Instance): Instance {
  const { sampler } = instance;
  if (!sampler.isForeign) return instance;
  const checked = (profile: Profile, lotteries: Lotteries): Lotteries => {
    const evidence = new Evidence();
    if (isWellFormed(instance, profile, lotteries, evidence)) return lotteries;
    throw new PluginError(`the plug-in's sampler is malformed: ${evidence.witness!.summary}`);
  };
  const { draw } = sampler;
  return {
    ...instance,
    sampler: {
      ...sampler,
      lotteries: (profile) => checked(profile, sampler.lotteries(profile)),
      draw: draw && ((profile, chance) => checked(profile, draw(profile, chance))),
    },
  };
}
