import { groupBy, largest, range } from "../../../math/lists.js";
import { matchableSet, matchAll, SlotMatching } from "../../../solvers/bipartite.js";
import { directedCertifier, pieceBlocking, type Certifier } from "../../core/certifier.js";
import type { ElementSet, System } from "../../core/system.js";

interface Network {
  /** For each vertex, those with an arc to it. */
  readonly predecessors: readonly (readonly number[])[];
  readonly sources: ReadonlySet<number>;
  /** Each element's vertex. */
  readonly terminals: readonly number[];
}

/** The sets of terminals that vertex-disjoint paths from the sources can reach. */
export interface Gammoid extends System, Network {
  readonly rank: number;
  /** A fixed witness for an independent set: each element's path, from its end. */
  pathsTo(set: ElementSet): Map<number, number[]>;
}

/**
 * Disjoint paths are a matching. Each vertex takes a slot: its own if no path uses it, else its
 * predecessor's, or a source's spare. A terminal joins by taking its vertex's own slot away.
 */
export function gammoid(elements: readonly string[], network: Network): Gammoid {
  const { predecessors, sources, terminals } = network;
  const size = predecessors.length;
  const slots = [
    ...predecessors.map((before, vertex) => [
      ...(sources.has(vertex) ? [size + vertex] : []),
      vertex,
      ...before,
    ]),
    ...terminals.map((vertex) => [vertex]),
  ];
  const link = (set: ElementSet): SlotMatching | undefined =>
    matchAll(
      slots,
      set.map((element) => size + element),
      size,
    );
  const everything = new SlotMatching(slots, size);
  return {
    ...network,
    elements,
    rank: range(elements.length).filter((element) => everything.add(size + element)).length,
    isMatroid: true,
    isIndependent: (set) => link(set) !== undefined,
    grower: () => matchableSet(slots, size),
    rankAtMost: sources.size,
    exchanges(set) {
      const matching = link(set)!;
      return (element) =>
        matching.rivalsOf(size + element)?.flatMap((node) => (node < size ? [] : [node - size]));
    },
    pathsTo(set) {
      const matching = link(set)!;
      const pathTo = (element: number): number[] => {
        const path: number[] = [];
        for (let vertex = terminals[element]!; vertex < size; vertex = matching.slotOf(vertex)!)
          path.push(vertex);
        return path;
      };
      return new Map(set.map((element) => [element, pathTo(element)]));
    },
  };
}

/**
 * Certificates block where their paths meet. A witness's paths are disjoint, so one path meets at
 * most as many of them as it has vertices, and at most all.
 */
export function gammoidCertifier(system: Gammoid): Certifier {
  return directedCertifier(system, {
    name: "gammoid",
    k: Math.max(1, Math.min(system.rank, longestPathBound(system))),
    ...pieceBlocking((set) => system.pathsTo(set)),
  });
}

/** No path has more vertices. Whatever lies on or after a cycle is counted whole. */
function longestPathBound({ predecessors }: Network): number {
  const arcs = predecessors.flatMap((before, to) => before.map((from) => ({ from, to })));
  const leaving = groupBy(arcs, ({ from }) => from);
  const waiting = predecessors.map(({ length }) => length);
  const depth = predecessors.map(() => 1);
  const ready = range(predecessors.length).filter((vertex) => waiting[vertex] === 0);
  for (const vertex of ready) {
    for (const { to } of leaving.get(vertex) ?? []) {
      depth[to] = Math.max(depth[to]!, depth[vertex]! + 1);
      if (--waiting[to]! === 0) ready.push(to);
    }
  }
  const depths = ready.map((vertex) => depth[vertex]!);
  const afterCycles = predecessors.length - ready.length;
  return largest(depths, 0) + afterCycles;
}
