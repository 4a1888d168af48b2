import type { Instance } from "../../../domain/families/instance.js";
import { allCircuits, CertificationSearch } from "../../../laws/independence-law.js";
import { groupBy, largest, product } from "../../../math/lists.js";
import type { Certificate } from "../../../domain/core/certifier.js";

/**
 * Tries every 1-directed blocking relation on the certificates of the largest sets. More arcs never
 * hurt (c), so each set blocks each certificate by exactly one element: by (b) its own, if it can.
 */
export function searchOneDirected({ system, certifier }: Instance): {
  exists: boolean;
  tried: number;
} {
  const all = [...certifier.certificates()];
  const sizes = all.map(({ set }) => set.length);
  const rank = largest(sizes, 0);
  const certificates = all.filter(({ set }) => set.length === rank);
  const bases = [...groupBy(certificates, ({ set }) => set.join()).values()];
  const choices = certificates.flatMap((later) =>
    bases.map((owners) => {
      const same = owners.filter(({ element }) => element === later.element);
      return (same.length > 0 ? same : owners).map((earlier) => ({ earlier, later }));
    }),
  );
  const circuits = allCircuits(system) ?? [];
  let tried = 0;
  for (const arcs of product(choices)) {
    tried++;
    const blocks = (a: Certificate, b: Certificate): boolean =>
      arcs.some(({ earlier, later }) => earlier === a && later === b);
    const search = new CertificationSearch({ ...certifier, blocks }, certificates, Infinity);
    if (!circuits.some((circuit) => search.covering(circuit))) return { exists: true, tried };
  }
  return { exists: false, tried };
}
