import { subsets } from "./brute-force.js";

/** Whether the members of `set` can each take one of their options, with no point in two taken. */
function canChooseDisjoint(set, optionsOf, used = []) {
  if (set.length === 0) return true;
  return optionsOf(set[0]).some(
    (option) =>
      !option.some((point) => used.includes(point)) &&
      canChooseDisjoint(set.slice(1), optionsOf, [...used, ...option]),
  );
}

function orders(items) {
  return items.length === 0
    ? [[]]
    : items.flatMap((item, i) => orders(items.toSpliced(i, 1)).map((rest) => [item, ...rest]));
}

function determinant(rows) {
  if (rows.length === 0) return 1;
  const minor = (j) => rows.slice(1).map((row) => row.toSpliced(j, 1));
  return rows[0].reduce((sum, entry, j) => sum + (-1) ** j * entry * determinant(minor(j)), 0);
}

function packing({ edges, stars = 1, critical = [] }) {
  const neighbours = {};
  for (const [u, v] of edges) {
    (neighbours[u] ??= new Set()).add(v);
    (neighbours[v] ??= new Set()).add(u);
  }
  const joined = (u, v) => neighbours[u].has(v);
  const isStar = (set) =>
    set.length >= 2 &&
    set.length <= stars + 1 &&
    set.some((c) => set.every((v) => v === c || joined(c, v)));
  const patterns = critical.map((pattern) => ({
    pattern,
    all: orders([...new Set(pattern.flat())]),
  }));
  const holds = (set, { pattern, all }) =>
    set.length === all[0].length &&
    all.some((order) => pattern.every(([u, v]) => joined(set[order[u]], set[order[v]])));
  const copies = subsets([...new Set(edges.flat())]).filter(
    (set) => isStar(set) || patterns.some((pattern) => holds(set, pattern)),
  );
  const covers = (set, used = []) =>
    set.length === 0 ||
    copies.some(
      (copy) =>
        copy.includes(set[0]) &&
        !copy.some((v) => used.includes(v)) &&
        covers(
          set.filter((v) => !copy.includes(v)),
          [...used, ...copy],
        ),
    );
  return Object.assign((set) => covers(set), { copies });
}

/** The matroid axiom, for a downward closed list of sets in ascending order. */
export function satisfiesAugmentation(independent) {
  const keys = new Set(independent.map(String));
  const grows = (a, b) => b.some((e) => keys.has(String([...a, e].sort((x, y) => x - y))));
  return independent.every((a) =>
    independent.every((b) => b.length !== a.length + 1 || grows(a, b)),
  );
}

/**
 * From a family's file form to a test of independence by brute force, on names. An entry is optional:
 * it is worth writing where the oracle is more than the definition.
 */
export const DEFINITIONS = {
  hypergraph:
    ({ edges }) =>
    (set) =>
      canChooseDisjoint(set, (edge) => [edges[edge]]),
  partition:
    ({ parts }) =>
    (set) =>
      parts.every((part) => part.filter((e) => set.includes(e)).length <= 1),
  graphic:
    ({ edges }) =>
    (set) =>
      subsets(set).every(
        (some) => some.length === 0 || some.length < new Set(some.flatMap((e) => edges[e])).size,
      ),
  transversal:
    ({ neighbors }) =>
    (set) =>
      canChooseDisjoint(set, (e) => neighbors[e].map((slot) => [slot])),
  uniform:
    ({ rank }) =>
    (set) =>
      set.length <= rank,
  laminar:
    ({ sets }) =>
    (set) =>
      sets.every(
        ({ elements, capacity }) => set.filter((e) => elements.includes(e)).length <= capacity,
      ),
  "matching-matroid": packing,
  packing,
  sparse:
    ({ columns, modulus = Infinity }) =>
    (set) =>
      subsets([...new Set(Object.values(columns).flatMap(Object.keys))]).some(
        (rows) =>
          rows.length === set.length &&
          determinant(rows.map((row) => set.map((e) => columns[e][row] ?? 0))) % modulus !== 0,
      ),
  framed: ({ matroid }) => DEFINITIONS[matroid.type](matroid),
  gammoid({ arcs, sources }) {
    const paths = (path) => [
      ...(sources.includes(path[0]) ? [path] : []),
      ...arcs
        .filter(([from, to]) => to === path[0] && !path.includes(from))
        .flatMap(([from]) => paths([from, ...path])),
    ];
    return (set) => canChooseDisjoint(set, (terminal) => paths([terminal]));
  },
  explicit:
    ({ maximal }) =>
    (set) =>
      maximal.some((listed) => set.every((e) => listed.includes(e))),
  matchoid:
    ({ matroids }) =>
    (set) =>
      matroids.every((member) => {
        const own =
          member.parts?.flat() ?? member.elements ?? Object.keys(member.edges ?? member.neighbors);
        return DEFINITIONS[member.type](member)(set.filter((e) => own.includes(e)));
      }),
};
