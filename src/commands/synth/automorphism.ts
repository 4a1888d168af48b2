import { range } from "../../math/lists.js";

/**
 * A permutation that keeps a table of all subsets, such as their ranks, and takes `from` to `to`.
 * It backtracks, and tries the other elements' images in the order of `candidates`.
 */
export function automorphism(
  table: Uint8Array,
  from: readonly number[],
  to: readonly number[],
  candidates: readonly number[] = range(Math.log2(table.length)),
): number[] | undefined {
  const n = candidates.length;
  const order = [...from, ...range(n).filter((element) => !from.includes(element))];
  const [sources, images] = [new Int32Array(table.length), new Int32Array(table.length)];
  const map = range(n);
  const extend = (depth: number): boolean => {
    if (depth === n) return true;
    const count = 2 ** depth;
    return (depth < to.length ? [to[depth]!] : candidates).some((image) => {
      if (images[count - 1]! & (1 << image)) return false;
      for (let i = 0; i < count; i++) {
        sources[count + i] = sources[i]! | (1 << order[depth]!);
        images[count + i] = images[i]! | (1 << image);
        if (table[sources[count + i]!] !== table[images[count + i]!]) return false;
      }
      map[order[depth]!] = image;
      return extend(depth + 1);
    });
  };
  return extend(0) ? map : undefined;
}
