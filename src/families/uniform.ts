import { elementName, MOST_ELEMENTS } from "../generators/pieces.js";
import { LIMITS } from "../input/limits.js";
import { range } from "../math/lists.js";
import { uniformCertifier, uniformMatroid } from "../systems/uniform.js";
import { numbering, type Family } from "./family.js";

export const uniformFamily: Family = {
  name: "uniform",
  read(field) {
    const { elements, rank } = field.fields("type", "elements", "rank");
    const system = uniformMatroid(
      numbering(elements.names(), elements).names,
      rank.integer(0, LIMITS.elements),
    );
    return { system, certifier: uniformCertifier(system) };
  },
  generate: (fc) =>
    fc
      .tuple(fc.integer({ min: 1, max: MOST_ELEMENTS }), fc.constantFrom(1, 2, 3, 2, 4, 0))
      .map(([size, rank]) => ({ elements: range(size).map(elementName), rank })),
};
