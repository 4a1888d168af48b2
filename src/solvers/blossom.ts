import { ascending, positions, range } from "../math/lists.js";
import { UnionFind } from "../math/union-find.js";

/** A simple graph, as each vertex's neighbours. */
export type Adjacency = readonly (readonly number[])[];

/** Each vertex's partner, or −1. */
export type Mates = Int32Array;

export function adjacency(size: number, edges: readonly (readonly number[])[]): Adjacency {
  const sets = range(size).map(() => new Set<number>());
  for (const [u, v] of edges) {
    if (u === v) continue;
    sets[u!]!.add(v!);
    sets[v!]!.add(u!);
  }
  return sets.map(ascending);
}

/** The subgraph on `vertices`, renumbered by their order. */
export function inducedSubgraph(graph: Adjacency, vertices: readonly number[]): Adjacency {
  const place = positions(vertices);
  return vertices.map((vertex) => graph[vertex]!.flatMap((other) => place.get(other) ?? []));
}

/**
 * Edmonds' search from an unmatched root. It matches the root, by an augmenting path or by
 * unmatching a vertex that `mayDrop` allows. Where neither exists, it gives the vertices that an
 * even alternating path reaches.
 */
function matchVertex(
  graph: Adjacency,
  mates: Mates,
  root: number,
  mayDrop = (_vertex: number): boolean => false,
): Set<number> | undefined {
  const parent = new Map<number, number>();
  // A blossom is a set whose representative is its base.
  const blossoms = new UnionFind();
  const outer = new Set([root]);
  const flipFrom = (end: number): undefined => {
    for (let vertex = end; vertex >= 0;) {
      const previous = parent.get(vertex)!;
      const next = mates[previous]!;
      mates[vertex] = previous;
      mates[previous] = vertex;
      vertex = next;
    }
  };
  const basesAbove = function* (vertex: number): Generator<number> {
    for (let base = blossoms.find(vertex); ; base = blossoms.find(parent.get(mates[base]!)!)) {
      yield base;
      if (base === root) return;
    }
  };
  const walkToBase = (start: number, across: number, base: number): number[] => {
    const passed: number[] = [];
    let child = across;
    for (let vertex = start; blossoms.find(vertex) !== base; vertex = parent.get(child)!) {
      parent.set(vertex, child);
      child = mates[vertex]!;
      passed.push(vertex, child);
    }
    return passed;
  };

  for (const vertex of outer) {
    if (vertex !== root && mayDrop(vertex)) {
      const partner = mates[vertex]!;
      mates[vertex] = -1;
      return flipFrom(partner);
    }
    for (const other of graph[vertex]!) {
      if (mates[vertex] === other || blossoms.find(vertex) === blossoms.find(other)) continue;
      if (outer.has(other)) {
        const above = new Set(basesAbove(vertex));
        const base = [...basesAbove(other)].find((candidate) => above.has(candidate))!;
        const members = [...walkToBase(vertex, other, base), ...walkToBase(other, vertex, base)];
        for (const member of members) {
          blossoms.join(base, member);
          outer.add(member);
        }
      } else if (!parent.has(other)) {
        parent.set(other, vertex);
        if (mates[other]! < 0) return flipFrom(other);
        outer.add(mates[other]!);
      }
    }
  }
  return outer;
}

export function maximumMatching(graph: Adjacency): Mates {
  const mates = new Int32Array(graph.length).fill(-1);
  for (const vertex of graph.keys()) if (mates[vertex]! < 0) matchVertex(graph, mates, vertex);
  return mates;
}

/** A maximum matching that covers `wanted`, found from the maximum matching `start`, if one exists. */
export function matchingCovering(
  graph: Adjacency,
  start: Mates,
  wanted: readonly number[],
): Mates | undefined {
  const mates = start.slice();
  const kept = new Set(wanted);
  const isCovered = (vertex: number): boolean =>
    mates[vertex]! >= 0 || !matchVertex(graph, mates, vertex, (other) => !kept.has(other));
  return wanted.every(isCovered) ? mates : undefined;
}

/** The components of D in the Gallai–Edmonds decomposition: the vertices that some maximum matching misses. */
export function deficientComponents(graph: Adjacency, maximum: Mates): number[][] {
  const unvisited = new Set(
    range(graph.length).flatMap((vertex) =>
      maximum[vertex]! < 0 ? [...matchVertex(graph, maximum, vertex)!] : [],
    ),
  );
  const components: number[][] = [];
  for (const first of graph.keys()) {
    if (!unvisited.delete(first)) continue;
    const component = [first];
    for (const vertex of component)
      for (const other of graph[vertex]!) if (unvisited.delete(other)) component.push(other);
    components.push(component);
  }
  return components;
}
