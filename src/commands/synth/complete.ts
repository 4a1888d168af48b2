import { CertificationSearch } from "../../laws/independence-law.js";
import { shuffled, type Chance } from "../../math/chance.js";
import { positions } from "../../math/lists.js";
import type { Sat } from "../../solvers/sat.js";
import { directedCertifier } from "../../domain/core/certifier.js";
import type { Arcs, Encoding, Problem } from "./problem.js";

const SEARCHES_PER_MODEL = 4;

/**
 * One variable for each pair of nodes, so it is unsatisfiable only if no k-directed certifier
 * exists. A clause of condition (c) is added once a model breaks it.
 */
export function completeEncoding(sat: Sat, problem: Problem, k: number, chance: Chance): Encoding {
  const { system, nodes, ofSet, ofElement, circuits } = problem;
  const place = positions(nodes);
  const arc = nodes.map(() => nodes.map(() => sat.variable()));
  for (const own of ofElement) for (const a of own) for (const b of own) sat.add([arc[a]![b]!]);
  for (const owners of ofSet) {
    for (const later of nodes.keys()) {
      const blockers = owners.map((earlier) => arc[earlier]![later]!);
      sat.atMost(k, blockers);
      // One more arc never breaks (c), so a set may as well use all k of its blocks.
      sat.atMost(
        Math.max(0, owners.length - k),
        blockers.map((literal) => -literal),
      );
    }
  }

  /** Forbids some of the dependent certifications that `arcs` allows. False if there are none. */
  const refine = (arcs: Arcs): boolean => {
    const certifier = directedCertifier(system, {
      name: "candidate",
      k,
      blocks: (a, b) => arcs(place.get(a)!, place.get(b)!),
    });
    let broken = circuits;
    for (let i = 0; i < SEARCHES_PER_MODEL; i++) {
      const search = new CertificationSearch(certifier, shuffled(chance, nodes), Infinity);
      broken = broken.filter((circuit) => {
        const found = search.covering(shuffled(chance, circuit))?.map((node) => place.get(node)!);
        if (found) sat.add(found.flatMap((a, j) => found.slice(j + 1).map((b) => arc[a]![b]!)));
        return found;
      });
    }
    return broken.length > 0;
  };

  // Reading and searching a model takes about as long as this many conflicts.
  const costOfModel = Math.ceil(nodes.length ** 2 / 20) + 1;
  return {
    advance(effort) {
      for (let spent = 0; spent < effort; spent += costOfModel) {
        const satisfiable = sat.solve(effort);
        if (!satisfiable) return satisfiable === false ? "unsatisfiable" : undefined;
        const model = sat.model();
        const arcs: Arcs = (earlier, later) => model[arc[earlier]![later]!]!;
        if (!refine(arcs)) return arcs;
      }
      return undefined;
    },
  };
}
