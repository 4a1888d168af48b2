import { lcm } from "../math/fraction.js";
import { powerModulo } from "../math/primes.js";
import { reduceEntries, type Vector } from "./elimination.js";
import type { Exchanges } from "./matroid-intersection.js";

/** Coordinates by position in a basis, as integers over `scale`. */
interface Coordinates {
  readonly entries: Vector;
  readonly scale: bigint;
}

/** A basis of the whole space. A position without a member still holds its row's unit vector. */
interface InverseBasis {
  readonly members: ReadonlyMap<number, number>;
  /** The coordinates of each unit vector that is no longer in the basis. */
  readonly inverse: ReadonlyMap<number, Coordinates>;
}

const MOST_PIVOTS_COMPARED = 32;
const UNIT_VECTORS: InverseBasis = { members: new Map(), inverse: new Map() };

/**
 * Fundamental circuits of a linear matroid. Callers ask about sets that differ in a few columns, so
 * the last basis is kept and pivoted, which is far quicker than eliminating anew.
 */
export function linearExchanges(
  columns: readonly Vector[],
  modulus: bigint | undefined,
): Exchanges {
  const inLowestTerms = (entries: Map<number, bigint>, scale: bigint): Coordinates => {
    if (modulus && scale !== 1n) {
      const inverse = powerModulo(scale, modulus - 2n, modulus);
      for (const [position, value] of entries) entries.set(position, value * inverse);
    }
    const divisor = reduceEntries(entries, scale, modulus);
    return { entries, scale: modulus ? 1n : scale / divisor };
  };

  const coordinates = ({ inverse }: InverseBasis, element: number): Coordinates => {
    const terms = [...columns[element]!].map(([row, value]) => ({
      value,
      ...(inverse.get(row) ?? unitVector(row)),
    }));
    const scale = terms.reduce((common, term) => lcm(common, term.scale), 1n);
    const sum = new Map<number, bigint>();
    for (const term of terms) addMultiple(sum, term.entries, term.value * (scale / term.scale));
    return inLowestTerms(sum, scale);
  };

  const pivotIn = (
    basis: InverseBasis,
    element: number,
    kept: ReadonlySet<number>,
  ): InverseBasis => {
    const entering = coordinates(basis, element);
    const open = [...entering.entries.keys()].filter(
      (at) => !kept.has(basis.members.get(at) ?? -1),
    );
    const position = sparsestPivot(open.slice(0, MOST_PIVOTS_COMPARED), basis);
    const pivot = entering.entries.get(position)!;
    const inverse = new Map(basis.inverse);
    if (!inverse.has(position)) inverse.set(position, unitVector(position));
    for (const [row, { entries, scale }] of inverse) {
      const amount = entries.get(position);
      if (amount === undefined) continue;
      const next = new Map<number, bigint>();
      addMultiple(next, entries, pivot);
      addMultiple(next, entering.entries, -amount);
      inverse.set(row, inLowestTerms(next.set(position, amount * entering.scale), scale * pivot));
    }
    return { members: new Map(basis.members).set(position, element), inverse };
  };

  let last = UNIT_VECTORS;
  return (set) => {
    const kept = new Set(set);
    const present = new Set([...last.members.values()].filter((member) => kept.has(member)));
    // Members left over from other sets only make the inverse denser.
    const isNear = 2 * present.size >= last.members.size;
    const missing = isNear ? set.filter((element) => !present.has(element)) : set;
    let basis = isNear ? last : UNIT_VECTORS;
    for (const element of missing) basis = pivotIn(basis, element, kept);
    last = basis;
    return (element) => {
      const used = [...coordinates(basis, element).entries.keys()].map(
        (at) => basis.members.get(at) ?? -1,
      );
      return used.every((member) => kept.has(member)) ? used : undefined;
    };
  };
}

/** The pivot that changes the fewest rows of the inverse, which keeps it sparse. */
function sparsestPivot(positions: readonly number[], { inverse }: InverseBasis): number {
  const uses = positions.map((position) => {
    let count = 0;
    for (const { entries } of inverse.values()) if (entries.has(position)) count++;
    return count;
  });
  return positions[uses.indexOf(Math.min(...uses))]!;
}

function unitVector(row: number): Coordinates {
  return { entries: new Map([[row, 1n]]), scale: 1n };
}

function addMultiple(sum: Map<number, bigint>, vector: Vector, factor: bigint): void {
  for (const [position, value] of vector)
    sum.set(position, (sum.get(position) ?? 0n) + value * factor);
}
