import {
  ascending,
  groupBy,
  largest,
  perObject,
  positions,
  product,
  takeUpTo,
  total,
} from "../../../math/lists.js";
import { TooLarge } from "../../../run/too-large.js";
import type { GrowingSet } from "../../../solvers/growing-set.js";
import type { Exchanges } from "../../../solvers/matroid-intersection.js";
import type { Certificate, Certifier } from "../../core/certifier.js";
import { exchangesOf, growingSetOf, type ElementSet, type System } from "../../core/system.js";

/** One matroid of a matchoid, renumbered to the matchoid's elements. */
interface MemberMatroid {
  has(element: number): boolean;
  readonly isIndependent: (set: ElementSet) => boolean;
  readonly exchanges: Exchanges;
  readonly grower: () => GrowingSet;
  readonly certifier: Omit<Certifier, "name" | "isDirected">;
}

/** The sets that are independent in every member, where they meet it. */
export interface Matchoid extends System {
  readonly members: readonly MemberMatroid[];
  /** For each element, the members that have it. */
  readonly activeIn: readonly (readonly number[])[];
}

export function matchoid(
  elements: readonly string[],
  matroids: readonly { system: System; certifier: Certifier }[],
): Matchoid {
  const numberOf = positions(elements);
  const globals = matroids.map(({ system }) => system.elements.map((name) => numberOf.get(name)!));
  const members = matroids.map(({ system, certifier }, i) =>
    renumbered(system, certifier, globals[i]!),
  );
  const activeIn = elements.map((): number[] => []);
  globals.forEach((own, i) => own.forEach((element) => activeIn[element]!.push(i)));
  const ranks = matroids.map(
    ({ system }) => (system.rankAtMost ?? Infinity) + elements.length - system.elements.length,
  );
  return {
    elements,
    members,
    activeIn,
    isMatroid: false,
    rankAtMost: ranks.reduce((least, rank) => Math.min(least, rank), elements.length),
    grower() {
      const sets = members.map(({ grower }) => grower());
      return {
        fits: (element) => activeIn[element]!.every((i) => sets[i]!.fits(element)),
        add: (element) => activeIn[element]!.forEach((i) => sets[i]!.add(element)),
      };
    },
    isIndependent: (set) =>
      [...new Set(set.flatMap((element) => activeIn[element]!))].every((i) =>
        members[i]!.isIndependent(set),
      ),
  };
}

function renumbered(
  system: System,
  certifier: Certifier,
  global: readonly number[],
): MemberMatroid {
  const local = positions(global);
  const toLocal = (set: ElementSet): number[] => set.flatMap((element) => local.get(element) ?? []);
  const toGlobal = (set: ElementSet): number[] => set.map((element) => global[element]!);
  // The member keeps one witness for each set object, so each must map to one object.
  const localSet = perObject((set: ElementSet) => ascending(toLocal(set)));
  const globalSet = perObject((set: ElementSet) => ascending(toGlobal(set)));
  const localCertificate = ({ set, element }: Certificate): Certificate => ({
    set: localSet(set),
    element: local.get(element)!,
  });
  const globalCertificate = ({ set, element }: Certificate): Certificate => ({
    set: globalSet(set),
    element: global[element]!,
  });
  const exchanges = exchangesOf(system);
  return {
    has: (element) => local.has(element),
    isIndependent: (set) => system.isIndependent(toLocal(set)),
    grower() {
      const set = growingSetOf(system);
      return {
        fits: (element) => set.fits(local.get(element)!),
        add: (element) => set.add(local.get(element)!),
      };
    },
    exchanges(set) {
      const replaceable = exchanges(toLocal(set));
      return (element) => replaceable(local.get(element)!)?.map((member) => global[member]!);
    },
    certifier: {
      k: certifier.k,
      isUserSupplied: certifier.isUserSupplied,
      blocks: (a, b) => certifier.blocks(localCertificate(a), localCertificate(b)),
      shutsOut: (a, element) =>
        certifier.shutsOut?.(localCertificate(a), local.get(element)!) ?? false,
      contains: (certificate) =>
        certificate.set.every((element) => local.has(element)) &&
        certifier.contains(localCertificate(certificate)),
      *certificates() {
        for (const certificate of certifier.certificates()) yield globalCertificate(certificate);
      },
      draw(element, nearby, chance) {
        const drawn = certifier.draw(local.get(element)!, toLocal(nearby), chance);
        return drawn && globalCertificate(drawn);
      },
    },
  };
}

const NO_SET: ElementSet = [];

/** (I₁, …, I_ℓ; e), from one set for each member that has e. */
export function bundleOf(
  { members, activeIn }: Matchoid,
  element: number,
  sets: readonly ElementSet[],
): Certificate {
  const bundle = members.map(() => NO_SET);
  activeIn[element]!.forEach((i, place) => (bundle[i] = sets[place]!));
  return { element, set: [element], bundle };
}

/** Past this many certificates of one member, the bundles are only ever sampled. */
const MOST_LISTED = 5_000;

/** Lemma 10: a bundle blocks another where some member's certificate blocks its counterpart. */
export function bundledCertifier(system: Matchoid): Certifier {
  const { members, activeIn } = system;
  const part = ({ bundle, element }: Certificate, i: number): Certificate => ({
    set: bundle![i]!,
    element,
  });
  const inShared = (a: number, b: number, holds: (i: number) => boolean): boolean =>
    activeIn[a]!.some((i) => members[i]!.has(b) && holds(i));
  return {
    name: "matchoid",
    isUserSupplied: members.some(({ certifier }) => certifier.isUserSupplied),
    k: largest(
      activeIn.map((active) => total(active.map((i) => members[i]!.certifier.k))),
      1,
    ),
    isDirected: false,
    blocks: (a, b) =>
      inShared(a.element, b.element, (i) => members[i]!.certifier.blocks(part(a, i), part(b, i))),
    shutsOut: (a, element) =>
      inShared(a.element, element, (i) => members[i]!.certifier.shutsOut!(part(a, i), element)),
    contains: (certificate) =>
      certificate.bundle?.length === members.length &&
      members.every(({ certifier }, i) =>
        members[i]!.has(certificate.element)
          ? certifier.contains(part(certificate, i))
          : certificate.bundle![i]!.length === 0,
      ),
    *certificates() {
      const listed = members.map(({ certifier }) =>
        takeUpTo(certifier.certificates(), MOST_LISTED),
      );
      if (listed.some(({ complete }) => !complete)) throw new TooLarge();
      const byElement = listed.map(({ items }) => groupBy(items, ({ element }) => element));
      for (const [element, active] of activeIn.entries()) {
        const choices = active.map((i) => (byElement[i]!.get(element) ?? []).map(({ set }) => set));
        for (const sets of product(choices)) yield bundleOf(system, element, sets);
      }
    },
    draw(element, nearby, chance) {
      const sets = activeIn[element]!.map(
        (i) => members[i]!.certifier.draw(element, nearby, chance)?.set,
      );
      return sets.every((set) => set !== undefined) ? bundleOf(system, element, sets) : undefined;
    },
  };
}
