import {
  bySize,
  elementName,
  letter,
  listOf,
  type Arbitrary,
  type Fc,
} from "../../generators/pieces.js";
import type { JsonObject } from "../../../input/field.js";
import { between, oneOf, someOf, type Chance } from "../../../math/chance.js";
import { range } from "../../../math/lists.js";
import type { Family } from "../family.js";
import { gammoidDiagram } from "./diagram.js";
import { readGammoid } from "./read.js";

export const gammoidFamily: Family = {
  name: "gammoid",
  read: readGammoid,
  diagram: gammoidDiagram,
  generate: bySize(smallSystems, largeGammoid),
};

function smallSystems(fc: Fc): Arbitrary<JsonObject> {
  // Every terminal and inner vertex gets arcs from earlier ones, so that most can be reached.
  const feeders = listOf(fc, fc.nat(29), 1, 3);
  return fc
    .tuple(
      fc.integer({ min: 1, max: 4 }),
      listOf(fc, feeders, 0, 2),
      listOf(fc, feeders, 1, 5),
      listOf(fc, fc.tuple(fc.nat(29), fc.nat(29)), 0, 1),
    )
    .map(([sources, inner, ends, strays]) => {
      const terminals = range(ends.length).map(elementName);
      const names = [...range(sources + inner.length).map(letter), ...terminals];
      const forward = [...inner, ...ends].flatMap((from, i) =>
        from.map((n) => [names[n % (sources + i)]!, names[sources + i]!]),
      );
      const arcs = [...forward, ...strays.map((arc) => arc.map((n) => names[n % names.length]!))];
      return { arcs, sources: names.slice(0, sources), terminals };
    });
}

/** Arcs run forward along the list of vertices, over short or long ways, and a few run back. */
function largeGammoid(chance: Chance, terminals: readonly string[]): JsonObject {
  const part = (shares: number[]): number => Math.ceil(terminals.length * oneOf(chance, shares));
  const sources = range(part([0.1, 0.3, 0.6])).map((i) => `source${i}`);
  const inner = range(part([0, 0.2, 0.5])).map((i) => `inner${i}`);
  const vertices = [...sources, ...inner, ...terminals];
  const reach = oneOf(chance, [sources.length + 1, vertices.length]);
  const forward = vertices.flatMap((to, i) => {
    const before = i < sources.length ? [] : vertices.slice(Math.max(0, i - reach), i);
    return someOf(chance, before, between(chance, 1, 3)).map((from) => [from, to]);
  });
  const strays = range(oneOf(chance, [0, 0, 2])).map(() => someOf(chance, vertices, 2));
  return { arcs: [...forward, ...strays], sources, terminals };
}
