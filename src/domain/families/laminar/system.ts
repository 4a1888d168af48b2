import { addGreedily, type ElementSet, type System } from "../../core/system.js";
import type { GrowingSet } from "../../../solvers/growing-set.js";

/** At most `capacity` elements from each of some sets, any two of which are nested or disjoint. */
export interface LaminarMatroid extends System {
  /** From the largest down, so that a set comes after those that hold it. */
  readonly sets: readonly { readonly elements: ElementSet; readonly capacity: number }[];
  /** For each element, the places in `sets` of those that hold it, from the largest down. */
  readonly chains: readonly (readonly number[])[];
}

export function laminarMatroid(
  elements: readonly string[],
  sets: LaminarMatroid["sets"],
  chains: LaminarMatroid["chains"],
): LaminarMatroid {
  const grower = (): GrowingSet => {
    const counts = new Map<number, number>();
    const taken = new Set<number>();
    return {
      fits: (element) =>
        !taken.has(element) &&
        chains[element]!.every((set) => (counts.get(set) ?? 0) < sets[set]!.capacity),
      add(element) {
        for (const set of chains[element]!) counts.set(set, (counts.get(set) ?? 0) + 1);
        taken.add(element);
      },
    };
  };
  return {
    elements,
    sets,
    chains,
    isMatroid: true,
    isIndependent: (set) => addGreedily(grower(), set).length === set.length,
    grower,
    exchanges(independent) {
      const members = new Map<number, number[]>();
      for (const element of independent) {
        for (const set of chains[element]!) {
          if (!members.has(set)) members.set(set, []);
          members.get(set)!.push(element);
        }
      }
      // An element closes its circuit in the smallest full set that holds it.
      return (element) => {
        const full = chains[element]!.findLast(
          (set) => (members.get(set)?.length ?? 0) === sets[set]!.capacity,
        );
        return full === undefined ? undefined : (members.get(full) ?? []);
      };
    },
  };
}
