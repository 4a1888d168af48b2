import { InputError } from "../../input/errors.js";
import { Field } from "../../input/field.js";
import { parseFormula } from "../../input/formula.js";
import { MODELS, modelsWhere } from "../models/all.js";
import { OBJECTIVES } from "../objectives/all.js";
import { definitionBehind, type AlgorithmDefinition } from "./algorithm.js";
import type { Algorithm, AlgorithmDeclaration, AlgorithmSetting } from "./api.js";
import { withHiddenWeights } from "./hidden-weights.js";

/** Gives an algorithm its types, and checks what it declares. Export the result as the file's default. */
export function defineAlgorithm(algorithm: Algorithm): Algorithm;
export function defineAlgorithm(declaration: AlgorithmDeclaration): Algorithm;
export function defineAlgorithm(given: Algorithm | AlgorithmDeclaration): Algorithm {
  if (typeof given === "function") return given;
  const definition = readDeclaration(given);
  definitionBehind.set(definition.start!, definition);
  return definition.start!;
}

/** What is known of a function or a declaration that the user gave as an algorithm. */
export function definitionFor(given: unknown): AlgorithmDefinition {
  const known = definitionBehind.get(given as object);
  if (known) return known;
  if (typeof given === "object" && given && "start" in given)
    return readDeclaration(given as AlgorithmDeclaration);
  return { name: "", models: MODELS, start: given as Algorithm };
}

function readDeclaration(declaration: AlgorithmDeclaration): AlgorithmDefinition {
  const root = new Field({ algorithm: declaration }).get("algorithm");
  const { name, source, models, setting, guarantee, parameters, ordinal, start } = root.fields(
    "name",
    "source",
    "models",
    "setting",
    "guarantee",
    "parameters",
    "ordinal",
    "start",
  );
  if (typeof start.value !== "function") start.fail("expected a function");
  if (ordinal.isPresent && typeof ordinal.value !== "boolean")
    ordinal.fail("expected true or false");
  const hidesWeights = ordinal.value === true;
  // A sample or a distribution would give the weights away.
  const allowed = hidesWeights ? modelsWhere(({ isBlind }) => isBlind === true) : MODELS;
  const rule: Algorithm = (context) => declaration.start(context);
  const shown = hidesWeights ? withHiddenWeights(rule) : rule;
  const defaults = Object.fromEntries(
    (parameters.isPresent ? parameters.entries() : []).map(([key, value]) => [
      key,
      value.number().toNumber(),
    ]),
  );
  const claim = guarantee.isPresent ? guaranteeIn(guarantee) : undefined;
  const withValues = (values: Readonly<Record<string, number>>): AlgorithmDefinition => ({
    name: name.isPresent ? name.text() : "",
    source: source.isPresent ? source.text() : undefined,
    models: models.isPresent ? models.list().map((model) => model.oneOf(allowed)) : allowed,
    hidesWeights,
    setting: setting.isPresent ? settingIn(setting) : undefined,
    guarantee: Object.keys(values).every((key) => values[key] === defaults[key])
      ? claim
      : undefined,
    parameters: Object.keys(defaults),
    withParameters(given) {
      const numbers = Object.entries(given).map(([key, value]) => [key, value.toNumber()]);
      return withValues({ ...defaults, ...Object.fromEntries(numbers) });
    },
    start: (context) => shown(Object.freeze({ ...context, parameters: Object.freeze(values) })),
  });
  return withValues(defaults);
}

function guaranteeIn(field: Field): AlgorithmDefinition["guarantee"] {
  const { ratio, objective } = field.fields("ratio", "objective");
  const claimed = objective.isPresent ? objective.oneOf(OBJECTIVES) : undefined;
  const text = typeof ratio.value === "number" ? String(ratio.value) : ratio.text();
  try {
    const formula = parseFormula(text);
    return (_, { k, m }) => ({ theorem: formula({ k, m }), objective: claimed });
  } catch (error) {
    if (error instanceof InputError) ratio.fail(error.message);
    throw error;
  }
}

function settingIn(field: Field): AlgorithmSetting {
  const { families, ...switches } = field.fields(
    "families",
    "matroid",
    "oneItem",
    "singleMinded",
    "onePerElement",
    "everyElementWanted",
  );
  for (const one of Object.values(switches))
    if (one.isPresent && typeof one.value !== "boolean") one.fail("expected true or false");
  if (families.isPresent) families.names();
  return field.value as AlgorithmSetting;
}
