import type { Instance } from "../families/instance.js";
import type { TemplateModel } from "../math/bounds.js";
import type { Chance } from "../math/chance.js";
import type { Evidence } from "./evidence.js";

export interface Context {
  /** Where the law reports. It outlives a check that the deadline cuts short. */
  readonly evidence: Evidence;
  readonly chance: Chance;
  readonly seed: string;
  /** This check's share of the error of the whole run. */
  readonly alpha: number;
  /** Set for the laws that are checked once for each model. */
  readonly model: TemplateModel | undefined;
  /**
   * `alone`: the one instance of a check, worth a long search. `among-many`: one of many generated
   * instances. `shrinking`: picked by a search, so only an exact refutation counts.
   */
  readonly role: "alone" | "among-many" | "shrinking";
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
  check(instance: Instance, context: Context): void;
}

/** How many random cases a search tries: all of `count` on an instance that stands alone. */
export function searchSize({ role }: Context, count: number): number {
  return role === "among-many" ? Math.ceil(count / 25) : count;
}
