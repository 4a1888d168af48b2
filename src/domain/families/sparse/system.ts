import { ascending, largest } from "../../../math/lists.js";
import { matchAll } from "../../../solvers/bipartite.js";
import { areIndependent, type Vector } from "../../../solvers/elimination.js";
import { linearExchanges } from "../../../solvers/inverse-basis.js";
import { directedCertifier, tokenBlocking, type Certifier } from "../../core/certifier.js";
import type { System } from "../../core/system.js";

/** A matroid in which each element is spanned by a few members of a frame: its support. */
export interface FramedMatroid extends System {
  readonly supports: readonly (readonly number[])[];
}

/** The linearly independent sets of columns. The frame is the unit vectors. */
export function sparseMatroid(
  elements: readonly string[],
  columns: readonly Vector[],
  modulus: bigint | undefined,
): FramedMatroid {
  return {
    elements,
    supports: columns.map((column) => ascending(column.keys())),
    isMatroid: true,
    rankAtMost: new Set(columns.flatMap((column) => [...column.keys()])).size,
    isIndependent: (set) =>
      areIndependent(
        set.map((element) => columns[element]!),
        modulus,
      ),
    exchanges: linearExchanges(columns, modulus),
  };
}

/**
 * By Hall's theorem, an independent set can give its elements distinct members of their supports.
 * In a certification no later element uses an earlier one's member, so the elements are triangular.
 */
export function supportCertifier(system: FramedMatroid, name: string): Certifier {
  const { supports } = system;
  return directedCertifier(system, {
    name,
    k: largest(
      supports.map(({ length }) => length),
      1,
    ),
    ...tokenBlocking(supports, (set) => {
      const matching = matchAll(supports, set);
      return new Map(set.map((element) => [element, matching!.slotOf(element)!]));
    }),
  });
}
