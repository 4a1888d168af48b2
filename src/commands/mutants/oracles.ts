import { Fraction } from "../../math/fraction.js";
import { ascending } from "../../math/lists.js";
import type { GraphicMatroid } from "../../domain/families/graphic/system.js";
import type { ElementSet, System } from "../../domain/core/system.js";
import type { TransversalMatroid } from "../../domain/families/transversal/system.js";
import type { UniformMatroid } from "../../domain/families/uniform/system.js";
import { mutant, type Mutant, type Mutation } from "./mutant.js";

function withOracle<Own extends System>(
  test: (system: Own, set: ElementSet) => boolean,
): Mutation<Own> {
  return ({ system }) => ({
    system: {
      ...system,
      exchanges: undefined,
      grower: undefined,
      isIndependent: (set) => test(system, set),
    },
  });
}

function unionSize(lists: readonly (readonly number[])[], set: ElementSet): number {
  return new Set(set.flatMap((element) => lists[element]!)).size;
}

export const ORACLE_MUTANTS: readonly Mutant[] = [
  mutant(
    "uniform",
    "bases-only",
    "The oracle accepts only the empty set and the bases.",
    withOracle<UniformMatroid>(({ rank }, { length }) => length === 0 || length === rank),
  ),
  mutant(
    "graphic",
    "counts-vertices",
    "Any set with fewer edges than vertices counts as a forest.",
    withOracle<GraphicMatroid>(
      ({ ends }, set) => set.length === 0 || set.length < unionSize(ends, set),
    ),
  ),
  mutant(
    "transversal",
    "hall-once",
    "Hall's condition is tested on the whole set alone.",
    withOracle<TransversalMatroid>(({ neighbors }, set) => set.length <= unionSize(neighbors, set)),
  ),
  mutant(
    "transversal",
    "no-augmenting",
    "Each element takes its first free slot, and never moves.",
    withOracle<TransversalMatroid>(({ neighbors }, set) => {
      const taken = new Set<number>();
      return ascending(set).every((element) => {
        const slot = neighbors[element]!.find((own) => !taken.has(own));
        return slot !== undefined && taken.add(slot);
      });
    }),
  ),
  mutant(
    "hypergraph",
    "claims-matroid",
    "The matchings of a hypergraph are taken for a matroid.",
    ({ system }) => ({ system: { ...system, isMatroid: true } }),
  ),
  mutant(
    "hypergraph",
    "lp-whole-weights",
    "The LP's value is rounded down, as if all weights were whole numbers.",
    ({ relaxation }) => ({
      relaxation: {
        ...relaxation!,
        value(profile) {
          const { numerator, denominator } = relaxation!.value(profile);
          return Fraction.of(numerator / denominator);
        },
      },
    }),
  ),
];
