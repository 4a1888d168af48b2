import * as fc from "fast-check";
import { byElement, elementName, letter, listOf } from "../dist/domain/generators/pieces.js";
import { range } from "../dist/math/lists.js";

// The baseline: the sizes of the ordinary generators, with every choice uniform and nothing planted.
const some = (item, most = 6) => listOf(fc, item, 1, most);
const vertex = fc.nat(5).map(letter);
const subset = (size, name) =>
  fc.integer({ min: 1, max: 2 ** size - 1 }).map((bits) =>
    range(size)
      .filter((i) => bits & (1 << i))
      .map(name),
  );
const system = (type, fields) =>
  fc.record({ type: fc.constant(type), ...fields }, { noNullPrototype: true });
const entries = fc.tuple(...range(4).map(() => fc.integer({ min: -3, max: 3 })));
const anyVertex = fc.oneof(vertex, fc.nat(4).map(elementName));

const matroids = {
  partition: system("partition", {
    parts: some(fc.nat(2)).map((partOf) =>
      [...new Set(partOf)].map((part) =>
        range(partOf.length)
          .filter((e) => partOf[e] === part)
          .map(elementName),
      ),
    ),
  }),
  uniform: system("uniform", { elements: subset(6, elementName), rank: fc.nat(4) }),
  graphic: system("graphic", { edges: some(fc.tuple(vertex, vertex)).map(byElement) }),
  transversal: system("transversal", { neighbors: some(subset(4, letter)).map(byElement) }),
};
const SYSTEMS = {
  ...matroids,
  hypergraph: system("hypergraph", { edges: some(subset(5, letter)).map(byElement) }),
  sparse: system("sparse", {
    columns: some(
      entries.map((values) => Object.fromEntries(values.map((v, row) => [letter(row), v]))),
    ).map(byElement),
  }),
  "matching-matroid": system("matching-matroid", {
    edges: some(fc.uniqueArray(vertex, { minLength: 2, maxLength: 2 }), 7),
  }),
  gammoid: system("gammoid", {
    arcs: some(fc.tuple(anyVertex, anyVertex), 15),
    sources: subset(4, letter),
    terminals: subset(5, elementName),
  }),
  matchoid: system("matchoid", { matroids: some(fc.oneof(...Object.values(matroids)), 3) }),
};

/** Up to five agents, each with a weight from 1 to 1,000 for every element. */
function smallInstances({ family, build }, { law, model }) {
  const systems = SYSTEMS[family.name].map((drawn) => ({ version: 1, system: drawn }));
  if (law.about === "system") return systems;
  const weights = listOf(fc, fc.integer({ min: 1, max: 1000 }), 6, 6);
  return fc.tuple(systems, some(weights, model === "iid" ? 3 : 5)).map(([json, rows]) => {
    const { elements } = build(json).system;
    const agents = rows.map((row) => ({
      weights: Object.fromEntries(elements.map((name, i) => [name, row[i]])),
    }));
    return { ...json, agents };
  });
}

/** The same small instances on every rung of the ladder. */
export function uniformInstances(mutant, step) {
  return () => smallInstances(mutant, step);
}
