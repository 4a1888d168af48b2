import { definitionBehind } from "../domain/algorithms/algorithm.js";
import type { Algorithm, Probability, Randomness } from "../domain/algorithms/api.js";
import { templateAlgorithm, templateOf } from "../domain/algorithms/template/algorithm.js";
import { iidTemplate as algorithm1 } from "../domain/algorithms/template/iid.js";
import { prophetSecretaryTemplate as algorithm2 } from "../domain/algorithms/template/prophet-secretary.js";
import { secretaryTemplate as algorithm3 } from "../domain/algorithms/template/secretary.js";
import type { Template } from "../domain/algorithms/template/template.js";
import type { Weights } from "../domain/core/profile.js";
import type { Setting } from "../domain/core/setting.js";
import type { System } from "../domain/core/system.js";
import { memberOf } from "../domain/families/family.js";
import { settingOf } from "../domain/families/instance.js";
import { InputError } from "../input/errors.js";
import { Field } from "../input/field.js";
import type { Chance } from "../math/chance.js";
import { Fraction } from "../math/fraction.js";
import { perObject } from "../math/lists.js";
import { settingBehind } from "../plugins/algorithm.js";
import type { CertifierDefinition, SamplerDefinition } from "../plugins/api.js";
import { unhosted } from "../plugins/calls.js";
import { withParts } from "../plugins/parts.js";
import { showValue, toFraction } from "../plugins/values.js";
import { readBidWeights } from "./bids.js";

/** As in a plug-in. A part that is absent is the one that the run has anyway. */
export interface TemplateParts<S extends System = System> {
  certifier?(system: S): CertifierDefinition;
  sampler?(system: S): SamplerDefinition;
}

/** Algorithm 1. */
export function iidTemplate<S extends System>(parts: TemplateParts<S> = {}): Algorithm {
  return asAlgorithm(algorithm1, parts);
}

/** Algorithm 2. */
export function prophetSecretaryTemplate<S extends System>(
  parts: TemplateParts<S> = {},
): Algorithm {
  return asAlgorithm(algorithm2, parts);
}

/** Algorithm 3. It only watches the first Bin(m, p) arrivals. The default for `p` is the paper's p_k. */
export function secretaryTemplate<S extends System>(
  parts: TemplateParts<S> & { readonly p?: Probability } = {},
): Algorithm {
  if (parts.p === undefined) return asAlgorithm(algorithm3, parts);
  const p = toFraction(parts.p);
  if (!p || p.compare(Fraction.ONE) > 0)
    throw new InputError(`p: ${showValue(parts.p)} is not a probability`);
  return asAlgorithm(algorithm3, parts, p);
}

function asAlgorithm(template: Template, parts: TemplateParts<never>, p?: Fraction): Algorithm {
  // `family` lets a whole plug-in be passed.
  const keys = ["certifier", "sampler", "family", ...(template === algorithm3 ? ["p"] : [])];
  const unknown = Object.keys(parts).find((key) => !keys.includes(key));
  if (unknown !== undefined) throw new InputError(`${template.title} has no parameter ${unknown}`);
  const hasOwnParts = parts.certifier !== undefined || parts.sampler !== undefined;
  const ruleOn = perObject((system: System) => {
    const inForce = settingBehind.get(system) ?? settingOf(memberOf(system));
    const setting = hasOwnParts ? withOwnParts(inForce, parts) : inForce;
    return templateOf({ ...setting, p }, template.name);
  });
  const algorithm: Algorithm = ({ model, agents, system, random, sample }) => {
    const read = (weights: unknown): Weights => readBidWeights(system, new Field(weights));
    if (!sample && template !== algorithm3)
      throw new InputError(
        `${template.title} needs samples, which the model ${model} does not give`,
      );
    const answer = ruleOn(system)({
      model,
      agents,
      chance: chanceFrom(random),
      sample: sample && ((agent) => read(sample(agent))),
    });
    return ({ agent, weights }) => answer({ agent, weights: read(weights) });
  };
  // With the run's own parts it is the built-in template, whose dynamic program reaches further.
  if (!hasOwnParts)
    definitionBehind.set(algorithm, {
      ...templateAlgorithm(p),
      models: [template.name, ...(template.alsoIn ?? [])],
      whyNotIn: undefined,
    });
  return algorithm;
}

function withOwnParts(setting: Setting, parts: TemplateParts<never>): Setting {
  const given = parts as Record<string, unknown>;
  return settingOf(withParts(unhosted("the template"), given, setting, () => "the run's system"));
}

function chanceFrom(random: Randomness): Chance {
  return {
    below: (n) => random.below(n),
    pick: (probabilities) => random.pick(probabilities.map(String)),
  };
}
