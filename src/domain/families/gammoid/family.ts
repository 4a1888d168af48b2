import type { Field, JsonObject } from "../../../input/field.js";
import { between, oneOf, someOf, type Chance } from "../../../math/chance.js";
import { ascending, range } from "../../../math/lists.js";
import { hardIncidences } from "../../generators/hard-systems.js";
import {
  bySize,
  elementName,
  letter,
  listOf,
  type Arbitrary,
  type Fc,
} from "../../generators/pieces.js";
import { optionalNames, type Diagram } from "../diagram.js";
import { numbering, type Family, type Member } from "../family.js";
import { gammoid, gammoidCertifier } from "./system.js";

export const gammoidFamily: Family = {
  name: "gammoid",
  keywords: ["arcs", "sources", "terminals"],
  read: readGammoid,
  diagram: gammoidDiagram,
  generateHard(chance, terminals) {
    const arcs = hardIncidences(chance, terminals);
    return { arcs, sources: [...new Set(arcs.map(([source]) => source))], terminals };
  },
  generate: bySize(smallSystems, largeGammoid),
};

function readGammoid(field: Field): Member {
  const fields = field.fields("type", "arcs", "sources", "terminals");
  const arcs = fields.arcs.list().map((arc) => arc.pair());
  const sources = fields.sources.names();
  const terminals = numbering(fields.terminals.names(), field).names;
  const vertices = numbering([...arcs.flat(), ...sources, ...terminals], field);
  const before = vertices.names.map(() => new Set<number>());
  for (const [from, to] of arcs) if (from !== to) before[vertices.of(to)]!.add(vertices.of(from));
  const system = gammoid(terminals, {
    predecessors: before.map(ascending),
    sources: new Set(sources.map((name) => vertices.of(name))),
    terminals: terminals.map((name) => vertices.of(name)),
  });
  return { system, certifier: gammoidCertifier(system) };
}

function gammoidDiagram(system: Field): Diagram {
  const arcs = system.get("arcs").list();
  return {
    kind: "graph",
    caption: "The elements are the ringed vertices, and the sources are square.",
    edges: arcs.map((arc) => ({ ends: arc.pair() })),
    terminals: optionalNames(system.get("terminals")),
    sources: system.get("sources").names(),
  };
}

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
