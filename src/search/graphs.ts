import type { System } from "../domain/core/system.js";
import type { Hypergraph } from "../domain/families/hypergraph/system.js";
import { elementName } from "../domain/generators/pieces.js";
import { quote } from "../input/errors.js";
import type { JsonObject } from "../input/field.js";
import { between, oneOf, someOf, type Chance } from "../math/chance.js";
import { range } from "../math/lists.js";

/** Restrictions under which each bundle is an edge: a pair of items. */
export interface GraphRestriction {
  readonly bipartite?: boolean;
  /** No two bundles have the same pair. */
  readonly simpleGraph?: boolean;
}

export type Bundle = readonly number[];

/** Each element's items, where the system is made of bundles. */
export function bundlesOf(system: System): readonly Bundle[] | undefined {
  return (system as Partial<Hypergraph>).bundles;
}

export function isGraphShape({ bipartite, simpleGraph }: GraphRestriction): boolean {
  return bipartite === true || simpleGraph === true;
}

export function whyNoGraph(shape: GraphRestriction, system: System): string | undefined {
  if (!isGraphShape(shape)) return undefined;
  const bundles = bundlesOf(system);
  if (!bundles) return "--bipartite and --simple-graph are for bundles of items, and it has none";
  const odd = bundles.findIndex(({ length }) => length !== 2);
  if (odd >= 0) return `the bundle ${quote(system.elements[odd]!)} is not a pair of items`;
  if (shape.simpleGraph && new Set(bundles.map(String)).size < bundles.length)
    return "its graph has parallel edges";
  return shape.bipartite && !sidesOf(bundles) ? "its graph is not bipartite" : undefined;
}

/** A side, 0 or 1, for each vertex. Undefined where the graph has an odd cycle. */
export function sidesOf(edges: readonly Bundle[]): Map<number, number> | undefined {
  const sides = new Map<number, number>();
  const place = (vertex: number, side: number): boolean => {
    if (sides.has(vertex)) return sides.get(vertex) === side;
    sides.set(vertex, side);
    return edges.every(
      ([u, v]) => (u !== vertex && v !== vertex) || place(u! + v! - vertex, 1 - side),
    );
  };
  return edges.flat().every((vertex) => sides.has(vertex) || place(vertex, 0)) ? sides : undefined;
}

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
