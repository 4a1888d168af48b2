import { largeBundles } from "../../generators/bundles.js";
import { keyed, withRandomNames } from "../../generators/names.js";
import {
  bySize,
  byElement,
  letter,
  listOf,
  MOST_ELEMENTS,
  type Arbitrary,
  type Fc,
} from "../../generators/pieces.js";
import type { JsonObject } from "../../../input/field.js";
import { oneOf, type Chance } from "../../../math/chance.js";
import type { Family } from "../family.js";
import { sparseDiagram } from "./diagram.js";
import { readSparse } from "./read.js";

export const sparseFamily: Family = {
  name: "sparse",
  read: readSparse,
  diagram: sparseDiagram,
  generate: bySize(smallSystems, largeSparse),
};

function smallSystems(fc: Fc): Arbitrary<JsonObject> {
  const column = listOf(fc, fc.tuple(fc.nat(3), fc.constantFrom(1, -1, 2, 3)), 0, 3);
  return fc
    .tuple(listOf(fc, column, 1, MOST_ELEMENTS), fc.constantFrom(undefined, 2, 3, 5))
    .map(([columns, modulus]) => ({
      modulus,
      columns: byElement(
        columns.map((entries) =>
          Object.fromEntries(entries.map(([row, value]) => [letter(row), value])),
        ),
      ),
    }));
}

export function largeSparse(chance: Chance, elements: readonly string[]): JsonObject {
  const values = oneOf(chance, [[1], [1, -1], [1, -1, 2, 3, "1/2"]]);
  // Many long columns would make the oracle slow, so only the first few may be long.
  const supports = largeBundles(chance, elements.length).map((rows, i) =>
    i < 8 ? rows : rows.slice(0, 5),
  );
  const modulus = oneOf(chance, [undefined, 2, 3, 101]);
  const usable = values.filter((value) => modulus !== 2 || value !== "1/2");
  const columns = withRandomNames(chance, supports, "r").map((rows) =>
    Object.fromEntries(rows.map((row) => [row, oneOf(chance, usable)])),
  );
  return { modulus, columns: keyed(elements, columns) };
}
