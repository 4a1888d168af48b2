import { Fraction, lcm } from "../math/fraction.js";
import { PackingSimplex } from "../solvers/packing-simplex.js";
import type { Hypergraph } from "../systems/hypergraph.js";
import { growing, tieRank, type Profile } from "./profile.js";
import type { Lottery } from "./sampler.js";

/** Weights that scale to integers up to this size differ by more than the simplex method's tolerance. */
const COARSEST = 1e10;
const USABLE = { least: 1e-140, most: 1e140 };

export function roundedChance(value: number): Fraction {
  return value < 1e-9 ? Fraction.ZERO : value > 1 - 1e-9 ? Fraction.ONE : Fraction.ofDouble(value);
}

/**
 * One agent's lottery under Algorithm 4, from an LP that is kept while the profile only grows. A
 * newcomer whose offers all price out then costs no pivot. Gives undefined where doubles cannot be
 * trusted to find the exact optimum's vertex.
 */
export function warmAuction({
  bundles,
  items,
}: Hypergraph): (profile: Profile, agent: number) => Lottery | undefined {
  const simplex = new PackingSimplex();
  const certificates = bundles.map((_, element) => ({ set: [element], element }));
  const rowOf = new Int32Array(items.length);
  /** Each agent's first column, and its elements in the order of its columns. */
  const columnsOf = new Map<number, { first: number; elements: Iterable<number> }>();
  let [denominator, top, isSound] = [1n, 0, true];

  const follow = growing({
    restart() {
      simplex.clear();
      rowOf.fill(-1);
      columnsOf.clear();
      [denominator, top, isSound] = [1n, 0, true];
    },
    add({ agent, weights }) {
      // A lone offer is held to 1 by any of its items.
      const own = weights.byElement.size > 1 ? [simplex.addRow()] : [];
      let first = -1;
      for (const [element, weight] of weights.byElement) {
        const rows = own.slice();
        for (const item of bundles[element]!)
          rows.push(rowOf[item]! < 0 ? (rowOf[item] = simplex.addRow()) : rowOf[item]!);
        const cost = weight.toNumber();
        const column = simplex.addColumn(rows, cost, tieRank({ agent, element }) / 2 ** 32);
        if (first < 0) first = column;
        isSound &&= cost > USABLE.least && cost < USABLE.most;
        top = Math.max(top, cost);
      }
      columnsOf.set(agent, { first, elements: weights.elements });
      if (denominator !== weights.denominator) denominator = lcm(denominator, weights.denominator);
    },
  });

  return (profile, agent) =>
    follow(profile, () => {
      isSound &&= simplex.solve();
      if (!isSound || (simplex.mayTie && top * Number(denominator) > COARSEST)) return undefined;
      const { first, elements } = columnsOf.get(agent)!;
      const lottery = [];
      let column = first;
      for (const element of elements) {
        const p = roundedChance(simplex.valueOf(column++));
        if (p !== Fraction.ZERO) lottery.push({ certificate: certificates[element]!, p });
      }
      return lottery;
    });
}
