import { exhaustive, transposed } from "../../generators/every-system.js";
import {
  bySize,
  elementName,
  listOf,
  MOST_ELEMENTS,
  type Arbitrary,
  type Fc,
} from "../../generators/pieces.js";
import type { JsonObject } from "../../../input/field.js";
import { oneOf, shuffled, type Chance } from "../../../math/chance.js";
import { groupBy } from "../../../math/lists.js";
import type { Family } from "../family.js";
import { partitionDiagram } from "./diagram.js";
import { readPartition } from "./read.js";

export const partitionFamily: Family = {
  name: "partition",
  read: readPartition,
  diagram: partitionDiagram,
  generate: bySize(smallSystems, largePartition),
  ...exhaustive((most) => `every partition of up to ${most} elements`, {
    shape: (size) => ({ mostColumns: size, mostPerElement: 1, repeats: false }),
    leastPerElement: 1,
    write: (parts) => ({ parts: transposed(parts) }),
  }),
};

function smallSystems(fc: Fc): Arbitrary<JsonObject> {
  return listOf(fc, fc.nat(2), 1, MOST_ELEMENTS).map((partOf) => ({
    parts: [...groupBy(partOf.keys(), (element) => partOf[element]).values()].map((part) =>
      part.map(elementName),
    ),
  }));
}

export function largePartition(chance: Chance, elements: readonly string[]): JsonObject {
  const size = elements.length;
  const count = Math.ceil(size * oneOf(chance, [0.03, 0.1, 0.3, 0.5, 1]));
  const partOf = oneOf(chance, [
    () => chance.below(count),
    (i: number) => Math.floor((i * count) / size),
    (i: number) => i % count,
  ]);
  const parts = [...groupBy(elements.keys(), partOf).values()];
  return { parts: shuffled(chance, parts).map((part) => part.map((i) => elements[i]!)) };
}
