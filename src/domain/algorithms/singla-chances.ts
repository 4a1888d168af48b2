import { Fraction } from "../../math/fraction.js";

/**
 * Each element's chance under Singla's rule (arXiv 2609.14555, unrefereed), from the ranks of all subsets.
 *
 * For a fixed D, a turn is an involution of W. So W stays uniform, and independent of the turns' order.
 * An element is accepted where it is not in W, no heavier elements of W span it, and the element
 * that it pushes out of Greedy(W), if there is one, has a later turn.
 */
export function singlaChances(ranks: Uint8Array, ranking: readonly number[]): Fraction[] {
  const chances: Fraction[] = [];
  let heavier = 0;
  for (const element of ranking) {
    const own = 1 << element;
    let halves = 0;
    for (let set = 0; set < ranks.length; set++) {
      if (set & own || ranks[(set & heavier) | own] === ranks[set & heavier]) continue;
      halves += ranks[set | own] === ranks[set] ? 1 : 2;
    }
    chances[element] = Fraction.of(halves, 2 * ranks.length);
    heavier |= own;
  }
  return chances;
}
