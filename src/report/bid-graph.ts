import { ascending, groupBy, positions, sortedNames } from "../math/lists.js";
import type { Point } from "./html/figure.js";
import { layOut } from "./html/layout.js";
import { latexText } from "./latex.js";

/** The distance between the labels of parallel edges, where an edge has length 1. */
const LANE = 0.3;

export const BID_GRAPH_CAPTION =
  "Each edge is a bid: the agent's place in the list, its weight, and the probability of that outcome. A loose end is a bid on one vertex.";

/** A bid as an edge of a graph. */
export interface BidEdge {
  /** A bid on one item has one end. @minItems 1 @maxItems 2 */
  readonly ends: readonly string[];
  /** The bidder's place in the list, or a range of places. */
  readonly agents: string;
  readonly weight: string;
  /** Absent for a certain bid. */
  readonly p?: string;
}

interface PlacedEdge {
  readonly bid: BidEdge;
  readonly from: Point;
  readonly to: Point;
  /** The edge passes through it, and has its label there. */
  readonly middle: Point;
}

/** One layout for both drawings. */
export function placeBids(bids: readonly BidEdge[]): {
  vertices: { name: string; at: Point }[];
  edges: PlacedEdge[];
} {
  const names = sortedNames(bids.flatMap(({ ends }) => ends));
  const numberOf = positions(names);
  let size = names.length;
  const pairs = bids.map(({ ends }): Point => {
    const [u, v = size++] = ascending(ends.map((end) => numberOf.get(end)!));
    return [u!, v];
  });
  const points = layOut(size, pairs);
  const parallel = groupBy(bids.keys(), (i) => pairs[i]!.join());
  const edges = bids.map((bid, i): PlacedEdge => {
    const [from, to] = pairs[i]!.map((vertex) => points[vertex]!) as [Point, Point];
    const lanes = parallel.get(pairs[i]!.join())!;
    const aside = LANE * (lanes.indexOf(i) - (lanes.length - 1) / 2);
    const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
    const length = Math.hypot(dx, dy) || 1;
    // Two edges that cross at their middles would otherwise hide each other's labels.
    const isCrossed = pairs.some(([u, v]) => {
      const [a, b] = [points[u]!, points[v]!];
      const apart = Math.hypot(a[0] + b[0] - from[0] - to[0], a[1] + b[1] - from[1] - to[1]) / 2;
      return (a !== from || b !== to) && apart < LANE;
    });
    const along = isCrossed ? 0.3 : 0.5;
    const middle: Point = [
      from[0] + along * dx + (aside * dy) / length,
      from[1] + along * dy - (aside * dx) / length,
    ];
    return { bid, from, to, middle };
  });
  return { vertices: names.map((name, i) => ({ name, at: points[i]! })), edges };
}

export function labelLines({ agents, weight, p }: BidEdge): string[] {
  return [`#${agents}: ${weight}`, ...(p === undefined ? [] : [`p = ${p}`])];
}

/** It needs only the package tikz. */
export function bidGraphTikz(bids: readonly BidEdge[]): string {
  const { vertices, edges } = placeBids(bids);
  const at = ([x, y]: Point): string => `(${x.toFixed(3)}, ${(-y).toFixed(3)})`;
  return [
    `% ${BID_GRAPH_CAPTION}`,
    "\\begin{tikzpicture}[x=4cm, y=4cm]",
    ...edges.map(
      ({ bid, from, middle, to }) =>
        `  \\draw[${bid.p === undefined ? "thick" : "dashed"}] plot[smooth, tension=1] coordinates {${[from, middle, to].map(at).join(" ")}};`,
    ),
    ...edges.map(
      ({ bid, middle }) =>
        `  \\node[fill=white, align=center, font=\\footnotesize] at ${at(middle)} {${labelLines(bid).map(latexText).join(" \\\\ ")}};`,
    ),
    ...vertices.map(
      ({ name, at: point }) =>
        `  \\node[circle, draw, fill=white] at ${at(point)} {${latexText(name)}};`,
    ),
    "\\end{tikzpicture}",
    "",
  ].join("\n");
}
