import type { Instance } from "../families/instance.js";
import { shuffled } from "../math/chance.js";
import { tick } from "../math/deadline.js";
import { Fraction } from "../math/fraction.js";
import { exactly } from "../math/interval.js";
import { ascending, groupBy } from "../math/lists.js";
import { certificateKey, type Certificate } from "../systems/certifier.js";
import { greedy, independentSets, type ElementSet } from "../systems/system.js";
import { searchSize, type Context, type Law } from "./law.js";
import { Naming } from "./naming.js";
import { allCertificates, drawCertificates, neighbourhoods } from "./scope.js";

/** All the certificates as one batch, or else random batches of ones that lie close together. */
function* batches(
  instance: Instance,
  context: Context,
  each: number,
): Generator<readonly Certificate[]> {
  const { system, certifier } = instance;
  const all = allCertificates(certifier);
  if (all) return yield all;
  for (const { nearby } of neighbourhoods(system, context.chance, searchSize(context, 100))) {
    yield drawCertificates(certifier, nearby.slice(0, 12), nearby, each, context.chance);
  }
}

export function involvedIn(certificates: readonly Certificate[]): ElementSet {
  return certificates.flatMap(({ element, set, bundle }) => [element, ...(bundle?.flat() ?? set)]);
}

/** Definition 1 (a), and Definition 4 (d). */
export const domain: Law = {
  id: "certifier.domain",
  about: "system",
  check(instance, context) {
    const { system, certifier } = instance;
    const { evidence } = context;
    const naming = new Naming(instance);
    const refute = (certificate: Certificate, fault: string): void =>
      evidence.refute(
        {
          summary: `${naming.certificate(certificate)} ${fault}`,
          certificate: naming.certificateJson(certificate),
        },
        involvedIn([certificate]),
      );
    const faultIn = ({ set, element }: Certificate): string | undefined => {
      if (![element, ...set].every((member) => member in system.elements))
        return "is a certificate outside the ground set";
      if (!certifier.isDirected) return undefined;
      if (!set.includes(element)) return "is a certificate, but its set does not hold its element";
      return system.isIndependent(set)
        ? undefined
        : "is a certificate, but its set is not independent";
    };

    for (const batch of batches(instance, context, 2)) {
      for (const certificate of batch) {
        evidence.count("a certificate");
        const fault = faultIn(certificate);
        if (fault) return refute(certificate, fault);
      }
    }
    const all = allCertificates(certifier);
    if (!all) return;
    const listed = new Set(all.map(certificateKey));
    for (const set of certifier.isDirected ? independentSets(system) : []) {
      const element = set.find((member) => !listed.has(certificateKey({ set, element: member })));
      if (element !== undefined)
        return refute({ set, element }, "is missing, though its set is independent");
    }
    evidence.scope = "every certificate";
  },
};

/** Definition 1 (b). */
export const sameElement: Law = {
  id: "certifier.same-element",
  about: "system",
  check(instance, context) {
    const { certifier } = instance;
    const { evidence } = context;
    const naming = new Naming(instance);
    for (const batch of batches(instance, context, 4)) {
      for (const group of groupBy(batch, ({ element }) => element).values()) {
        for (const earlier of group) {
          tick();
          evidence.count("a certificate", true, group.length);
          const later = group.find((other) => !certifier.blocks(earlier, other));
          if (!later) continue;
          const target =
            later === earlier
              ? "itself"
              : `${naming.certificate(later)}, which has the same element`;
          const summary = `${naming.certificate(earlier)} does not block ${target}`;
          return evidence.refute(
            { summary, certificates: [earlier, later].map(naming.certificateJson) },
            involvedIn([earlier, later]),
          );
        }
      }
    }
    if (allCertificates(certifier)) evidence.scope = "every pair of certificates of one element";
  },
};

/** Definition 4 (e). It goes on after a failure, so that the measured k is the true one. */
export const directed: Law = {
  id: "certifier.directed",
  about: "system",
  applies: ({ certifier }) => certifier.isDirected,
  measures: "k",
  check(instance, context) {
    const { system, certifier } = instance;
    const { evidence, chance } = context;
    const naming = new Naming(instance);
    const k = instance.directedK ?? certifier.k;
    let most = -1;
    const compare = (owners: readonly Certificate[], targets: readonly Certificate[]): void => {
      for (const target of targets) {
        tick();
        const blockers = owners.filter((owner) => certifier.blocks(owner, target));
        evidence.count("a block", blockers.length > 0);
        if (blockers.length <= most) continue;
        most = blockers.length;
        evidence.measure(exactly(Fraction.of(most)), "at most", exactly(Fraction.of(k)));
        if (most <= k) continue;
        evidence.refute(
          {
            summary: `${naming.certificate(target)} is blocked by ${most} elements of one set, more than k = ${k}: ${naming.certificates(blockers)}`,
            blocked: naming.certificateJson(target),
            blockers: blockers.map(naming.certificateJson),
          },
          involvedIn([target, ...blockers]),
        );
      }
    };

    const all = allCertificates(certifier);
    if (all) {
      const bySize = all.toSorted((a, b) => a.set.length - b.set.length);
      for (const owners of groupBy(bySize, ({ set }) => set.join()).values())
        compare(owners, bySize);
      evidence.scope = "every independent set against every certificate";
      return;
    }
    for (const { nearby } of neighbourhoods(system, chance, searchSize(context, 150))) {
      const targets = drawCertificates(certifier, nearby.slice(0, 12), nearby, 2, chance);
      for (const order of [nearby, shuffled(chance, nearby), shuffled(chance, nearby)]) {
        const set = ascending(greedy(system, order));
        compare(
          set.map((element) => ({ set, element })),
          targets,
        );
      }
    }
  },
};
