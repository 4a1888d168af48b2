import type { JsonObject } from "../../input/field.js";
import { groupBy } from "../../math/lists.js";
import { everyNaming, showNamings, type Listing } from "./every-naming.js";
import { elementName } from "./pieces.js";

interface Exhaustive {
  readonly every: (size: number) => Iterable<JsonObject>;
  readonly everyScope: (most: number) => string;
}

/** A kind of incidence, and the system that it stands for. */
interface WrittenListing extends Listing {
  readonly write: (incidence: string[][]) => JsonObject;
}

/** The elements in each column, in the columns' order. */
export function transposed(incidence: readonly string[][]): string[][] {
  const pairs = incidence.flatMap((columns, element) =>
    columns.map((column) => ({ column, element })),
  );
  pairs.sort((a, b) => (a.column < b.column ? -1 : a.column > b.column ? 1 : 0));
  return [...groupBy(pairs, ({ column }) => column).values()].map((group) =>
    group.map(({ element }) => elementName(element)),
  );
}

/** For `--exhaustive`: a family's `every` and `everyScope`. */
export function exhaustive(
  what: (most: number) => string,
  ...kinds: readonly WrittenListing[]
): Exhaustive {
  return {
    *every(size) {
      for (const kind of kinds)
        for (const named of everyNaming(size, kind)) yield kind.write(named);
    },
    everyScope: (most) => `${what(most)}, ${showNamings(most, kinds)}`,
  };
}

export const SIMPLE_GRAPHS: Listing["shape"] = () => ({
  mostColumns: Infinity,
  repeats: false,
  columnSize: 2,
});
