import type { Overrides } from "../families/instance.js";
import { Field } from "../input/field.js";
import { LIMITS } from "../input/limits.js";
import { LAWS } from "../laws/all.js";
import type { Check } from "../laws/check.js";
import type { Witness } from "../laws/evidence.js";
import type { InstanceJson } from "../laws/shrink.js";
import { TEMPLATE_MODELS, type TemplateModel } from "../math/bounds.js";
import { locating, parseJson } from "./json.js";
import type { Source } from "./text.js";

const VERSION = 1;

/** All that it takes to see a failure again. A seed alone would not outlast a change of generator. */
export interface Counterexample extends Overrides {
  readonly version: number;
  readonly law: string;
  readonly model?: TemplateModel;
  readonly seed: string;
  readonly alpha: number;
  readonly witness: Witness;
  readonly instance: InstanceJson;
}

export function counterexampleOf(
  { law, model, failure }: Check,
  seed: string,
  { k, certifier }: Overrides,
): Counterexample | undefined {
  if (!failure) return undefined;
  const { alpha, witness, instance } = failure;
  return { version: VERSION, law, model, k, certifier, seed, alpha, witness, instance };
}

export function readCounterexample(source: Source): Counterexample {
  const root = new Field(parseJson(source));
  return locating(source, () => {
    root.version("counterexample", VERSION);
    if (!root.get("law").isPresent) root.fail("this is not a counterexample that verify saved");
    const { law, model, k, certifier, seed, alpha, witness, instance } = root.fields(
      ...([
        "version",
        "law",
        "model",
        "k",
        "certifier",
        "seed",
        "alpha",
        "witness",
        "instance",
      ] as const),
    );
    const id = law.oneOf(LAWS.map((known) => known.id));
    const error = alpha.number().toNumber();
    if (!(error > 0 && error < 1)) alpha.fail("expected a number between 0 and 1");
    return {
      version: VERSION,
      law: id,
      model: id.startsWith("template.") ? model.oneOf(TEMPLATE_MODELS) : undefined,
      k: k.isPresent ? k.integer(1, LIMITS.k) : undefined,
      certifier: certifier.isPresent ? certifier.text() : undefined,
      seed: seed.text(),
      alpha: error,
      witness: witness.value as Witness,
      instance: instance.value as InstanceJson,
    };
  });
}
