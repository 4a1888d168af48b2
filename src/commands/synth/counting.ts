import { greedy, type ElementSet, type System } from "../../domain/core/system.js";
import { Fraction } from "../../math/fraction.js";
import { largest, range } from "../../math/lists.js";
import type { Column } from "../../solvers/linear-program.js";

// docs/least-k.md has the argument. Any mixture and any shares give a valid bound, so doubles may
// choose them, and only `boundFrom` must be exact.

const SETS_PER_ELEMENT = 20;
const GRID = 1e12;

/** Independent sets with equal chances: how many there are, and how many hold each element. */
export interface Mixture {
  readonly sets: number;
  readonly holding: readonly number[];
}

/** The weight that one ordering of a dependent set gets in the count. */
export interface Share {
  readonly order: ElementSet;
  readonly share: number;
}

/** Each set takes the elements that have been used least, which evens out their chances. */
export function evenMixture(system: System, elements: ElementSet): Mixture {
  const holding = system.elements.map(() => 0);
  let sets = 0;
  const isEven = (): boolean => elements.every((e) => holding[e] === holding[elements[0]!]);
  const rank = system.isMatroid ? greedy(system, elements).length : Infinity;
  do {
    const leastUsed = elements.toSorted((a, b) => holding[a]! - holding[b]!);
    for (const element of greedy(system, leastUsed, [], rank)) holding[element]!++;
  } while (++sets < SETS_PER_ELEMENT * elements.length && !isEven());
  return { sets, holding };
}

/**
 * With load(e, f) the shares of the orderings in which e comes before f, and u(f) the greatest
 * load(e, f)/x(e), every k-directed certifier has k Σu ≥ Σ shares + Σ u(f) x(f).
 */
export function boundFrom({ sets, holding }: Mixture, shares: readonly Share[]): Fraction {
  const top = largest(
    shares.map(({ share }) => share),
    0,
  );
  const loads = holding.map(() => new Map<number, bigint>());
  let sum = 0n;
  for (const { order, share } of shares) {
    if (!(share > 0) || order.some((element) => holding[element] === 0)) continue;
    const whole = BigInt(Math.round((share / top) * GRID));
    sum += whole;
    for (const [place, later] of order.entries())
      for (const earlier of order.slice(0, place))
        loads[later]!.set(earlier, (loads[later]!.get(earlier) ?? 0n) + whole);
  }
  if (sum === 0n) return Fraction.ZERO;
  const x = holding.map((count) => Fraction.of(count, sets));
  const u = loads.map((own) =>
    [...own].reduce((most, [e, load]) => most.max(Fraction.of(load).over(x[e]!)), Fraction.ZERO),
  );
  const ownBlocks = Fraction.sum(u.map((price, f) => price.times(x[f]!)));
  return Fraction.of(sum).plus(ownBlocks).over(Fraction.sum(u));
}

/** The LP whose optimum gives the best shares for these orderings. Their columns come first. */
export function sharesProgram(
  { sets, holding }: Mixture,
  orders: readonly ElementSet[],
): { limits: bigint[]; columns: Column<bigint>[]; objectives: bigint[][] } {
  const n = holding.length;
  const shareColumns = orders.map((order) => {
    const rows = order.flatMap((later, place) => order.slice(0, place).map((e) => e * n + later));
    return { rows, coefficients: rows.map(() => 1n) };
  });
  // A share is counted in units of 1/sets, which keeps every entry whole.
  const priceColumns = range(n).map((f) => {
    const others = range(n).filter((e) => e !== f && holding[e]! > 0);
    return {
      rows: [...others.map((e) => e * n + f), n * n],
      coefficients: [...others.map((e) => -BigInt(holding[e]!)), BigInt(sets)],
    };
  });
  return {
    limits: range(n * n + 1).map((row) => (row === n * n ? BigInt(sets) : 0n)),
    columns: [...shareColumns, ...priceColumns],
    objectives: [[...orders.map(() => 1n), ...holding.map(BigInt)]],
  };
}
