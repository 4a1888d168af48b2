import { greedy, type ElementSet, type System } from "../../domain/core/system.js";
import { Fraction } from "../../math/fraction.js";
import { range, total } from "../../math/lists.js";
import { solveInDoubles } from "../../solvers/highs.js";
import { raiseByCounting, type Bounds } from "./bounds.js";
import { packCircuits } from "./circuit-packing.js";
import { boundFrom, evenMixture, sharesProgram, type Mixture } from "./counting.js";

const MOST = { rounds: 5, elementsForLp: 20, circuitsForLp: 2_000 };
/** An element whose count is below this share of the mean only weakens the bound. */
const LEAST_SHARE_OF_MEAN = 0.98;
/** The odds of the one large set in a mixture that favours it. */
const LARGE_SET_ODDS = 100;

/** Without loops, and for a matroid with one element of each parallel class. */
export function simpleElements(system: System): number[] {
  const kept: number[] = [];
  for (const element of system.elements.keys()) {
    const isCopy = (other: number): boolean => !system.isIndependent([other, element]);
    if (system.isIndependent([element]) && !(system.isMatroid && kept.some(isCopy)))
      kept.push(element);
  }
  return kept;
}

/** Raises the lower bound round by round, and lists no certificate. */
export function raiseByPacking(bounds: Bounds, system: System): void {
  let elements = simpleElements(system);
  for (let round = 0; round < MOST.rounds && elements.length > 1; round++) {
    const mixture = evenMixture(system, elements);
    const { shares, blocks } = packCircuits(system, elements, mixture);
    raiseByCounting(bounds, boundFrom(mixture, shares));
    const mean = total(elements.map((element) => blocks[element]!)) / elements.length;
    const dense = elements.filter((element) => blocks[element]! >= LEAST_SHARE_OF_MEAN * mean);
    if (dense.length === elements.length) break;
    elements = dense;
  }
}

/** No certifier is k-directed for a k below this. It takes the best shares, so the circuits must be listed. */
export function boundByLp(system: System, circuits: readonly ElementSet[]): Fraction {
  const elements = range(system.elements.length).filter((e) => system.isIndependent([e]));
  const orders = circuits
    .filter(({ length }) => length > 1)
    .slice(0, MOST.circuitsForLp)
    .flatMap(rotations);
  if (orders.length === 0 || system.elements.length > MOST.elementsForLp) return Fraction.ZERO;
  const even = evenMixture(system, elements);
  const bounds = [even, favourLargeSet(system, elements, even)].map((mixture) => {
    const x = solveInDoubles(sharesProgram(mixture, orders))?.x ?? [];
    return boundFrom(
      mixture,
      orders.map((order, i) => ({ order, share: x[i] ?? 0 })),
    );
  });
  return bounds.reduce((a, b) => a.max(b));
}

/** Forward and backward. For up to three elements these are all the orderings. */
function rotations(circuit: ElementSet): ElementSet[] {
  const turned = circuit.map((_, i) => [...circuit.slice(i), ...circuit.slice(0, i)]);
  const some = circuit.length === 3 ? turned : [circuit];
  return some.flatMap((order) => [order, order.toReversed()]);
}

/** Outside matroids, the blocks of one large set on a rare element can be what counts. */
function favourLargeSet(system: System, elements: ElementSet, { sets, holding }: Mixture): Mixture {
  const large = elements
    .map((first) => greedy(system, elements, [first]))
    .reduce((a, b) => (b.length > a.length ? b : a));
  return {
    sets: (LARGE_SET_ODDS + 1) * sets,
    holding: holding.map((count, e) => count + (large.includes(e) ? LARGE_SET_ODDS * sets : 0)),
  };
}
