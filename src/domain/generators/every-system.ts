import type { JsonObject } from "../../input/field.js";
import { groupBy, largest, range, takeUpTo, total } from "../../math/lists.js";
import { everyIncidence, permutations, type Shape } from "./every-incidence.js";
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
export function transpose(incidence: readonly string[][]): string[][] {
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

/** The incidences of one kind, by their number of elements. */
interface Listing {
  readonly shape: (size: number) => Shape;
  readonly leastPerElement: number;
}

/** The most namings of all the incidences of one size, before equal ones are dropped. */
const MOST_NAMINGS = 20_000;

/** From the most thorough to the least. The last two also reverse the columns' order. */
const THOROUGHNESS = {
  all: "every order of all names",
  elements: "every order of the elements' names and two of the others'",
  reversed: "two orders of the names",
} as const;
type Thoroughness = keyof typeof THOROUGHNESS;

const factorial = (n: number): number => (n <= 1 ? 1 : n * factorial(n - 1));
const columnsIn = (incidence: readonly number[][]): number => largest(incidence.flat(), -1) + 1;
const columnName = (column: number): string => `v${String(column).padStart(2, "0")}`;

function* incidences(size: number, { shape, leastPerElement }: Listing): Generator<number[][]> {
  for (const incidence of everyIncidence(size, shape(size)))
    if (incidence.every(({ length }) => length >= leastPerElement)) yield incidence;
}

function thoroughnessAt(size: number, listing: Listing): Thoroughness {
  const affordable = Math.floor(MOST_NAMINGS / (2 * factorial(size)));
  if (affordable === 0) return "reversed";
  const { items, complete } = takeUpTo(incidences(size, listing), affordable);
  if (!complete) return "reversed";
  const all = factorial(size) * total(items.map((incidence) => factorial(columnsIn(incidence))));
  return all <= MOST_NAMINGS ? "all" : "elements";
}

/** Each incidence under as many orders of its names as can be afforded, since a certifier may depend on the order. */
function* everyNaming(size: number, listing: Listing): Generator<string[][]> {
  const thoroughness = thoroughnessAt(size, listing);
  const bothWays = (count: number): number[][] => [range(count), range(count).reverse()];
  for (const incidence of incidences(size, listing)) {
    const columns = columnsIn(incidence);
    const elementOrders = thoroughness === "reversed" ? bothWays(size) : permutations(range(size));
    const columnOrders = thoroughness === "all" ? permutations(range(columns)) : bothWays(columns);
    const seen = new Set<string>();
    for (const [i, elementOrder] of elementOrders.entries()) {
      for (const columnOrder of thoroughness === "reversed" ? [columnOrders[i]!] : columnOrders) {
        const named = elementOrder.map((element) =>
          incidence[element]!.map((column) => columnName(columnOrder[column]!)),
        );
        const key = named.map((own) => own.toSorted()).join(" ");
        if (!seen.has(key)) yield named;
        seen.add(key);
      }
    }
  }
}

/** What `everyNaming` covers up to a size, in words. */
function showNamings(most: number, listings: readonly Listing[]): string {
  const levels = Object.keys(THOROUGHNESS) as Thoroughness[];
  const reached = new Map<Thoroughness, number>();
  for (let size = 1, level = 0; size <= most; size++) {
    const own = listings.map((listing) => levels.indexOf(thoroughnessAt(size, listing)));
    level = largest(own, level);
    reached.set(levels[level]!, size);
  }
  const parts = [...reached].map(
    ([level, size]) => `${THOROUGHNESS[level]}${reached.size > 1 ? ` up to ${size}` : ""}`,
  );
  return `in ${parts.join(", ")}`;
}
