import { range } from "../../math/lists.js";

/** The orders of more elements than this are too many to compare. */
export const MOST_ELEMENTS_EXHAUSTED = 8;

export interface Shape {
  readonly mostColumns: number;
  /** The most columns that one element lies in. */
  readonly mostPerElement?: number;
  /** Whether a column may come twice. */
  readonly repeats: boolean;
  /** The size of every column, where that is fixed. */
  readonly columnSize?: number;
}

/**
 * Every incidence between `size` elements and unnamed columns (items, vertices, slots), once for each
 * way of renaming both. It gives the columns of each element. The method is Read's orderly
 * generation: a sorted list of columns is kept if no order of the elements makes it smaller.
 */
export function* everyIncidence(size: number, shape: Shape): Generator<number[][]> {
  const { mostColumns, mostPerElement = Infinity, repeats, columnSize } = shape;
  const elements = range(size);
  const members = range(2 ** size).map((mask) =>
    elements.filter((element) => mask & (1 << element)),
  );
  const renamings = permutations(elements).map((order) =>
    Uint8Array.from(members, (own) =>
      own.reduce((mask, element) => mask | (1 << order[element]!), 0),
    ),
  );
  const isLeast = (columns: readonly number[]): boolean => {
    const image = new Uint8Array(columns.length);
    return renamings.every((renaming) => {
      let least = 255;
      for (let i = 0; i < columns.length; i++) {
        image[i] = renaming[columns[i]!]!;
        least = Math.min(least, image[i]!);
      }
      if (least !== columns[0]) return least > columns[0]!;
      const differs = image.sort().findIndex((mask, i) => mask !== columns[i]);
      return differs < 0 || image[differs]! > columns[differs]!;
    });
  };
  function* extend(columns: readonly number[]): Generator<number[][]> {
    const incidence = elements.map((element) =>
      range(columns.length).filter((i) => columns[i]! & (1 << element)),
    );
    yield incidence;
    if (columns.length === mostColumns) return;
    const firstMask = Math.max(1, (columns.at(-1) ?? 0) + (repeats ? 0 : 1));
    for (let mask = firstMask; mask < 2 ** size; mask++) {
      const own = members[mask]!;
      if (
        own.length !== (columnSize ?? own.length) ||
        own.some((element) => incidence[element]!.length === mostPerElement)
      )
        continue;
      if (isLeast([...columns, mask])) yield* extend([...columns, mask]);
    }
  }
  yield* extend([]);
}

export function permutations(items: readonly number[]): number[][] {
  if (items.length === 0) return [[]];
  return items.flatMap((item, i) =>
    permutations(items.toSpliced(i, 1)).map((rest) => [item, ...rest]),
  );
}
