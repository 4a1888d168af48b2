import { createHash } from "node:crypto";
import * as fc from "fast-check";
import { perProfile } from "../../domain/core/cache.js";
import { FAMILIES } from "../../domain/families/built-in.js";
import type { Builder, Instance, InstanceJson, Overrides } from "../../domain/families/instance.js";
import type { JsonObject } from "../../input/field.js";
import { instancesOf } from "../../laws/instances.js";
import type { TemplateModel } from "../../domain/algorithms/template/all.js";
import { Fraction } from "../../math/fraction.js";
import { crowdedInstances } from "./statements/crowded.js";

export interface Fixture {
  readonly json: InstanceJson;
  readonly instance: Instance;
  readonly build: Builder;
}

interface FixtureSettings {
  /** `buildInstance`, or a test's broken stand-in for it. */
  readonly build: (json: JsonObject, overrides?: Overrides) => Instance;
  readonly seed: string;
  readonly alpha: number;
  /** Generated instances for each family and model. */
  readonly cases: number;
}

const HALF = Fraction.of(1, 2);

/** The instances of one run. Statements share them, and so share the sampler's solves. */
export class Fixtures {
  readonly build: Builder;
  readonly seed: string;
  readonly alpha: number;
  readonly #settings: FixtureSettings;
  readonly #known = new Map<string, readonly Fixture[]>();

  constructor(settings: FixtureSettings) {
    this.#settings = settings;
    this.build = this.builderWith({});
    this.seed = settings.seed;
    this.alpha = settings.alpha;
  }

  builderWith(overrides: Overrides): Builder {
    return (json) => withCachedSampler(this.#settings.build(json, overrides));
  }

  /** Instances of every family with its own sampler: those built to be tight, then generated ones. */
  cases(model: TemplateModel, keep: (instance: Instance) => boolean = () => true): Fixture[] {
    const all = [...this.crowded(model), ...this.#generated(model)];
    return all.filter(({ instance }) => keep(instance));
  }

  /** The instances that are built to meet the bounds. */
  crowded(model: TemplateModel): readonly Fixture[] {
    return this.#cached(`crowded ${model}`, this.build, () => crowdedInstances(model));
  }

  #generated(model: TemplateModel): Fixture[] {
    const kind = model === "iid" ? model : undefined;
    return FAMILIES.flatMap((family) => {
      const label = `${family.name} ${kind ?? "random order"}`;
      const seed = createHash("sha256").update(`${this.seed},${label}`).digest().readInt32LE();
      const settings = { seed, numRuns: this.#settings.cases, unbiased: true };
      return this.#cached(label, this.build, () =>
        fc.sample(instancesOf(family, this.build, kind), settings),
      );
    });
  }

  /** Section 4 speaks of any γ, but the paper's samplers all have γ = 1, so some get γ = 1/2. */
  casesWithAnyGamma(model: TemplateModel): Fixture[] {
    const whole = this.cases(model);
    const halved = this.#cached(
      `halved ${model}`,
      (json) => withCachedSampler(withHalfGamma(this.build(json))),
      () => whole.filter((_, i) => i % 8 === 0).map(({ json }) => json),
    );
    return [...whole, ...halved];
  }

  caseOf(json: InstanceJson, build = this.build): Fixture {
    return { json, instance: build(json), build };
  }

  #cached(label: string, build: Builder, jsons: () => InstanceJson[]): readonly Fixture[] {
    const cases = this.#known.get(label) ?? jsons().map((json) => this.caseOf(json, build));
    this.#known.set(label, cases);
    return cases;
  }
}

function withCachedSampler(instance: Instance): Instance {
  const { sampler } = instance;
  const lotteries = perProfile((profile) => sampler.lotteries(profile));
  return { ...instance, sampler: { gamma: sampler.gamma, lotteries } };
}

/** Withholding each certificate half of the time makes a (γ/2, k)-sampler. */
function withHalfGamma(instance: Instance): Instance {
  const { sampler } = instance;
  return {
    ...instance,
    sampler: {
      gamma: sampler.gamma.times(HALF),
      lotteries: (profile) =>
        new Map(
          [...sampler.lotteries(profile)].map(([agent, lottery]) => [
            agent,
            lottery.map(({ certificate, p }) => ({ certificate, p: p.times(HALF) })),
          ]),
        ),
    },
  };
}
