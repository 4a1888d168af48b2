import type { Bundle, GraphRestriction } from "../domain/algorithms/graph-setting.js";
import { elementName } from "../domain/generators/pieces.js";
import type { JsonObject } from "../input/field.js";
import { between, oneOf, someOf, type Chance } from "../math/chance.js";
import { range } from "../math/lists.js";

/** All edges on so many vertices. A bipartite graph has the even ones on one side. */
export function everyEdge({ bipartite }: GraphRestriction, vertices: number): Bundle[] {
  return range(vertices).flatMap((v) =>
    range(v).flatMap((u) => (bipartite && (u + v) % 2 === 0 ? [] : [[u, v]])),
  );
}

export function itemName(item: number): string {
  return item < 26 ? String.fromCharCode(97 + item) : `i${item}`;
}

/** The fields of a hypergraph's file form. */
function bundleFields(bundles: readonly Bundle[]): JsonObject {
  return {
    edges: Object.fromEntries(bundles.map((items, e) => [elementName(e), items.map(itemName)])),
  };
}

export function randomGraph(shape: GraphRestriction, edges: number, chance: Chance): JsonObject {
  const all = everyEdge(shape, between(chance, 2, edges + 1));
  return bundleFields(
    shape.simpleGraph ? someOf(chance, all, edges) : range(edges).map(() => oneOf(chance, all)),
  );
}
