import { byElement, listOf, MOST_ELEMENTS, someLetters } from "../generators/pieces.js";
import { ascending } from "../math/lists.js";
import { transversalCertifier, transversalMatroid } from "../systems/transversal.js";
import { readIncidence, type Family } from "./family.js";

export const transversalFamily: Family = {
  name: "transversal",
  read(field) {
    const { elements, lists } = readIncidence(
      field.fields("type", "neighbors").neighbors,
      (slots) => slots.names(),
    );
    const system = transversalMatroid(elements, lists.map(ascending));
    return { system, certifier: transversalCertifier(system) };
  },
  generate: (fc) =>
    fc
      .oneof(
        listOf(fc, someLetters(fc, 3, 0, 2), 1, MOST_ELEMENTS),
        listOf(fc, someLetters(fc, 4, 1, 3), 2, MOST_ELEMENTS),
      )
      .map((neighbors) => ({ neighbors: byElement(neighbors) })),
};
