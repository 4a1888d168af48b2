import type { Field, JsonObject } from "../../../input/field.js";
import { oneOf, someOf, type Chance } from "../../../math/chance.js";
import { groupBy, range } from "../../../math/lists.js";
import { hardIncidences } from "../../generators/hard-systems.js";
import {
  byElement,
  bySize,
  elementName,
  letter,
  listOf,
  someLetters,
  type Arbitrary,
  type Fc,
} from "../../generators/pieces.js";
import { gridOfGroups, type Diagram } from "../diagram.js";
import { numbering, readMatroid, type Family, type Member, type SystemReader } from "../family.js";
import { largeGraphic } from "../graphic/family.js";
import { largePartition } from "../partition/family.js";
import { largeTransversal } from "../transversal/family.js";
import { largeUniform } from "../uniform/family.js";
import { matchoidRelaxation, matchoidSampler } from "./sampler.js";
import { bundledCertifier, matchoid } from "./system.js";

/** The diagram reads the members. Their reader is passed in, because the list imports this file. */
export function matchoidFamily(readBuiltIn: SystemReader): Family {
  return {
    name: "matchoid",
    keywords: ["matroids"],
    read: readMatchoid,
    diagram: (system) => matchoidDiagram(system, readBuiltIn),
    generateHard: (chance, elements) => ({
      matroids: [...groupBy(hardIncidences(chance, elements), ([item]) => item).values()].map(
        (own) => ({ type: "uniform", elements: own.map(([, element]) => element), rank: 1 }),
      ),
    }),
    generate: bySize(smallSystems, largeMatchoid),
  };
}

function readMatchoid(field: Field, readSystem: SystemReader): Member {
  const { matroids } = field.fields("type", "matroids");
  const members = matroids.list().map((member) => readMatroid(member, readSystem));
  const system = matchoid(
    numbering(
      members.flatMap((member) => member.system.elements),
      matroids,
    ).names,
    members,
  );
  return {
    system,
    certifier: bundledCertifier(system),
    sampler: matchoidSampler(system),
    relaxation: matchoidRelaxation(system),
  };
}

function matchoidDiagram(system: Field, readSystem: SystemReader): Diagram {
  const members = system.get("matroids").list().map(readSystem);
  const grounds = members.map((member) => member.system.elements);
  return gridOfGroups("Rows are elements, and columns are the matroids.", grounds);
}

function smallSystems(fc: Fc): Arbitrary<JsonObject> {
  // Bundles multiply, so these members are smaller than their own families make them.
  const some = fc
    .uniqueArray(fc.nat(4), { minLength: 2, maxLength: 4, size: "max" })
    .map((picks) => picks.map(elementName).sort());
  const member = fc.oneof<ReturnType<Family["generate"]>[]>(
    some.map((part): JsonObject => ({ type: "partition", parts: [part] })),
    some.map((elements): JsonObject => ({ type: "uniform", elements, rank: 2 })),
    listOf(fc, someLetters(fc, 4, 2, 2), 3, 4).map((edges): JsonObject => ({
      type: "graphic",
      edges: byElement(edges),
    })),
    listOf(fc, someLetters(fc, 3, 1, 2), 2, 4).map((slots): JsonObject => ({
      type: "transversal",
      neighbors: byElement(slots),
    })),
  );
  // Three rivalries in a ring make the LP fractional.
  const ring = range(3).map((i): JsonObject => ({
    type: "transversal",
    neighbors: { [elementName(i)]: [letter(0)], [elementName((i + 1) % 3)]: [letter(0)] },
  }));
  return fc
    .oneof(
      { weight: 3, arbitrary: listOf(fc, member, 1, 3) },
      { weight: 1, arbitrary: listOf(fc, member, 0, 1).map((more) => [...ring, ...more]) },
    )
    .map((matroids) => ({ matroids }));
}

const LARGE_MEMBERS = Object.entries({
  partition: largePartition,
  uniform: largeUniform,
  graphic: largeGraphic,
  transversal: largeTransversal,
});

/** A few matroids on most of the elements, or many on few. */
function largeMatchoid(chance: Chance, elements: readonly string[]): JsonObject {
  const count = oneOf(chance, [2, 2, 3, 6]);
  const size = Math.max(4, Math.ceil((2 * elements.length) / count));
  const matroids = range(count).map(() => {
    const [type, large] = oneOf(chance, LARGE_MEMBERS);
    return { type, ...large(chance, someOf(chance, elements, size)) };
  });
  return { matroids };
}
