import { ascending, largest, range } from "../../../math/lists.js";
import {
  deficientComponents,
  inducedSubgraph,
  matchingCovering,
  maximumMatching,
  type Adjacency,
  type Mates,
} from "../../../solvers/blossom.js";
import type { Packing } from "./system.js";

/**
 * ℋ = K₂ and some factor-critical graphs, by the Gallai–Edmonds decomposition (D, A, C). A and C are
 * always covered. A component of D covers all but one of its vertices, and the last with the help
 * of a vertex of A, or by itself if it holds a copy whose removal leaves a perfect matching.
 */
export function matchingPacking(graph: Adjacency, patterns: readonly Adjacency[] = []): Packing {
  const maximum = maximumMatching(graph);
  const components = deficientComponents(graph, maximum).map((vertices) => ({
    vertices,
    members: new Set(vertices),
    ownCover: perfectPacking(inducedSubgraph(graph, vertices), patterns)?.map((copy) =>
      copy.map((i) => vertices[i]!),
    ),
  }));
  const selfCovering = components.filter(({ ownCover }) => ownCover);
  const spared = new Set(selfCovering.map(({ vertices }) => vertices[0]));

  const slots: (readonly number[])[] = graph.map((_, vertex) => [vertex]);
  for (const { vertices, members, ownCover } of components) {
    if (ownCover) continue;
    const helpers = new Set(
      vertices.flatMap((vertex) => graph[vertex]!.filter((other) => !members.has(other))),
    );
    const shared = [...vertices.slice(1), ...[...helpers].map((helper) => graph.length + helper)];
    for (const vertex of vertices) slots[vertex] = shared;
  }
  return {
    largestCopy: largest(
      patterns.map(({ length }) => length),
      2,
    ),
    slots,
    isCopy: (copy) =>
      copy.length === 2
        ? graph[copy[0]!]!.includes(copy[1]!)
        : patterns.some(({ length }) => length === copy.length) &&
          isFactorCritical(inducedSubgraph(graph, copy)),
    cover(wanted) {
      const mates = matchingCovering(
        graph,
        maximum,
        wanted.filter((vertex) => !spared.has(vertex)),
      );
      if (!mates) return undefined;
      const unhelped = selfCovering.filter(({ vertices }) =>
        vertices.some((vertex) => mates[vertex]! < 0),
      );
      for (const { vertices } of unhelped) for (const vertex of vertices) mates[vertex] = -1;
      return [...matchedEdges(mates), ...unhelped.flatMap(({ ownCover }) => ownCover!)];
    },
  };
}

/** Whether removing any one vertex leaves a perfect matching. */
export function isFactorCritical(graph: Adjacency): boolean {
  return graph.every((_, vertex) => perfectMatchingWithout(graph, [vertex]));
}

function matchedEdges(mates: Mates): number[][] {
  const edges: number[][] = [];
  for (const [vertex, mate] of mates.entries()) if (mate > vertex) edges.push([vertex, mate]);
  return edges;
}

function perfectMatchingWithout(
  graph: Adjacency,
  removed: readonly number[],
): number[][] | undefined {
  const rest = range(graph.length).filter((vertex) => !removed.includes(vertex));
  const edges = matchedEdges(maximumMatching(inducedSubgraph(graph, rest)));
  return 2 * edges.length === rest.length
    ? edges.map((edge) => edge.map((i) => rest[i]!))
    : undefined;
}

/** A factor-critical graph that has a perfect packing has one with a single odd copy. */
function perfectPacking(graph: Adjacency, patterns: readonly Adjacency[]): number[][] | undefined {
  const tried = new Set<string>();
  for (const pattern of patterns) {
    for (const copy of copiesOf(pattern, graph)) {
      const key = ascending(copy).join();
      const edges = !tried.has(key) && perfectMatchingWithout(graph, copy);
      if (edges) return [copy, ...edges];
      tried.add(key);
    }
  }
  return undefined;
}

/** The images of a connected pattern in a graph, not necessarily induced. */
function* copiesOf(pattern: Adjacency, graph: Adjacency): Generator<number[]> {
  const order = new Set([0]);
  for (const vertex of order) for (const other of pattern[vertex]!) order.add(other);
  const earlier = inducedSubgraph(pattern, [...order]).map((neighbours, i) =>
    neighbours.filter((j) => j < i),
  );
  function* extend(image: number[]): Generator<number[]> {
    const anchors = earlier[image.length];
    if (!anchors) return yield image;
    for (const vertex of anchors.length > 0 ? graph[image[anchors[0]!]!]! : graph.keys()) {
      if (!image.includes(vertex) && anchors.every((j) => graph[vertex]!.includes(image[j]!)))
        yield* extend([...image, vertex]);
    }
  }
  yield* extend([]);
}
