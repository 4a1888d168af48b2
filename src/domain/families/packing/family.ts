import type { Field } from "../../../input/field.js";
import { oneOf, type Chance } from "../../../math/chance.js";
import { range } from "../../../math/lists.js";
import { adjacency, type Adjacency } from "../../../solvers/blossom.js";
import { exhaustive, SIMPLE_GRAPHS, transpose } from "../../generators/every-system.js";
import { cycleGraph, largeGraph } from "../../generators/graphs.js";
import { hardIncidences } from "../../generators/hard-systems.js";
import {
  bySize,
  cycle,
  listOf,
  someLetters,
  withRandomNames,
  type Arbitrary,
  type Fc,
} from "../../generators/pieces.js";
import { optionalNames, type Diagram } from "../diagram.js";
import { numbering, readSubset, type Family, type Member } from "../family.js";
import { transversalCertifier } from "../transversal/system.js";
import { isFactorCritical, matchingPacking } from "./matching-packing.js";
import { starPacking } from "./star-packing.js";
import { coveringCertifier, packingMatroid, type PackingMatroid } from "./system.js";

/** The families ℋ that are generated, as their fields. */
const PACKINGS = [
  {},
  { stars: 2 },
  { stars: 3 },
  { critical: [cycleGraph(3)] },
  { critical: [cycleGraph(5)] },
];

export const matchingMatroidFamily: Family = {
  name: "matching-matroid",
  keywords: ["edges"],
  read: readMatchingMatroid,
  diagram: packingDiagram,
  generateHard: (chance, elements) => ({ edges: hardIncidences(chance, elements) }),
  generate: bySize(
    (fc) => simpleGraph(fc).map((edges) => ({ edges })),
    (chance, { length }) => ({ edges: largeSimpleGraph(chance, length) }),
  ),
  ...exhaustive((most) => `every simple graph of up to ${most} vertices, none isolated`, {
    shape: SIMPLE_GRAPHS,
    leastPerElement: 1,
    write: (graph) => ({ edges: transpose(graph) }),
  }),
};

export const packingFamily: Family = {
  name: "packing",
  keywords: ["edges", "stars", "critical", "terminals"],
  generateHard: (chance, terminals) => ({ edges: hardIncidences(chance, terminals), terminals }),
  read: readPacking,
  diagram: packingDiagram,
  generate: bySize(
    (fc) =>
      fc
        .tuple(simpleGraph(fc), fc.constantFrom(...PACKINGS))
        .map(([edges, kind]) => ({ edges, ...kind })),
    (chance, { length }) => ({
      edges: largeSimpleGraph(chance, length),
      ...oneOf(chance, PACKINGS),
    }),
  ),
};

const MOST_LEAVES = 100;
const MOST_PATTERN_VERTICES = 9;

function readMatchingMatroid(field: Field): Member {
  const { names, graph } = readGraph(field.fields("type", "edges").edges);
  return packingMember(
    packingMatroid(names, range(names.length), matchingPacking(graph)),
    "matching-matroid",
    "covering-edges",
  );
}

function readPacking(field: Field): Member {
  const { edges, stars, critical, terminals } = field.fields(
    "type",
    "edges",
    "stars",
    "critical",
    "terminals",
  );
  const { names, graph } = readGraph(edges);
  const leaves = stars.isPresent ? stars.integer(1, MOST_LEAVES) : 1;
  const patterns = critical.isPresent ? critical.list().map(readPattern) : [];
  if (leaves > 1 && patterns.length > 0)
    critical.fail("a packing has either stars or critical graphs");
  const kept = terminals.isPresent
    ? readSubset(terminals, names, "a vertex of the graph")
    : range(names.length);
  const packing = leaves > 1 ? starPacking(graph, leaves) : matchingPacking(graph, patterns);
  return packingMember(
    packingMatroid(
      kept.map((vertex) => names[vertex]!),
      kept,
      packing,
    ),
    "packing",
    "covering-copies",
  );
}

function packingMember(system: PackingMatroid, name: string, covering: string): Member {
  return {
    system,
    certifier: transversalCertifier(system, name),
    alternatives: [coveringCertifier(system, covering)],
  };
}

function readGraph(field: Field): { names: string[]; graph: Adjacency } {
  const edges = field.list().map((edge) => edge.pair());
  const vertices = numbering(edges.flat(), field);
  return {
    names: vertices.names,
    graph: adjacency(
      vertices.names.length,
      edges.map((ends) => ends.map((name) => vertices.of(name))),
    ),
  };
}

function readPattern(field: Field): Adjacency {
  const { graph } = readGraph(field);
  if (graph.length > MOST_PATTERN_VERTICES)
    field.fail(`a critical graph has at most ${MOST_PATTERN_VERTICES} vertices`);
  if (graph.length >= 3 && isFactorCritical(graph)) return graph;
  return field.fail(
    "this graph is not factor-critical: removing any one vertex must leave a perfect matching",
  );
}

function packingDiagram(system: Field): Diagram {
  const edges = system
    .get("edges")
    .list()
    .map((edge) => ({ ends: edge.pair() }));
  const terminals = optionalNames(system.get("terminals")) ?? edges.flatMap(({ ends }) => ends);
  return { kind: "graph", caption: "The elements are the ringed vertices.", edges, terminals };
}

/** Few vertices stay unmatched in a random graph, so hubs and odd cycles are drawn on purpose. */
function simpleGraph(fc: Fc): Arbitrary<string[][]> {
  const some = (least: number, most: number): Arbitrary<string[][]> =>
    listOf(fc, someLetters(fc, 6, 2, 2), least, most);
  const hub = someLetters(fc, 6, 3, 6).map(([centre, ...leaves]) =>
    leaves.map((leaf) => [centre!, leaf]),
  );
  return fc.oneof(
    some(1, 5),
    ...[hub, cycle(fc, 3, 5)].map((core) =>
      fc.tuple(core, some(0, 2)).map((parts) => parts.flat()),
    ),
  );
}

function largeSimpleGraph(chance: Chance, vertices: number): string[][] {
  const count = Math.ceil((vertices - 1) * oneOf(chance, [1, 1.5, 2]));
  const edges = largeGraph(chance, count).filter(
    ([u, v]) => u !== v && Math.max(u!, v!) < vertices,
  );
  return withRandomNames(chance, edges, "v");
}
