import type { Field } from "../../../input/field.js";
import { ascending } from "../../../math/lists.js";
import { numbering, type Member } from "../family.js";
import { gammoid, gammoidCertifier } from "./system.js";

export function readGammoid(field: Field): Member {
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
}
