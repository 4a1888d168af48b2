import { ascending, groupBy, largest, perObject, range } from "../../../math/lists.js";
import { UnionFind } from "../../../math/union-find.js";
import { directedCertifier, tokenBlocking, type Certifier } from "../../core/certifier.js";
import type { ElementSet, System } from "../../core/system.js";
import { Forest, type Edge } from "./forest.js";

/** The forests of a graph, which may have loops and parallel edges. */
export interface GraphicMatroid extends System {
  /** In code-unit order, so that a tree's root is its least vertex. */
  readonly vertices: readonly string[];
  readonly ends: readonly Edge[];
}

export function graphicMatroid(
  elements: readonly string[],
  vertices: readonly string[],
  ends: readonly Edge[],
): GraphicMatroid {
  return {
    elements,
    vertices,
    ends,
    isMatroid: true,
    isQuick: true,
    isIndependent(set) {
      const trees = new UnionFind();
      return set.every((edge) => trees.join(...ends[edge]!));
    },
    grower: () => new Forest(ends, vertices.length),
    rankAtMost: vertices.length,
    exchanges(forest) {
      const nodes = rootForest(ends, forest);
      return (edge) => {
        const [u, v] = ends[edge]!;
        return u === v ? [] : pathBetween(nodes.get(u), nodes.get(v));
      };
    },
  };
}

interface TreeNode {
  readonly depth: number;
  readonly above?: { readonly node: TreeNode; readonly edge: number };
}

/** Hangs each tree of a forest from its least vertex. */
function rootForest(ends: readonly Edge[], forest: ElementSet): Map<number, TreeNode> {
  const arcs = forest.flatMap((edge) => {
    const [u, v] = ends[edge]!;
    return [
      { edge, from: u, to: v },
      { edge, from: v, to: u },
    ];
  });
  const leaving = groupBy(arcs, ({ from }) => from);
  const nodes = new Map<number, TreeNode>();
  for (const root of ascending(leaving.keys())) {
    if (nodes.has(root)) continue;
    nodes.set(root, { depth: 0 });
    const queue = [root];
    for (const vertex of queue) {
      const node = nodes.get(vertex)!;
      for (const { edge, to } of leaving.get(vertex)!) {
        if (nodes.has(to)) continue;
        nodes.set(to, { depth: node.depth + 1, above: { node, edge } });
        queue.push(to);
      }
    }
  }
  return nodes;
}

function pathBetween(a: TreeNode | undefined, b: TreeNode | undefined): number[] | undefined {
  if (!a || !b) return undefined;
  const path: number[] = [];
  let deeper = a;
  let other = b;
  while (deeper !== other) {
    if (deeper.depth < other.depth) [deeper, other] = [other, deeper];
    if (!deeper.above) return undefined;
    path.push(deeper.above.edge);
    deeper = deeper.above.node;
  }
  return path;
}

/** Each vertex's first arc, or −1. A call of `heads` leaves it all −1, unless it is stopped halfway. */
const scratchFor = perObject((ends: readonly Edge[]) => ({
  firstArc: new Int32Array(largest(ends.flat(), 0) + 1),
  isClean: false,
}));

/**
 * The head of each edge of a forest, when each tree points away from its least vertex. A simulation
 * asks this of every accepted certificate, so the arcs are linked lists of numbers.
 */
export function heads(ends: readonly Edge[], forest: ElementSet): Map<number, number> {
  const scratch = scratchFor(ends);
  const { firstArc } = scratch;
  if (!scratch.isClean) firstArc.fill(-1);
  scratch.isClean = false;
  // Arcs 2i and 2i + 1 are the two directions of the forest's edge i.
  const tails: number[] = [];
  const nextArc: number[] = [];
  for (const edge of forest) {
    for (const vertex of ends[edge]!) {
      nextArc.push(firstArc[vertex]!);
      firstArc[vertex] = tails.push(vertex) - 1;
    }
  }
  const headOf = new Map<number, number>();
  const stack: number[] = [];
  const isSparse = 8 * tails.length < firstArc.length;
  for (const root of isSparse ? new Int32Array(tails).sort() : range(firstArc.length)) {
    for (let vertex: number | undefined = root; vertex !== undefined; vertex = stack.pop()) {
      let arc = firstArc[vertex]!;
      firstArc[vertex] = -1;
      for (; arc >= 0; arc = nextArc[arc]!) {
        const head = tails[arc ^ 1]!;
        if (firstArc[head]! < 0) continue;
        headOf.set(forest[arc >> 1]!, head);
        stack.push(head);
      }
    }
  }
  scratch.isClean = true;
  return headOf;
}

/** Section 5.2: (F, e) blocks (F′, e′) when the head of e in F is an end of e′. It is 2-directed. */
export function graphicCertifier(system: GraphicMatroid): Certifier {
  return directedCertifier(system, {
    name: "graphic",
    k: 2,
    ...tokenBlocking(system.ends, (forest) => heads(system.ends, forest)),
  });
}
