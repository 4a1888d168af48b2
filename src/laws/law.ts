import type { SharedTrials } from "../evaluate/shared-trials.js";
import type { Instance } from "../domain/families/instance.js";
import type { TemplateModel } from "../domain/algorithms/template/all.js";
import type { Chance } from "../math/chance.js";
import type { Evidence } from "./evidence.js";
import type { Premise } from "./verdict.js";

/**
 * How much one instance is worth. `alone`: the one instance of a check, worth a long search.
 * `among-many`: one of many small ones. `large`: one of the ladder's, too large to check completely.
 * `glance`: one of the few that make the minimum for a pass, which even slow code must get through.
 */
export type Role = "alone" | "among-many" | "large" | "glance";

/** Whether an instance gets a short random search where others are checked completely. */
export function isSampled(role: Role): boolean {
  return role === "large" || role === "glance";
}

/**
 * Why a search, and not the generator, brought the instance. `climbing` needs only a quick measure.
 * In `shrinking`, a simulation is not worth its time.
 */
export type Search = "climbing" | "shrinking";

export interface Context {
  /** Where the law reports. */
  readonly evidence: Evidence;
  readonly chance: Chance;
  readonly seed: string;
  /** This check's share of the error of the whole run. */
  readonly alpha: number;
  /** Set for the templates' laws. An algorithm's laws are made for one model. */
  readonly model: TemplateModel | undefined;
  readonly role: Role;
  readonly search?: Search;
  /** Where other threads make the same check of the same instance. */
  readonly shared?: SharedTrials;
}

/** A statement about an instance, and the way to test it. */
export interface Law {
  readonly id: string;
  /** What it reads. A law about `models` is checked once in each. */
  readonly about: "system" | "agents" | "models";
  /** Whether the instance claims the statement at all. */
  readonly applies?: (instance: Instance) => boolean;
  /** The name of the quantity that it measures. */
  readonly measures?: "k" | "γ" | "ratio";
  /** The premise of other results that it tests. */
  readonly establishes?: Premise["id"];
  /** The premises that its own check takes for granted. */
  readonly restsOn?: readonly Premise["id"][];
  /** Its small and its large generated instances, as shares of `--cases`. The default is 1 and 1/8. */
  readonly shares?: { readonly small: number; readonly large: number };
  check(instance: Instance, context: Context): void;
}

/** How many random cases a search tries: all of `count` on an instance that stands alone. */
export function searchSize({ role }: Context, count: number): number {
  return role === "alone" ? count : Math.ceil(count / (role === "glance" ? 200 : 25));
}

export function lawLabel({ law, model }: { law: string; model?: string }): string {
  return model ? `${law} (${model})` : law;
}
