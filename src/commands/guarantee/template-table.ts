import { CertificateIndex } from "../../domain/algorithms/template/certificate-index.js";
import type { Certificate } from "../../domain/core/certifier.js";
import type { Setting } from "../../domain/core/setting.js";
import { Fraction } from "../../math/fraction.js";
import { intervalAround, type Interval } from "../../math/interval.js";
import { range } from "../../math/lists.js";
import type { Objective } from "../../domain/objectives/all.js";
import { membersOf, rankTable } from "./matroid.js";
import { RankedSubsets, worstInTable } from "./table.js";
import { factorial, type ScoredRanking } from "./targets.js";

/**
 * The worst ranking of Algorithm 3 over Algorithm 5, where an arrival is watched with chance `p`.
 * It uses no symmetry, since a certifier may depend on names. `used` is all that the sampler can issue.
 */
export function worstForTemplate(
  setting: Setting,
  p: Interval,
  objective?: Objective,
): { worst: ScoredRanking; used: readonly Certificate[] } {
  const { system } = setting;
  const n = system.elements.length;
  const { numerator: watched, denominator: unit } = p.low;
  const subsets = new RankedSubsets(n);
  const { index, offers } = offersIn(setting, subsets);
  const ofElement = range(n).map(() => 0n);
  index.certificates.forEach(({ element }, number) => {
    ofElement[element]! |= 1n << BigInt(number);
  });

  // For each subset: the blocked certificates of the elements to come, with the number of arrival
  // orders that lead there, each weighted by the numerator of its τ's chance.
  const reached: Map<bigint, bigint>[] = [];
  let forgotten = 0;
  const numerators = subsets.rankings.map((ranking, subset) => {
    const size = ranking.length;
    while (subsets.rankings[forgotten]!.length < size - 1) reached[forgotten++]!.clear();
    const toCome = ofElement.reduce((all, own, e) => (ranking.includes(e) ? all : all | own), 0n);
    const chanceOfTau = watched ** BigInt(size) * (unit - watched) ** BigInt(n - size);
    const states = new Map([[0n, (factorial(n) / factorial(n - size)) * chanceOfTau]]);
    const add = (blocked: bigint, ways: bigint): void => {
      const relevant = blocked & toCome;
      if (relevant !== toCome) states.set(relevant, (states.get(relevant) ?? 0n) + ways);
    };
    reached.push(states);
    return ranking.map((element, place) => {
      const offer = offers[subset]![place];
      const bit = offer === undefined ? 0n : 1n << BigInt(offer);
      let accepted = 0n;
      for (const [blocked, ways] of reached[subsets.without(subset, element)]!) {
        const isAccepted = offer !== undefined && (blocked & bit) === 0n;
        if (isAccepted) accepted += ways;
        add(isAccepted ? blocked | index.blockedBy(offer) : blocked, ways);
      }
      return accepted * factorial(n - size);
    });
  });
  const denominator = factorial(n) * unit ** BigInt(n);
  const worst = worstInTable({ subsets, numerators, denominator }, system, objective);
  // Each value is a binomial mean of numbers in [0, 1], so its slope in p is at most n.
  const radius = p.high.minus(p.low).times(Fraction.of(n));
  const widen = (own: Interval): Interval =>
    own.low.sign > 0 ? intervalAround(own.low, radius) : own;
  const value = worst.target.rank > 0 ? widen(worst.value) : worst.value;
  const chances = worst.chances.map(widen);
  return { worst: { ...worst, value, chances }, used: index.certificates };
}

/** For each ranked subset and place, the number of the certificate that Algorithm 5 gives, if any. */
function offersIn(
  { system, certifier }: Setting,
  { rankings }: RankedSubsets,
): { index: CertificateIndex; offers: (number | undefined)[][] } {
  const ranks = rankTable(system);
  const index = new CertificateIndex(certifier);
  const numbers = new Map<number, Map<number, number>>();
  const offers = rankings.map((ranking) => {
    let basis = 0;
    for (const element of ranking)
      if (ranks[basis | (1 << element)]! > ranks[basis]!) basis |= 1 << element;
    if (!numbers.has(basis)) {
      const set = membersOf(basis);
      numbers.set(basis, new Map(set.map((element) => [element, index.add({ set, element })])));
    }
    return ranking.map((element) => numbers.get(basis)!.get(element));
  });
  return { index, offers };
}
