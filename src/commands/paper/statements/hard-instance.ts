import { INSTANCE_VERSION, type InstanceJson } from "../../../domain/families/instance.js";
import type { Chance } from "../../../math/chance.js";
import { ascending, product, range } from "../../../math/lists.js";

/** Random bits are drawn this many at a time. */
const WORD = 30;

/** An agent of the hard instance: its label, and the set C as one bit for each row. */
export interface Bidder {
  readonly label: number;
  readonly column: readonly number[];
}

/**
 * The hypergraph of Theorem 1. Its edges are exponentially many, so only its nodes are numbered:
 * x_i is node i, and after those come two nodes for each cell of the table off its diagonal.
 */
export class HardInstance {
  readonly nodes: number;

  constructor(readonly m: number) {
    this.nodes = m + 2 * m * (m - 1);
  }

  node(row: number, column: number, side: number): number {
    return this.m + 2 * (row * (this.m - 1) + column - (column > row ? 1 : 0)) + side;
  }

  /** One draw from the common distribution 𝒟. */
  draw(chance: Chance): Bidder {
    const column: number[] = [];
    for (let row = 0; row < this.m; row += WORD) column.push(chance.below(2 ** WORD));
    return { label: chance.below(this.m), column };
  }

  /** The node of the bidder's set C in a row other than its own. */
  demanded({ label, column }: Bidder, row: number): number {
    return this.node(row, label, (column[Math.floor(row / WORD)]! >> (row % WORD)) & 1);
  }

  /** An edge of weight 1 for the bidder that avoids the nodes marked in `used`, if there is one. */
  freeEdge(bidder: Bidder, used: Uint8Array): number[] | undefined {
    const { label } = bidder;
    if (used[label]) return undefined;
    // Most arrivals fail here, before an edge is worth building.
    for (let row = 0; row < this.m; row++) {
      if (row !== label && used[this.demanded(bidder, row)]) return undefined;
    }
    const edge = [label];
    for (let other = 0; other < this.m; other++) {
      if (other === label) continue;
      const first = this.node(label, other, 0);
      const free = used[first] ? first + 1 : first;
      if (used[free]) return undefined;
      edge.push(this.demanded(bidder, other), free);
    }
    return edge;
  }

  /** The edge e_i of the proof of Theorem 1, among bidders of distinct labels. */
  offlineEdge(bidder: Bidder, byLabel: readonly (Bidder | undefined)[]): number[] {
    const { label } = bidder;
    const edge = [label];
    for (let other = 0; other < this.m; other++) {
      if (other === label) continue;
      const first = this.node(label, other, 0);
      const rival = byLabel[other];
      const isDemanded = rival !== undefined && this.demanded(rival, label) === first;
      edge.push(this.demanded(bidder, other), isDemanded ? first + 1 : first);
    }
    return edge;
  }

  /** The same as an ordinary instance, straight from the paper's definitions. For m ≤ 3 only. */
  writtenOut(): InstanceJson {
    const labels = range(this.m);
    const cells = (i: number, line: "row" | "column"): number[][] =>
      labels
        .filter((j) => j !== i)
        .map((j) => [0, 1].map((s) => (line === "row" ? this.node(i, j, s) : this.node(j, i, s))));
    const crosses = labels.flatMap((i) => [
      ...product([...cells(i, "column"), ...cells(i, "row")]),
    ]);
    const name = (x: number, cross: readonly number[]): string =>
      ascending([x, ...cross]).join("+");
    const edges = labels.flatMap((x) =>
      crosses.map((cross) => [name(x, cross), [x, ...cross].map(String)] as const),
    );
    const weightFunctions = labels.flatMap((i) =>
      [...product(cells(i, "column"))].map((column) => {
        const allowed = new Set([...cells(i, "row").flat(), ...column]);
        const wanted = crosses.filter((cross) => cross.every((node) => allowed.has(node)));
        return Object.fromEntries(wanted.map((cross) => [name(i, cross), 1]));
      }),
    );
    const outcomes = weightFunctions.map((weights) => ({
      p: `1/${weightFunctions.length}`,
      weights,
    }));
    return {
      version: INSTANCE_VERSION,
      system: { type: "hypergraph", edges: Object.fromEntries(edges) },
      agents: [{ count: this.m, outcomes }],
    };
  }
}
