import { INSTANCE_VERSION } from "../families/instance.js";
import { quote } from "../input/errors.js";
import { LIMITS } from "../input/limits.js";
import { writeNumber } from "../input/numbers.js";
import type { InstanceJson } from "../laws/shrink.js";
import type { Fraction } from "../math/fraction.js";
import { pastLimit } from "./lines.js";
import { joinNames } from "./names.js";
import type { Notes } from "./notes.js";
import { readNumbers, type DecimalPoint } from "./number-column.js";
import { failAt, type Source } from "./text.js";

export interface Edge {
  readonly ends: readonly [string, string];
  readonly weight: Fraction;
  readonly line: number;
}

/** An edge whose weight is still text, since the whole column decides how that is read. */
export interface WrittenEdge extends Omit<Edge, "weight"> {
  readonly weight?: string;
}

export function weighEdges(
  source: Source,
  edges: readonly WrittenEdge[],
  decimalPoint: DecimalPoint,
  notes: Notes,
): Edge[] {
  const isWeighted = edges.some(({ weight }) => weight !== undefined);
  const cells = edges.map(({ weight, line }) => {
    if (isWeighted && !weight) failAt(source, line, "this edge has no weight, but others have one");
    return { text: weight ?? "1", line };
  });
  const weights = readNumbers(source, cells, decimalPoint, notes);
  return edges.map(({ ends, line }, i) => ({ ends, line, weight: weights[i]! }));
}

/** Each edge is an element `u-v`, and an agent who wants only that. */
export function graphInstance(
  source: Source,
  edges: readonly Edge[],
  as: "graphic" | "matching",
  notes: Notes,
): InstanceJson {
  const kept = new Map<string, Edge>();
  for (const edge of edges) {
    const { ends, weight, line } = edge;
    const text = joinNames(ends, "-");
    if (weight.sign < 0) failAt(source, line, `the weight of the edge ${quote(text)} is negative`);
    if (as === "matching" && ends[0] === ends[1]) {
      notes.add("a loop was skipped, since no matching holds one", { text, line });
      continue;
    }
    const name = kept.has(text) ? text : joinNames(ends.toReversed(), "-");
    const earlier = kept.get(name);
    if (earlier) {
      // Neither a forest nor a matching holds both, so this keeps the optimum.
      notes.add("a repeated edge counts once, with its highest weight", { text, line });
      kept.set(name, { ...earlier, weight: earlier.weight.max(weight) });
    } else if (kept.set(text, edge).size > LIMITS.agents) {
      pastLimit(source, line, "the edges, which are the agents,", LIMITS.agents);
    }
  }
  if (kept.size === 0) failAt(source, edges[0]?.line ?? 1, "the graph has no edges to choose from");
  return {
    version: INSTANCE_VERSION,
    system: {
      type: as === "graphic" ? "graphic" : "hypergraph",
      edges: Object.fromEntries([...kept].map(([name, { ends }]) => [name, ends])),
    },
    agents: [...kept].map(([name, { weight }]) => ({
      name,
      weights: { [name]: writeNumber(weight) },
    })),
  };
}
