import { matchableSet, matchAll } from "../../../solvers/bipartite.js";
import { directedCertifier, pieceBlocking, type Certifier } from "../../core/certifier.js";
import type { System } from "../../core/system.js";

/** The sets of elements that can be matched to distinct slots. */
export interface TransversalMatroid extends System {
  /** Each element's slots. */
  readonly neighbors: readonly (readonly number[])[];
}

export function transversalMatroid(
  elements: readonly string[],
  neighbors: readonly (readonly number[])[],
): TransversalMatroid {
  return {
    elements,
    neighbors,
    isMatroid: true,
    isIndependent: (set) => matchAll(neighbors, set) !== undefined,
    grower: () => matchableSet(neighbors),
    exchanges(set) {
      const matching = matchAll(neighbors, set)!;
      return (element) => matching.rivalsOf(element);
    },
  };
}

/**
 * Each independent set has a fixed matching, and certificates block where their edges meet: in the
 * element or in the slot. A matching has one edge at each, so it is 2-directed.
 */
export function transversalCertifier(system: TransversalMatroid, name = "transversal"): Certifier {
  return directedCertifier(system, {
    name,
    k: 2,
    ...pieceBlocking((set) => {
      const matching = matchAll(system.neighbors, set);
      return new Map(set.map((element) => [element, [-1 - element, matching!.slotOf(element)!]]));
    }),
  });
}
