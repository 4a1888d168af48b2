import { gcd } from "../math/fraction.js";
import { Heap } from "../math/heap.js";
import { range } from "../math/lists.js";

/** The nonzero entries by row. Integers stand for rationals, since scaling keeps independence. */
export type Vector = ReadonlyMap<number, bigint>;

/** The nonzero coefficients by unknown, and the right-hand sides under the keys of `sideKey`. */
export type Equation = Map<number, bigint>;

/** Rationals over one positive denominator. */
export interface ScaledValues {
  readonly numerators: readonly bigint[];
  readonly denominator: bigint;
}

interface Pivot {
  readonly equation: Equation;
  readonly unknown: number;
}

export function sideKey(side: number): number {
  return -1 - side;
}

/** Linear independence, over the rationals or modulo a prime. */
export function areIndependent(vectors: readonly Vector[], modulus: bigint | undefined): boolean {
  const equations = vectors.map((vector) => new Map(vector));
  return triangulate(equations, modulus) !== undefined;
}

/** Solves n equations in n unknowns for each right-hand side, or gives undefined if they are singular. */
export function solveEquations(equations: Equation[], sides: number): ScaledValues[] | undefined {
  const pivots = triangulate(equations, undefined)?.reverse();
  return pivots && range(sides).map((side) => substitute(pivots, side));
}

function substitute(pivots: readonly Pivot[], side: number): ScaledValues {
  let numerators = pivots.map(() => 0n);
  let denominator = 1n;
  for (const { equation, unknown } of pivots) {
    let rest = (equation.get(sideKey(side)) ?? 0n) * denominator;
    for (const [other, entry] of equation) if (other >= 0) rest -= numerators[other]! * entry;
    const own = equation.get(unknown)!;
    if (rest % own !== 0n) {
      const scale = (own < 0n ? -own : own) / gcd(rest, own);
      numerators = numerators.map((numerator) => numerator * scale);
      denominator *= scale;
      rest *= scale;
    }
    numerators[unknown] = rest / own;
  }
  return { numerators, denominator };
}

/** Gaussian elimination in place, in an order that keeps it sparse. Undefined on a dependence. */
function triangulate(equations: Equation[], modulus: bigint | undefined): Pivot[] | undefined {
  const holders = new Map<number, Set<Equation>>();
  for (const equation of equations) {
    for (const key of equation.keys()) {
      if (key >= 0) holders.set(key, (holders.get(key) ?? new Set<Equation>()).add(equation));
    }
  }
  const open = new Set(equations);
  const pivots: Pivot[] = [];
  // An unknown that only one equation holds costs no arithmetic, so those go first.
  const lone = [...holders.keys()].filter((unknown) => holders.get(unknown)!.size === 1);
  const close = (equation: Equation, unknown: number): void => {
    open.delete(equation);
    pivots.push({ equation, unknown });
    for (const key of equation.keys()) {
      const others = holders.get(key);
      if (others?.delete(equation) && others.size === 1) lone.push(key);
    }
  };
  for (const unknown of lone)
    for (const equation of holders.get(unknown)!) close(equation, unknown);

  const shortest = new Heap<{ equation: Equation; size: number }>((a, b) => a.size < b.size);
  for (const equation of open) shortest.push({ equation, size: equation.size });
  while (open.size > 0) {
    const { equation, size } = shortest.pop()!;
    if (!open.has(equation) || size !== equation.size) continue;
    const unknowns = [...equation.keys()].filter((key) => key >= 0);
    if (unknowns.length === 0) return undefined;
    const rarest = unknowns.reduce((a, b) => (holders.get(b)!.size < holders.get(a)!.size ? b : a));
    close(equation, rarest);
    for (const target of holders.get(rarest)!) {
      eliminate(target, { equation, unknown: rarest }, modulus);
      for (const key of unknowns) {
        if (target.has(key)) holders.get(key)!.add(target);
        else holders.get(key)!.delete(target);
      }
      shortest.push({ equation: target, size: target.size });
    }
  }
  return pivots;
}

function eliminate(target: Equation, pivot: Pivot, modulus: bigint | undefined): void {
  const { equation, unknown } = pivot;
  const common = gcd(equation.get(unknown)!, target.get(unknown)!);
  const scale = equation.get(unknown)! / common;
  const factor = target.get(unknown)! / common;
  if (scale !== 1n) for (const [key, value] of target) target.set(key, value * scale);
  for (const [key, value] of equation) target.set(key, (target.get(key) ?? 0n) - factor * value);
  reduceEntries(target, 0n, modulus);
}

/** Drops zeros, and reduces modulo the prime or divides by the gcd with `scale`. Gives the divisor. */
export function reduceEntries(
  entries: Equation,
  scale: bigint,
  modulus: bigint | undefined,
): bigint {
  let divisor = modulus ? 1n : scale;
  for (const [key, value] of entries) {
    const entry = modulus ? value % modulus : value;
    if (entry === 0n) entries.delete(key);
    else if (modulus) entries.set(key, entry);
    else if (divisor !== 1n) divisor = gcd(entry, divisor);
  }
  if (divisor !== 1n) for (const [key, value] of entries) entries.set(key, value / divisor);
  return divisor;
}
