import { bySize, listOf, someLetters, type Arbitrary, type Fc } from "../../generators/pieces.js";
import type { JsonObject } from "../../../input/field.js";
import { between, oneOf, someOf, type Chance } from "../../../math/chance.js";
import { range } from "../../../math/lists.js";
import type { Family } from "../family.js";
import { explicitDiagram } from "./diagram.js";
import { readExplicit } from "./read.js";

export const explicitFamily: Family = {
  name: "explicit",
  read: readExplicit,
  diagram: explicitDiagram,
  generate: bySize(smallSystems, largeExplicit),
};

function smallSystems(fc: Fc): Arbitrary<JsonObject> {
  return listOf(fc, someLetters(fc, 6, 1, 4), 1, 4).map((maximal) => ({ maximal }));
}

function largeExplicit(chance: Chance, elements: readonly string[]): JsonObject {
  const widest = Math.ceil(elements.length * oneOf(chance, [0.1, 0.3, 0.6]));
  const sets = range(between(chance, 2, 12)).map(() =>
    someOf(chance, elements, between(chance, 1, widest)),
  );
  const listed = new Set(sets.flat());
  const singles = elements.filter((name) => !listed.has(name)).map((name) => [name]);
  return { maximal: [...sets, ...singles] };
}
