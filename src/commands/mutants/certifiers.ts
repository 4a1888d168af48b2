import { range } from "../../math/lists.js";
import { matchAll } from "../../solvers/bipartite.js";
import type { Certificate, Certifier } from "../../domain/core/certifier.js";
import type { Gammoid } from "../../domain/families/gammoid/system.js";
import { heads, type GraphicMatroid } from "../../domain/families/graphic/system.js";
import type { Hypergraph } from "../../domain/families/hypergraph/system.js";
import type { Matchoid } from "../../domain/families/matchoid/system.js";
import { exchangesOf, greedy, type System } from "../../domain/core/system.js";
import type { TransversalMatroid } from "../../domain/families/transversal/system.js";
import { mutant, type Mutant, type Mutation } from "./mutant.js";

function withCertificates(list: (right: Certificate[], system: System) => Certificate[]): Mutation {
  return ({ system, certifier }) => ({
    certifier: { ...certifier, certificates: () => list([...certifier.certificates()], system) },
  });
}

/** `shutsOut` is dropped, since it would still answer for the right relation. */
function withBlocking<Own extends System>(
  blocks: (a: Certificate, b: Certificate, system: Own, right: Certifier) => boolean,
): Mutation<Own> {
  return ({ system, certifier }) => ({
    certifier: {
      ...certifier,
      shutsOut: undefined,
      blocks: (a, b) => blocks(a, b, system, certifier),
    },
  });
}

function withK<Own extends System>(k: (right: number, system: Own) => number): Mutation<Own> {
  return ({ system, certifier }) => ({
    certifier: { ...certifier, k: Math.max(1, k(certifier.k, system)) },
  });
}

export const CERTIFIER_MUTANTS: readonly Mutant[] = [
  mutant(
    "partition",
    "bases-certify",
    "Only the maximal sets have certificates.",
    withCertificates((right, system) => {
      const rank = greedy(system, range(system.elements.length)).length;
      return right.filter(({ set }) => set.length === rank);
    }),
  ),
  mutant(
    "graphic",
    "certified-loops",
    "A loop has a certificate.",
    withCertificates((right, system) => [
      ...right,
      ...range(system.elements.length)
        .filter((element) => !system.isIndependent([element]))
        .map((element) => ({ set: [element], element })),
    ]),
  ),
  mutant(
    "transversal",
    "slots-alone",
    "Certificates block only where their slots are the same.",
    withBlocking<TransversalMatroid>(
      (a, b, { neighbors }) =>
        matchAll(neighbors, a.set)!.slotOf(a.element) ===
        matchAll(neighbors, b.set)!.slotOf(b.element),
    ),
  ),
  mutant(
    "hypergraph",
    "no-self-block",
    "An edge blocks only other edges.",
    withBlocking((a, b, _, right) => a.element !== b.element && right.blocks(a, b)),
  ),
  mutant(
    "gammoid",
    "open-paths",
    "A path is compared without its terminal.",
    withBlocking<Gammoid>((a, b, system) => {
      const [first, second] = [a, b].map(({ set, element }) =>
        system.pathsTo(set).get(element)!.slice(1),
      );
      return first!.some((vertex) => second!.includes(vertex));
    }),
  ),
  mutant(
    "graphic",
    "long-cycles",
    "Blocking is missing where an edge closes a cycle of five or more.",
    withBlocking(
      (a, b, system, right) =>
        right.blocks(a, b) && (exchangesOf(system)(a.set)(b.element)?.length ?? 0) < 4,
    ),
  ),
  mutant(
    "graphic",
    "heads-alone",
    "Different edges block only where their heads are the same.",
    withBlocking<GraphicMatroid>(
      (a, b, { ends }) =>
        a.element === b.element ||
        heads(ends, a.set).get(a.element) === heads(ends, b.set).get(b.element),
    ),
  ),
  mutant(
    "hypergraph",
    "first-item",
    "An edge blocks only those that hold its first item.",
    withBlocking<Hypergraph>((a, b, { bundles }) =>
      bundles[b.element]!.includes(bundles[a.element]![0]!),
    ),
  ),
  mutant(
    "matchoid",
    "first-member",
    "A bundle blocks only in the first matroid that has its element.",
    withBlocking<Matchoid>((a, b, { members, activeIn }) => {
      const i = activeIn[a.element]![0]!;
      const part = ({ bundle, element }: Certificate): Certificate => ({
        set: bundle![i]!,
        element,
      });
      return members[i]!.has(b.element) && members[i]!.certifier.blocks(part(a), part(b));
    }),
  ),
  mutant(
    "graphic",
    "reversed",
    "The arcs point from the later certificate to the earlier.",
    withBlocking((a, b, _, right) => right.blocks(b, a)),
  ),
  mutant(
    "graphic",
    "unrooted",
    "An edge's head is its greater end, whatever the forest.",
    withBlocking<GraphicMatroid>((a, b, { ends }) =>
      ends[b.element]!.includes(Math.max(...ends[a.element]!)),
    ),
  ),
  ...["transversal", "sparse", "hypergraph", "matchoid"].map((family) =>
    mutant(
      family,
      "k-less-one",
      "k is understated by one.",
      withK((k) => k - 1),
    ),
  ),
  mutant(
    "matching-matroid",
    "covering-edges",
    "The covering edges are taken to give k = 2, as in the paper.",
    withK(() => 2),
    { certifier: "covering-edges" },
  ),
  mutant(
    "matchoid",
    "k-of-one-member",
    "k is the largest of the members', not their sum.",
    withK<Matchoid>((_, { members }) => Math.max(...members.map(({ certifier }) => certifier.k))),
  ),
];
