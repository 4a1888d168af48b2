import {
  bySize,
  elementName,
  MOST_ELEMENTS,
  type Arbitrary,
  type Fc,
} from "../../generators/pieces.js";
import type { JsonObject } from "../../../input/field.js";
import { between, oneOf, type Chance } from "../../../math/chance.js";
import { range } from "../../../math/lists.js";
import type { Family } from "../family.js";
import { uniformDiagram } from "./diagram.js";
import { readUniform } from "./read.js";

export const uniformFamily: Family = {
  name: "uniform",
  read: readUniform,
  diagram: uniformDiagram,
  generate: bySize(smallSystems, largeUniform),
  every: (size) =>
    range(size + 1).map((rank) => ({ elements: range(size).map(elementName), rank })),
  everyScope: (most) => `every uniform matroid of up to ${most} elements`,
};

function smallSystems(fc: Fc): Arbitrary<JsonObject> {
  return fc
    .tuple(fc.integer({ min: 1, max: MOST_ELEMENTS }), fc.constantFrom(1, 2, 3, 2, 4, 0))
    .map(([size, rank]) => ({ elements: range(size).map(elementName), rank }));
}

export function largeUniform(chance: Chance, elements: readonly string[]): JsonObject {
  const size = elements.length;
  const ranks = [between(chance, 1, 4), between(chance, 1, size), size >> 1, size - 1];
  return { elements, rank: oneOf(chance, ranks) };
}
