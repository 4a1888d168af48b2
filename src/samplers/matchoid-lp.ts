import { Fraction } from "../math/fraction.js";
import { groupBy, product, range } from "../math/lists.js";
import { decompose, type Decomposition } from "../solvers/decomposition.js";
import type { Polytope } from "../solvers/linear-program.js";
import type { Offer } from "../solvers/offers.js";
import { solveExactly } from "../solvers/solve.js";
import { bundleOf, type Matchoid } from "../systems/matchoid.js";
import type { ElementSet } from "../systems/system.js";
import { offersOf, tieRank } from "./profile.js";
import type { Sampler } from "./sampler.js";
import type { Relaxation } from "./setting.js";

const { ZERO, ONE } = Fraction;

export interface MatchoidOptimum {
  readonly x: readonly Fraction[];
  /** For each member, y on its elements as a convex combination of its independent sets. */
  readonly decompositions: readonly Decomposition["sets"][];
  /** The rows that were needed. */
  readonly polytope: Polytope;
}

/**
 * Matchoid(w), exactly, by cutting planes. The attempt to decompose y is also the separation: it
 * either succeeds or shows a flat that y overfills, whose rank inequality becomes a row.
 */
export function solveMatchoid({ members }: Matchoid, offers: readonly Offer[]): MatchoidOptimum {
  const offersOn = groupBy(offers.keys(), (j) => offers[j]!.element);
  const wanted = members.map((member) =>
    [...offersOn.keys()].filter((element) => member.has(element)),
  );
  const polytope = {
    limits: [] as number[],
    columns: offers.map(() => ({ rows: [] as number[] })),
  };
  const known = new Set<string>();
  const addRow = (columns: readonly number[], limit: number): void => {
    const key = `${limit}:${columns.join()}`;
    if (known.has(key)) return;
    known.add(key);
    for (const j of columns) polytope.columns[j]!.rows.push(polytope.limits.length);
    polytope.limits.push(limit);
  };
  for (const own of groupBy(offers.keys(), (j) => offers[j]!.agent).values()) addRow(own, 1);
  for (const rivals of offersOn.values()) if (rivals.length > 1) addRow(rivals, 1);

  const objectives = [
    offers.map(({ worth }) => worth),
    offers.map((offer) => BigInt(tieRank(offer))),
  ];
  for (;;) {
    const { x } = solveExactly({ ...polytope, objectives });
    const y = new Map(
      [...offersOn].map(([element, columns]) => [element, Fraction.sum(columns.map((j) => x[j]!))]),
    );
    const attempts = members.map(({ exchanges }, i) => {
      const support = wanted[i]!.filter((element) => y.get(element)!.sign > 0);
      return decompose(exchanges, new Map(support.map((element) => [element, y.get(element)!])));
    });
    if (attempts.every(({ overfull }) => overfull.length === 0)) {
      return { x, decompositions: attempts.map(({ sets }) => sets), polytope };
    }
    attempts.forEach(({ overfull }, i) => {
      for (const basis of overfull) {
        const replaceable = members[i]!.exchanges(basis);
        const flat = wanted[i]!.filter(
          (element) => basis.includes(element) || replaceable(element),
        );
        addRow(
          flat.flatMap((element) => offersOn.get(element)!),
          basis.length,
        );
      }
    });
  }
}

export type SetLottery = readonly { readonly set: ElementSet; readonly p: Fraction }[];

/** μ of Algorithm 6: a set of the decomposition, given that it holds the element. */
function conditionalOn(element: number, sets: Decomposition["sets"]): SetLottery {
  const holding = sets.filter(({ set }) => set.includes(element));
  const mass = Fraction.sum(holding.map(({ weight }) => weight));
  return holding.map(({ set, weight }) => ({ set, p: weight.over(mass) }));
}

/** Independent draws multiply the bundles. Past this many, the members share one uniform number. */
const MOST_BUNDLES = 256;

/** One set from each lottery. Lemma 11 is a union bound, so it needs only each one's own law. */
function jointly(lotteries: readonly SetLottery[]): { sets: ElementSet[]; p: Fraction }[] {
  if (lotteries.reduce((count, { length }) => count * length, 1) <= MOST_BUNDLES) {
    return [...product(lotteries)].map((drawn) => ({
      sets: drawn.map(({ set }) => set),
      p: drawn.reduce((chance, { p }) => chance.times(p), ONE),
    }));
  }
  const joint = [];
  const cursors = lotteries.map((lottery) => ({ lottery, at: 0, end: lottery[0]!.p }));
  for (let start = ZERO; start.compare(ONE) < 0;) {
    const end = cursors.reduce((least, cursor) => least.min(cursor.end), ONE);
    joint.push({ sets: cursors.map(({ lottery, at }) => lottery[at]!.set), p: end.minus(start) });
    for (const cursor of cursors)
      if (cursor.end.equals(end)) cursor.end = end.plus(cursor.lottery[++cursor.at]?.p ?? ZERO);
    start = end;
  }
  return joint;
}

/** Algorithm 6. A (1, k)-sampler for the bundled certifier, by Lemma 11. */
export function matchoidSampler(system: Matchoid, setsFor = conditionalOn): Sampler {
  return {
    gamma: ONE,
    lotteries(profile) {
      const { offers } = offersOf(profile);
      const { x, decompositions } = solveMatchoid(system, offers);
      const drawn = offers.flatMap(({ agent, element }, j) => {
        if (x[j]!.sign === 0) return [];
        return jointly(
          system.activeIn[element]!.map((i) => setsFor(element, decompositions[i]!)),
        ).map(({ sets, p }) => ({
          agent,
          certificate: bundleOf(system, element, sets),
          p: p.times(x[j]!),
        }));
      });
      return groupBy(drawn, ({ agent }) => agent);
    },
  };
}

export function matchoidRelaxation(system: Matchoid): Relaxation {
  const guide: Relaxation["guide"] = (offers) => {
    const { x } = solveMatchoid(system, offers);
    const order = range(offers.length).sort(
      (i, j) => x[j]!.compare(x[i]!) || Number(offers[j]!.worth - offers[i]!.worth),
    );
    return {
      bound: Fraction.sum(offers.map(({ worth }, j) => x[j]!.times(Fraction.of(worth)))),
      ranked: order.map((j) => offers[j]!),
    };
  };
  return {
    guide,
    polytope: (offers) => solveMatchoid(system, offers).polytope,
    value(profile) {
      const { offers, denominator } = offersOf(profile);
      return guide(offers).bound.over(Fraction.of(denominator));
    },
  };
}
