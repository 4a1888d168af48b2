import type { Field, JsonObject } from "../../../input/field.js";
import type { Chance } from "../../../math/chance.js";
import { ascending } from "../../../math/lists.js";
import { largeBundles } from "../../generators/bundles.js";
import { exhaustive } from "../../generators/every-system.js";
import { hardBundles } from "../../generators/hard-systems.js";
import {
  byElement,
  bySize,
  zipObject,
  listOf,
  MOST_ELEMENTS,
  someLetters,
  withRandomNames,
  type Arbitrary,
  type Fc,
} from "../../generators/pieces.js";
import { gridOfLists, type Diagram } from "../diagram.js";
import { readIncidence, type Family, type Member } from "../family.js";
import { transversalCertifier, transversalMatroid } from "./system.js";

export const transversalFamily: Family = {
  name: "transversal",
  keywords: ["neighbors"],
  read: readTransversal,
  diagram: transversalDiagram,
  generateHard: (chance, elements) => ({ neighbors: hardBundles(chance, elements) }),
  generate: bySize(smallSystems, largeTransversal),
  ...exhaustive((most) => `every system of n ≤ ${most} elements on up to n slots`, {
    shape: (size) => ({ mostColumns: size, repeats: true }),
    leastPerElement: 0,
    write: (slots) => ({ neighbors: byElement(slots) }),
  }),
};

function readTransversal(field: Field): Member {
  const { elements, lists } = readIncidence(field.fields("type", "neighbors").neighbors, (slots) =>
    slots.names(),
  );
  const system = transversalMatroid(elements, lists.map(ascending));
  return { system, certifier: transversalCertifier(system) };
}

function transversalDiagram(system: Field): Diagram {
  return gridOfLists("Rows are elements, and columns are slots.", system.get("neighbors"));
}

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
  return { neighbors: zipObject(elements, withLoops) };
}
