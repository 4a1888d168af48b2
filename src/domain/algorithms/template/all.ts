import type { Interval } from "../../../math/interval.js";
import { namesOf } from "../../../math/lists.js";
import type { Model } from "../../models/all.js";
import { iidTemplate } from "./iid.js";
import { prophetSecretaryTemplate } from "./prophet-secretary.js";
import { secretaryTemplate } from "./secretary.js";
import type { Template } from "./template.js";

const TEMPLATES = [iidTemplate, prophetSecretaryTemplate, secretaryTemplate] as const;

export const TEMPLATE_MODELS = namesOf(TEMPLATES);
export type TemplateModel = (typeof TEMPLATE_MODELS)[number];

export const MODELS_WITH_A_TEMPLATE = TEMPLATES.flatMap(({ name, alsoIn = [] }) => [
  name,
  ...alsoIn,
]);

/** The template for a model that has one. */
export function templateIn(model: Model): Template {
  return TEMPLATES.find(({ name, alsoIn }) => name === model || alsoIn?.includes(model))!;
}

export function theoremBound(model: Model, k: number): Interval {
  return templateIn(model).theoremBound(k);
}

export function finiteBound(model: Model, k: number, m: number): Interval {
  return templateIn(model).finiteBound(k, m);
}
