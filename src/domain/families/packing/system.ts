import { total } from "../../../math/lists.js";
import { directedCertifier, pieceBlocking, type Certifier } from "../../core/certifier.js";
import type { ElementSet } from "../../core/system.js";
import { transversalMatroid, type TransversalMatroid } from "../transversal/system.js";

/** How disjoint copies of the graphs of a family ℋ can cover the vertices of one graph. */
export interface Packing {
  /** h, the most vertices in a copy. */
  readonly largestCopy: number;
  /** For each vertex, its slots in a transversal matroid with the same independent sets. */
  readonly slots: readonly (readonly number[])[];
  /** Whether the graph holds a copy on these vertices, in this order. */
  isCopy(vertices: readonly number[]): boolean;
  /** Fixed disjoint copies that cover these vertices, each as its vertices, if any do. */
  cover(vertices: readonly number[]): (readonly number[])[] | undefined;
}

/** The sets of terminals that disjoint copies can cover. With ℋ = {K₂}, it is a matching matroid. */
export interface PackingMatroid extends TransversalMatroid {
  readonly largestCopy: number;
  /** For an independent set, the copy that covers each element. */
  copiesFor(set: ElementSet): Map<number, readonly number[]>;
}

export function packingMatroid(
  elements: readonly string[],
  terminals: readonly number[],
  packing: Packing,
): PackingMatroid {
  const verticesOf = (set: ElementSet): number[] => set.map((element) => terminals[element]!);
  return {
    ...transversalMatroid(
      elements,
      terminals.map((vertex) => packing.slots[vertex]!),
    ),
    largestCopy: packing.largestCopy,
    // The oracle builds the copies, so that the laws test the slots instead of assuming them.
    isIndependent: (set) => isCovered(packing, verticesOf(set)),
    copiesFor(set) {
      const copyAt = new Map(
        packing.cover(verticesOf(set))!.flatMap((copy) => copy.map((vertex) => [vertex, copy])),
      );
      return new Map(set.map((element) => [element, copyAt.get(terminals[element]!)!]));
    },
  };
}

function isCovered(packing: Packing, vertices: readonly number[]): boolean {
  const copies = packing.cover(vertices);
  if (!copies) return false;
  const covered = new Set<number>();
  for (const copy of copies) for (const vertex of copy) covered.add(vertex);
  const areDisjoint = covered.size === total(copies.map(({ length }) => length));
  const isWhole = vertices.every((vertex) => covered.has(vertex));
  if (areDisjoint && isWhole && copies.every((copy) => packing.isCopy(copy))) return true;
  throw new Error(`The cover of the vertices ${vertices.join()} is not a packing`);
}

/** Certificates block where their copies meet. A copy meets at most h others, of h elements each. */
export function coveringCertifier(system: PackingMatroid, name: string): Certifier {
  return directedCertifier(system, {
    name,
    k: system.largestCopy ** 2,
    ...pieceBlocking((set) => system.copiesFor(set)),
  });
}
