import { range } from "../../../math/lists.js";
import { matchAll } from "../../../solvers/bipartite.js";
import type { Adjacency } from "../../../solvers/blossom.js";
import type { Packing } from "./system.js";

/**
 * ℋ = the stars with 1 to r leaves, for r ≥ 2. A set can be covered exactly when each of its vertices
 * can point at a neighbour, with at most r pointing at any one.
 */
export function starPacking(graph: Adjacency, leaves: number): Packing {
  const seatsAt = graph.map(({ length }, vertex) =>
    range(Math.min(leaves, length)).map((seat) => vertex + seat * graph.length),
  );
  const slots = graph.map((neighbours) => neighbours.flatMap((other) => seatsAt[other]!));
  return {
    largestCopy: leaves + 1,
    slots,
    isCopy: ([centre, ...ends]) =>
      ends.length >= 1 &&
      ends.length <= leaves &&
      ends.every((end) => graph[end]!.includes(centre!)),
    cover(vertices) {
      const matching = matchAll(slots, vertices);
      if (!matching) return undefined;
      const targetOf = (vertex: number): number => matching.slotOf(vertex)! % graph.length;
      return starsFrom(new Map(vertices.map((vertex) => [vertex, targetOf(vertex)])));
    },
  };
}

/** Cuts the pointers' trees and cycles into stars. Each star lists its centre first. */
function starsFrom(target: ReadonlyMap<number, number>): number[][] {
  const stars = new Map<number, number[]>();
  const attach = (leaf: number, centre: number): void => {
    if (!stars.has(centre)) stars.set(centre, [centre]);
    stars.get(centre)!.push(leaf);
  };
  const waiting = new Map<number, number>();
  for (const vertex of target.values()) waiting.set(vertex, (waiting.get(vertex) ?? 0) + 1);

  // From the leaves inward: a vertex that did not become a centre joins the one that it points at.
  const done = new Set([...target.keys()].filter((vertex) => !waiting.has(vertex)));
  for (const vertex of done) {
    const next = target.get(vertex);
    if (next === undefined) continue;
    if (!stars.has(vertex)) attach(vertex, next);
    waiting.set(next, waiting.get(next)! - 1);
    if (waiting.get(next) === 0) done.add(next);
  }
  for (const start of target.keys()) {
    if (done.has(start)) continue;
    const cycle: number[] = [];
    for (let vertex = start; !done.has(vertex); vertex = target.get(vertex)!) {
      cycle.push(vertex);
      done.add(vertex);
    }
    // The walk round a cycle ends at a centre if it has one, so that an odd vertex has a star to join.
    const end = cycle.findIndex((vertex) => stars.has(vertex));
    const walk = [...cycle.slice(end + 1), ...cycle.slice(0, end + 1)];
    for (const [i, vertex] of walk.entries()) {
      if (!stars.has(vertex)) attach(vertex, walk[i + 1] ?? walk[i - 1]!);
    }
  }
  return [...stars.values()];
}
