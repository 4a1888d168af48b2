import { Fraction } from "../../dist/math/fraction.js";

export function subsets(items) {
  return items.reduce((all, item) => all.flatMap((subset) => [subset, [...subset, item]]), [[]]);
}

/** Problem (1), by trying every assignment. */
export function bestByBruteForce(system, profile, taken = []) {
  if (profile.length === 0) return Fraction.ZERO;
  const [{ weights }, ...rest] = profile;
  let best = bestByBruteForce(system, rest, taken);
  for (const [element, weight] of weights.byElement) {
    if (taken.includes(element) || !system.isIndependent([...taken, element])) continue;
    best = best.max(weight.plus(bestByBruteForce(system, rest, [...taken, element])));
  }
  return best;
}

/** Definition 1 (c), by extending every certification. */
export function hasDependentCertification(system, certifier) {
  const all = [...certifier.certificates()];
  const extend = (sequence) => {
    const elements = sequence.map(({ element }) => element);
    if (!system.isIndependent(elements)) return true;
    return all.some(
      (next) =>
        !elements.includes(next.element) &&
        !sequence.some((earlier) => certifier.blocks(earlier, next)) &&
        extend([...sequence, next]),
    );
  };
  return extend([]);
}
