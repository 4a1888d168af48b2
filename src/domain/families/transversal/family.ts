import { largeBundles } from "../../generators/bundles.js";
import { exhaustive } from "../../generators/every-system.js";
import { keyed, withRandomNames } from "../../generators/names.js";
import {
  bySize,
  byElement,
  listOf,
  MOST_ELEMENTS,
  someLetters,
  type Arbitrary,
  type Fc,
} from "../../generators/pieces.js";
import type { JsonObject } from "../../../input/field.js";
import type { Chance } from "../../../math/chance.js";
import type { Family } from "../family.js";
import { transversalDiagram } from "./diagram.js";
import { readTransversal } from "./read.js";

export const transversalFamily: Family = {
  name: "transversal",
  read: readTransversal,
  diagram: transversalDiagram,
  generate: bySize(smallSystems, largeTransversal),
  ...exhaustive((most) => `every system of n ≤ ${most} elements on up to n slots`, {
    shape: (size) => ({ mostColumns: size, repeats: true }),
    leastPerElement: 0,
    write: (slots) => ({ neighbors: byElement(slots) }),
  }),
};

function smallSystems(fc: Fc): Arbitrary<JsonObject> {
  return fc
    .oneof(
      listOf(fc, someLetters(fc, 3, 0, 2), 1, MOST_ELEMENTS),
      listOf(fc, someLetters(fc, 4, 1, 3), 2, MOST_ELEMENTS),
    )
    .map((neighbors) => ({ neighbors: byElement(neighbors) }));
}

export function largeTransversal(chance: Chance, elements: readonly string[]): JsonObject {
  const slots = withRandomNames(chance, largeBundles(chance, elements.length), "s");
  const withLoops = slots.map((own) => (chance.below(30) === 0 ? [] : own));
  return { neighbors: keyed(elements, withLoops) };
}
