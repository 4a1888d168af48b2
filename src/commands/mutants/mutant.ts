import type { TemplateSetting } from "../../domain/algorithms/template/template.js";
import { FAMILIES } from "../../domain/families/built-in.js";
import type { Family } from "../../domain/families/family.js";
import {
  buildInstance,
  type Builder,
  type Instance,
  type Overrides,
} from "../../domain/families/instance.js";
import type { System } from "../../domain/core/system.js";

/** A plausible mistake. It names no law and no instance: finding those is the tool's job. */
export interface Mutant {
  readonly name: string;
  readonly mistake: string;
  readonly family: Family;
  readonly build: Builder;
}

/** The parts that go wrong, given the right instance. `Own` is the family's type of system. */
export type Mutation<Own extends System = System> = (
  right: Instance & { readonly system: Own },
) => Partial<TemplateSetting>;

export function mutant<Own extends System = System>(
  family: string,
  name: string,
  mistake: string,
  mutate: Mutation<Own>,
  overrides?: Overrides,
): Mutant {
  return {
    name: `${family}/${name}`,
    mistake,
    family: FAMILIES.find((known) => known.name === family)!,
    build(json) {
      const right = buildInstance(json, overrides) as Instance & { readonly system: Own };
      return { ...right, ...mutate(right) };
    },
  };
}
