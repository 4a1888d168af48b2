import { Fraction, largerFirst, overCommonDenominator } from "../../../math/fraction.js";
import { groupBy } from "../../../math/lists.js";
import { decompose, quickViolations, type Decomposition } from "../../../solvers/decomposition.js";
import type { Offer } from "../../../solvers/offers.js";
import { solveExactly, type Polytope } from "../../../solvers/lp.js";
import type { Matchoid } from "./system.js";
import { objectivesOf, tieRank } from "../../core/profile.js";

interface MatchoidOptimum {
  readonly x: readonly Fraction[];
  /** For each member, y on its elements as a convex combination of its independent sets. */
  readonly decompositions: readonly Decomposition["sets"][];
  /** The agents' rows, the elements' rows and the rank inequalities that were needed. */
  readonly polytope: () => Polytope;
}

/** A rank inequality: y(flat) ≤ rank. */
interface Cut {
  readonly flat: readonly number[];
  readonly rank: number;
  /** The rounds in a row in which it was not tight. */
  slackRounds: number;
}

/** Each agent starts with this many of its best offers, and gains as many when prices call for it. */
const OFFERS_AT_A_TIME = 4;
const MOST_SLACK_ROUNDS = 8;
/** Dropping slack cuts keeps the LP small. After this many rounds none is dropped, so it must end. */
const ROUNDS_WITH_DROPPING = 500;

/**
 * Matchoid(w), exactly, by cutting planes. The attempt to decompose y is also the separation: it
 * either succeeds or shows a rank inequality that y breaks, which becomes a row.
 */
export function solveMatchoid(
  { members, activeIn }: Matchoid,
  offers: readonly Offer[],
): MatchoidOptimum {
  const elements = [...new Set(offers.map(({ element }) => element))];
  const wanted = members.map((): number[] => []);
  for (const element of elements) for (const i of activeIn[element]!) wanted[i]!.push(element);
  const active = new Set(bestOfEachAgent(offers.map((offer) => ({ offer, gain: offer.worth }))));
  const cuts = new Map<string, Cut>();
  for (let round = 0; ; round++) {
    const columns = [...active];
    const rows = buildRows(columns, [...cuts.values()]);
    const solution = solveExactly({ ...rows.polytope, objectives: objectivesOf(columns) });
    const y = new Map<number, Fraction>();
    solution.x.forEach((value, j) => {
      const { element } = columns[j]!;
      if (value.sign > 0) y.set(element, value.plus(y.get(element) ?? Fraction.ZERO));
    });

    const outside = offers.filter((offer) => !active.has(offer));
    const entering =
      outside.length > 0
        ? bestOfEachAgent(improvingOffers(outside, rows.rowsOf, solution.duals()))
        : [];
    for (const offer of entering) active.add(offer);
    const shares = members.map(() => new Map<number, Fraction>());
    for (const [element, value] of y)
      for (const i of activeIn[element]!) shares[i]!.set(element, value);
    let byMember: Decomposition[] = members.map(({ exchanges }, i) => ({
      sets: [],
      violations: quickViolations(exchanges, shares[i]!),
    }));
    const isOptimal = (): boolean =>
      entering.length === 0 && byMember.every(({ violations }) => violations.length === 0);
    // The full decomposition is slow, so it waits until the quick test finds nothing.
    if (isOptimal()) byMember = members.map(({ exchanges }, i) => decompose(exchanges, shares[i]!));
    if (isOptimal()) {
      const value = new Map(columns.map((offer, j) => [offer, solution.x[j]!]));
      return {
        x: offers.map((offer) => value.get(offer) ?? Fraction.ZERO),
        decompositions: byMember.map(({ sets }) => sets),
        polytope: () => buildRows(offers, [...cuts.values()]).polytope,
      };
    }

    for (const [key, cut] of cuts) {
      const load = Fraction.sum(cut.flat.flatMap((element) => y.get(element) ?? []));
      cut.slackRounds = load.equals(Fraction.of(cut.rank)) ? 0 : cut.slackRounds + 1;
      if (cut.slackRounds > MOST_SLACK_ROUNDS && round < ROUNDS_WITH_DROPPING) cuts.delete(key);
    }
    byMember.forEach(({ violations }, i) => {
      for (const basis of violations) {
        const inside = new Set(basis);
        const replaceable = members[i]!.exchanges(basis);
        const flat = wanted[i]!.filter((element) => inside.has(element) || replaceable(element));
        cuts.set(`${basis.length}:${flat.join()}`, { flat, rank: basis.length, slackRounds: 0 });
      }
    });
  }
}

function buildRows(
  columns: readonly Offer[],
  cuts: readonly Cut[],
): { polytope: Polytope; rowsOf: (offer: Offer) => number[] } {
  const limits: number[] = [];
  const addRow = (limit: number): number => limits.push(limit) - 1;
  const agents = new Set(columns.map(({ agent }) => agent));
  const agentRow = new Map([...agents].map((agent) => [agent, addRow(1)]));
  const elementRows = new Map<number, number[]>();
  for (const [element, rivals] of groupBy(columns, (offer) => offer.element))
    if (rivals.length > 1) elementRows.set(element, [addRow(1)]);
  for (const { flat, rank } of cuts) {
    const row = addRow(rank);
    for (const element of flat) {
      if (!elementRows.has(element)) elementRows.set(element, []);
      elementRows.get(element)!.push(row);
    }
  }
  const rowsOf = ({ agent, element }: Offer): number[] => [
    agentRow.get(agent)!,
    ...(elementRows.get(element) ?? []),
  ];
  return {
    polytope: { limits, columns: columns.map((offer) => ({ rows: rowsOf(offer) })) },
    rowsOf,
  };
}

/** The offers that are worth more than their rows' prices, or as much with a better tie rank. */
function improvingOffers(
  offers: readonly Offer[],
  rowsOf: (offer: Offer) => number[],
  duals: readonly (readonly Fraction[])[],
): { offer: Offer; gain: bigint }[] {
  const [byWorth, byRank] = duals.map((prices) => {
    const { numerators: scaled, denominator: scale } = overCommonDenominator(prices);
    return (value: bigint, rows: number[]): bigint =>
      rows.reduce((rest, row) => (scaled[row] ? rest - scaled[row] : rest), value * scale);
  });
  return offers.flatMap((offer) => {
    const rows = rowsOf(offer);
    const gain = byWorth!(offer.worth, rows);
    return gain > 0n || (gain === 0n && byRank!(BigInt(tieRank(offer)), rows) > 0n)
      ? [{ offer, gain }]
      : [];
  });
}

function bestOfEachAgent(candidates: readonly { offer: Offer; gain: bigint }[]): Offer[] {
  return [...groupBy(candidates, ({ offer }) => offer.agent).values()].flatMap((own) =>
    own
      .sort((a, b) => largerFirst(a.gain, b.gain))
      .slice(0, OFFERS_AT_A_TIME)
      .map(({ offer }) => offer),
  );
}
