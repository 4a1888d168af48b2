import { seededChance, shuffled } from "../dist/math/chance.js";
import { range } from "../dist/math/lists.js";

const some = (chance, pool, count) => shuffled(chance, range(pool)).slice(0, count);

/** A random system with `size` elements named 0, 1 and so on, and a rank near `rank`. */
export function randomSystem(kind, size, rank, chance) {
  const each = (make) => Object.fromEntries(range(size).map((name) => [name, make(name)]));
  const column = () =>
    Object.fromEntries(some(chance, rank, 3).map((row) => [row, 1 + chance.below(9)]));
  switch (kind) {
    case "graphic":
      return { type: kind, edges: each(() => some(chance, rank + 1, 2)) };
    case "transversal":
      return { type: kind, neighbors: each(() => some(chance, rank, 3)) };
    case "matching-matroid":
      // Every edge meets one of a few hubs, or nearly all vertices could be matched.
      return {
        type: kind,
        edges: range(size).flatMap((vertex) =>
          some(chance, rank >> 1, 2).map((hub) => [vertex, hub]),
        ),
      };
    case "sparse":
      return { type: kind, columns: each(column) };
    case "sparse, GF(101)":
      return { type: "sparse", modulus: 101, columns: each(column) };
    case "hypergraph":
      return { type: kind, edges: each(() => some(chance, rank, 2 + chance.below(3))) };
    default:
      return {
        type: "matchoid",
        matroids: ["graphic", "transversal", "sparse"].map((member) =>
          randomSystem(member, size, rank, chance),
        ),
      };
  }
}

export function randomInstance(kind, { size, rank, agents, wishes, seed = 0 }) {
  const chance = seededChance("bench", kind, seed);
  const system = randomSystem(kind, size, rank, chance);
  const weights = () =>
    Object.fromEntries(
      some(chance, size, wishes).map((name) => [name, 1 + chance.below(1_000_000)]),
    );
  return { version: 1, system, agents: range(agents).map(() => ({ weights: weights() })) };
}
