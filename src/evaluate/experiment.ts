import type { TemplateModel } from "../math/bounds.js";
import type { Distribution, Model } from "../online/agents.js";
import type { OnlineAlgorithm } from "../online/arrivals.js";
import { template, type Draw } from "../online/templates.js";
import { drawFrom } from "../samplers/sampler.js";
import type { Market, Setting } from "../samplers/setting.js";
import type { Certifier } from "../systems/certifier.js";
import { perProfile } from "./cache.js";

/** An online algorithm facing agents who arrive by one model. */
export interface Experiment {
  readonly market: Market;
  readonly model: Model;
  /** The distribution of each arrival, which in `iid` is already the mixture. */
  readonly distributions: readonly Distribution[];
  readonly algorithm: OnlineAlgorithm;
}

export type Template = (certifier: Certifier, draw: Draw) => OnlineAlgorithm;

/** A setting that may bring templates of its own, in place of Algorithms 1 to 3. */
export interface TemplateSetting extends Setting {
  readonly templates?: Partial<Record<TemplateModel, Template>>;
}

export function drawOf({ sampler }: Setting, arithmetic: "exact" | "rounded"): Draw {
  const { draw } = sampler;
  if (draw) return (profile, agent, chance) => draw(profile, chance).get(agent)?.[0]?.certificate;
  const lotteries = perProfile((profile) =>
    arithmetic === "rounded" && sampler.approximate
      ? sampler.approximate(profile)
      : sampler.lotteries(profile),
  );
  return (profile, agent, chance) => drawFrom(lotteries(profile).get(agent), chance);
}

export function templateOf(
  setting: TemplateSetting,
  model: TemplateModel,
  arithmetic: "exact" | "rounded",
): OnlineAlgorithm {
  const draw = drawOf(setting, arithmetic);
  return (
    setting.templates?.[model]?.(setting.certifier, draw) ??
    template(model, setting.certifier, draw)
  );
}
