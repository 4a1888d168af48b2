import { ascending, groupBy } from "../../../math/lists.js";
import type { ElementSet, System } from "../../core/system.js";

/** Past this many steps, the exchange axiom is not tried and the system counts as no matroid. */
const MOST_EXCHANGE_STEPS = 5e7;

/** The subsets of the listed sets. */
export function explicitSystem(elements: readonly string[], listed: readonly ElementSet[]): System {
  const sets = listed.map((set) => new Set(set));
  const holding = groupBy(
    sets.flatMap((set) => [...set].map((element) => ({ element, set }))),
    ({ element }) => element,
  );
  const isInside = (set: ElementSet, largerThan = 0): boolean =>
    (holding.get(set[0]!) ?? []).some(
      (entry) => entry.set.size > largerThan && set.every((element) => entry.set.has(element)),
    );
  const maximal = listed.filter((set) => set.length > 0 && !isInside(set, set.length));
  return {
    elements,
    maximal,
    isMatroid: areBases(maximal),
    isIndependent: (set) => set.length === 0 || isInside(set),
  };
}

/** The basis exchange axiom: every basis meets the ways to complete a basis less one element. */
function areBases(sets: readonly ElementSet[]): boolean {
  const rank = sets[0]?.length ?? 0;
  if (sets.some(({ length }) => length !== rank) || (sets.length * rank) ** 2 > MOST_EXCHANGE_STEPS)
    return false;
  const removals = sets
    .map(ascending)
    .flatMap((set) => set.map((element, i) => ({ element, rest: set.toSpliced(i, 1).join() })));
  return [...groupBy(removals, ({ rest }) => rest).values()].every((group) => {
    const completions = new Set(group.map(({ element }) => element));
    return sets.every((set) => set.some((element) => completions.has(element)));
  });
}
