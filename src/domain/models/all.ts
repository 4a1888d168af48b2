import { namesOf } from "../../math/lists.js";
import { iidMixture, type Distribution } from "../core/agents.js";
import { iid } from "./iid.js";
import { listedOrder, type ModelDefinition } from "./model.js";
import { orderOblivious } from "./order-oblivious.js";
import { prophetSecretary } from "./prophet-secretary.js";
import { prophet } from "./prophet.js";
import { secretary } from "./secretary.js";
import { singleSampleProphetSecretary } from "./single-sample-prophet-secretary.js";
import { singleSampleProphet } from "./single-sample-prophet.js";

const DEFINITIONS = [
  iid,
  prophetSecretary,
  secretary,
  prophet,
  singleSampleProphetSecretary,
  singleSampleProphet,
  orderOblivious,
] as const;

export const MODELS = namesOf(DEFINITIONS);
export type Model = (typeof MODELS)[number];

const BY_NAME = new Map<Model, ModelDefinition>(DEFINITIONS.map((model) => [model.name, model]));

export function definitionOf(model: Model): ModelDefinition {
  return BY_NAME.get(model)!;
}

export function modelsWhere(test: (model: ModelDefinition) => boolean): Model[] {
  return DEFINITIONS.filter(test).map(({ name }) => name);
}

export function isIid(model: Model | undefined): boolean {
  return model !== undefined && definitionOf(model).isIid === true;
}

/** Whether the order of arrival is the adversary's to choose. */
export function hasListedOrder(model: Model): boolean {
  return definitionOf(model).arrange === listedOrder && !isIid(model);
}

/** The distribution of each arrival. */
export function distributionsIn(
  model: Model,
  agents: readonly Distribution[],
): readonly Distribution[] {
  return isIid(model) ? iidMixture(agents) : agents;
}
