import type { Distribution } from "../domain/core/agents.js";
import { groupEqualAgents } from "../domain/core/equal-agents.js";
import { usableIfExclusive } from "../domain/core/one-item-optimum.js";
import { Weights, type Profile } from "../domain/core/profile.js";
import type { OfflineProblem } from "../domain/core/setting.js";
import { addGreedily, countOracleCall, growingSetOf } from "../domain/core/system.js";
import { Fraction } from "../math/fraction.js";
import { largest, perObject, total } from "../math/lists.js";

/**
 * OPT in doubles, for one item and for single-minded agents on a matroid, where it is a sort at most.
 * Undefined for other instances, and for weights that doubles cannot hold.
 */
export function quickOptimum(
  { system, hasUserOracle }: OfflineProblem,
  agents: readonly Distribution[],
): ((profile: Profile) => number) | undefined {
  const all = [...new Set(agents)].flat().map(({ weights }) => weights);
  const isInRange = (weight: Fraction): boolean => Math.abs(Math.log10(weight.toNumber())) < 100;
  if (hasUserOracle || !all.every(({ values }) => values.every(isInRange))) return undefined;
  const usable = usableIfExclusive(system, groupEqualAgents(agents));
  if (usable) {
    const worthOf = perObject(({ elements, values }: Weights) =>
      largest(
        values.map((weight, i) => (usable.has(elements[i]!) ? weight.toNumber() : 0)),
        0,
      ),
    );
    return (profile) => profile.reduce((most, { weights }) => Math.max(most, worthOf(weights)), 0);
  }
  if (!system.isMatroid || all.some(({ elements }) => elements.length > 1)) return undefined;
  return (profile) => {
    const best = new Map<number, number>();
    for (const {
      weights: {
        elements: [element],
        top,
      },
    } of profile)
      if (element !== undefined)
        best.set(element, Math.max(best.get(element) ?? 0, top.toNumber()));
    const falling = [...best.keys()].sort((a, b) => best.get(b)! - best.get(a)!);
    countOracleCall(system, 3 * falling.length);
    return total(addGreedily(growingSetOf(system), falling).map((element) => best.get(element)!));
  };
}
