import type { ElementSet, System } from "../../core/system.js";
import { ascending, groupBy, range } from "../../../math/lists.js";

/**
 * The subsets of the `rank`-sets that are not listed. The bases are never written out: a set lies in
 * one exactly when fewer nonbases hold it than there are `rank`-sets that do.
 */
export function nonbasisSystem(
  elements: readonly string[],
  listed: readonly ElementSet[],
  rank: number,
  loops: ElementSet,
): System {
  const byKey = new Map(listed.map(ascending).map((set) => [set.join(), set]));
  const isLoop = new Set(loops);
  const size = elements.length - loops.length;
  const holding = elements.map((): ElementSet[] => []);
  for (const set of byKey.values()) for (const element of set) holding[element]!.push(set);

  const isIndependent = (set: ElementSet): boolean => {
    if (set.length > rank || set.some((element) => isLoop.has(element))) return false;
    if (set.length === rank) return !byKey.has(ascending(set).join());
    const supersets = binomialUpTo(size - set.length, rank - set.length, byKey.size);
    if (set.length === 0 || supersets > byKey.size) return supersets > byKey.size;
    const rarest = set.map((e) => holding[e]!).reduce((a, b) => (b.length < a.length ? b : a));
    if (supersets > rarest.length) return true;
    return rarest.filter((nonbasis) => set.every((e) => nonbasis.includes(e))).length < supersets;
  };
  return { elements, isIndependent, isMatroid: satisfiesBasisExchange(byKey, size, rank) };
}

/** The binomial coefficient, or Infinity once it is past `most`. */
function binomialUpTo(n: number, k: number, most: number): number {
  let value = 1;
  for (let i = 1; i <= Math.min(k, n - k); i++) {
    value = (value * (n - i + 1)) / i;
    if (value > most) return Infinity;
  }
  return value;
}

/**
 * The basis exchange axiom. For a basis less one element, take the elements that do not complete it:
 * with it they must hold no basis. Only where two nonbases share that set is there anything to check.
 */
function satisfiesBasisExchange(
  nonbases: ReadonlyMap<string, ElementSet>,
  size: number,
  rank: number,
): boolean {
  const removals = [...nonbases.values()].flatMap((set) =>
    set.map((element, i) => ({ set, element, rest: set.toSpliced(i, 1).join() })),
  );
  const checked = new Set<string>();
  for (const group of groupBy(removals, ({ rest }) => rest).values()) {
    const flat = ascending(new Set([...group[0]!.set, ...group.map(({ element }) => element)]));
    // Where nothing completes the set, it is not part of a basis.
    if (group.length === 1 || flat.length === size || checked.has(flat.join())) continue;
    checked.add(flat.join());
    for (const subset of subsetsOf(flat, rank)) if (!nonbases.has(subset.join())) return false;
  }
  return true;
}

function* subsetsOf(set: ElementSet, size: number): Generator<ElementSet> {
  const places = range(size);
  for (;;) {
    yield places.map((place) => set[place]!);
    const last = places.findLastIndex((place, i) => place < set.length - size + i);
    if (last < 0) return;
    const next = places[last]! + 1;
    for (let i = last; i < size; i++) places[i] = next + i - last;
  }
}
