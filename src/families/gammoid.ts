import { elementName, letter, listOf } from "../generators/pieces.js";
import { ascending, range } from "../math/lists.js";
import { gammoid, gammoidCertifier } from "../systems/gammoid.js";
import { numbering, type Family } from "./family.js";

export const gammoidFamily: Family = {
  name: "gammoid",
  read(field) {
    const fields = field.fields("type", "arcs", "sources", "terminals");
    const arcs = fields.arcs.list().map((arc) => arc.pair());
    const [sources, terminals] = [
      fields.sources.names(),
      numbering(fields.terminals.names(), field).names,
    ];
    const vertices = numbering([...arcs.flat(), ...sources, ...terminals], field);
    const before = vertices.names.map(() => new Set<number>());
    for (const [from, to] of arcs) if (from !== to) before[vertices.of(to)]!.add(vertices.of(from));
    const system = gammoid(terminals, {
      predecessors: before.map(ascending),
      sources: new Set(sources.map((name) => vertices.of(name))),
      terminals: terminals.map((name) => vertices.of(name)),
    });
    return { system, certifier: gammoidCertifier(system) };
  },
  generate(fc) {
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
  },
};
