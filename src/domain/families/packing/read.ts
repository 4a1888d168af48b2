import type { Field } from "../../../input/field.js";
import { range } from "../../../math/lists.js";
import { adjacency, type Adjacency } from "../../../solvers/blossom.js";
import { numbering, readSubset, type Member } from "../family.js";
import { transversalCertifier } from "../transversal/system.js";
import { isFactorCritical, matchingPacking } from "./matching-packing.js";
import { starPacking } from "./star-packing.js";
import { coveringCertifier, packingMatroid, type PackingMatroid } from "./system.js";

const MOST_LEAVES = 100;
const MOST_PATTERN_VERTICES = 9;

export function readMatchingMatroid(field: Field): Member {
  const { names, graph } = readGraph(field.fields("type", "edges").edges);
  return member(
    packingMatroid(names, range(names.length), matchingPacking(graph)),
    "matching-matroid",
    "covering-edges",
  );
}

export function readPacking(field: Field): Member {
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
  return member(
    packingMatroid(
      kept.map((vertex) => names[vertex]!),
      kept,
      packing,
    ),
    "packing",
    "covering-copies",
  );
}

function member(system: PackingMatroid, name: string, covering: string): Member {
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
