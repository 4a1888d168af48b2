import type { Instance } from "../families/instance.js";
import { tick } from "../math/deadline.js";
import { Fraction } from "../math/fraction.js";
import { exactly, isExact } from "../math/interval.js";
import { groupBy, perObject } from "../math/lists.js";
import type { Profile } from "../samplers/profile.js";
import { expectedWeight } from "../samplers/sampler.js";
import { certificateKey, type Certificate } from "../systems/certifier.js";
import { involvedIn } from "./certifier-laws.js";
import { drawnApproximation, drawnBlocking } from "./drawn-laws.js";
import type { Context, Law } from "./law.js";
import { Naming, showNumber } from "./naming.js";
import { independentOptimum, isWellFormed, profilesFor } from "./profiles.js";
import { allCertificates, drawCertificates } from "./scope.js";

/** Definition 3 (i). */
export const approximation: Law = {
  id: "sampler.approximation",
  about: "agents",
  measures: "γ",
  check(instance, context) {
    if (instance.sampler.draw) return drawnApproximation(instance, context);
    const { evidence } = context;
    const { gamma } = instance.sampler;
    const naming = new Naming(instance);
    const { profiles, scope } = profilesFor(instance, context);
    let allSettled = true;
    for (const profile of profiles) {
      const lotteries = instance.sampler.lotteries(profile);
      if (!isWellFormed(instance, profile, lotteries, evidence)) return;
      const value = expectedWeight(profile, lotteries);
      const opt = independentOptimum(instance, profile);
      const falls = value.compare(gamma.times(opt.low)) < 0;
      if (!falls && value.compare(gamma.times(opt.high)) < 0) {
        allSettled = false;
        continue;
      }
      evidence.count("a positive optimum", opt.low.sign > 0);
      if (isExact(opt) && opt.low.sign > 0)
        evidence.measure(exactly(value.over(opt.low)), "at least", exactly(gamma));
      if (!falls) continue;
      return evidence.refute({
        summary: `on ${naming.profile(profile)}, the sampler's expected weight is ${showNumber(value)}, below γ = ${showNumber(gamma)} times an assignment worth ${showNumber(opt.low)}`,
        profile: naming.profileJson(profile),
        expected: value.toString(),
        opt: opt.low.toString(),
      });
    }
    if (allSettled) evidence.scope = scope;
  },
};

/** Definition 3 (ii). It goes on after a failure, so that the measured k is the largest. */
export const blocking: Law = {
  id: "sampler.blocking",
  about: "agents",
  measures: "k",
  check(instance, context) {
    if (instance.sampler.draw) return drawnBlocking(instance, context);
    const { certifier } = instance;
    const { evidence } = context;
    const naming = new Naming(instance);
    const { profiles, scope } = profilesFor(instance, context);
    const all = allCertificates(certifier);
    const k = Fraction.of(certifier.k);
    const seen = new Set<string>();
    let most = Fraction.ZERO;
    for (const profile of profiles) {
      const lotteries = instance.sampler.lotteries(profile);
      if (!isWellFormed(instance, profile, lotteries, evidence)) return;
      const issued = [
        ...groupBy([...lotteries.values()].flat(), ({ certificate }) =>
          certificateKey(certificate),
        ),
      ].map(([key, draws]) => ({
        key,
        certificate: draws[0]!.certificate,
        p: Fraction.sum(draws.map(({ p }) => p)),
      }));
      evidence.count("a certificate issued", issued.length > 0);
      if (!certifier.isDirected)
        evidence.note(
          "a fractional draw",
          issued.some(({ p }) => p.denominator > 1n),
        );
      // Many profiles issue the same certificates, and then the loads are the same.
      const signature = issued
        .map(({ key, p }) => `${key}*${p.toString()}`)
        .sort()
        .join(" ");
      if (seen.has(signature)) continue;
      seen.add(signature);

      for (const target of all ?? targetsNear(instance, profile, issued, context)) {
        tick();
        const blockers = issued.filter(({ certificate }) => certifier.blocks(certificate, target));
        // Doubles only skip the exact sums that are clearly not the largest.
        if (blockers.reduce((sum, { p }) => sum + p.toNumber(), 1e-6) < most.toNumber()) continue;
        const load = Fraction.sum(blockers.map(({ p }) => p));
        if (load.compare(most) <= 0) continue;
        most = load;
        evidence.measure(exactly(load), "at most", exactly(k));
        if (load.compare(k) <= 0) continue;
        const by = blockers.map(
          ({ certificate, p }) =>
            `${naming.certificate(certificate)} with probability ${showNumber(p)}`,
        );
        evidence.refute(
          {
            summary: `on ${naming.profile(profile)}, ${naming.certificate(target)} is blocked ${showNumber(load)} times in expectation, more than k = ${certifier.k}: by ${by.join(", ")}`,
            profile: naming.profileJson(profile),
            blocked: naming.certificateJson(target),
            blockers: blockers.map(({ certificate, p }) => ({
              ...naming.certificateJson(certificate),
              p: p.toString(),
            })),
          },
          involvedIn([target, ...issued.map(({ certificate }) => certificate)]),
        );
      }
    }
    if (all && scope) evidence.scope = `${scope}, against every certificate`;
  },
};

const wantedBy = perObject((profile: Profile) => [
  ...new Set(profile.flatMap(({ weights }) => [...weights.byElement.keys()])),
]);

/** The issued certificates, and random ones for elements that are wanted or are not. */
function targetsNear(
  { system, certifier }: Instance,
  profile: Profile,
  issued: readonly { certificate: Certificate }[],
  { chance }: Context,
): Certificate[] {
  const some = (count: number, pool: readonly number[] | undefined): number[] => {
    const size = (pool ?? system.elements).length;
    return Array.from({ length: Math.min(count, size) }, () => chance.below(size)).map(
      (i) => pool?.[i] ?? i,
    );
  };
  const nearby = [...new Set(some(20, wantedBy(profile)))];
  const elements = [...some(40, wantedBy(profile)), ...some(40, undefined)];
  return [
    ...issued.slice(0, 200).map(({ certificate }) => certificate),
    ...drawCertificates(certifier, elements, nearby, 1, chance),
  ];
}
