import { expectedWeight } from "../domain/core/sampler.js";
import { Fraction } from "../math/fraction.js";
import { exactly, isExact } from "../math/interval.js";
import { involvedIn, noteRank } from "./certifier-laws.js";
import { drawnApproximation, drawnBlocking } from "./drawn-laws.js";
import type { Law } from "./law.js";
import { heaviestLoad, issuedBy, targetsFor } from "./loads.js";
import { Naming, showNumber } from "./naming.js";
import { independentOptimum, findMalformedLottery, profilesFor } from "./profiles.js";
import { allCertificates } from "./scope.js";

/** Definition 3 (i). */
export const approximation: Law = {
  id: "sampler.approximation",
  about: "agents",
  measures: "γ",
  restsOn: ["downward-closed", "matroid"],
  check(instance, context) {
    if (instance.sampler.draw) return drawnApproximation(instance, context);
    const { evidence } = context;
    const { gamma } = instance.sampler;
    const naming = new Naming(instance);
    const { profiles, scope } = profilesFor(instance, context);
    let allSettled = true;
    for (const profile of profiles) {
      const lotteries = instance.sampler.lotteries(profile);
      const fault = findMalformedLottery(instance, profile, lotteries);
      if (fault) return evidence.refute(fault);
      const value = expectedWeight(profile, lotteries);
      const opt = independentOptimum(instance, profile, context);
      const falls = value.compare(gamma.times(opt.low)) < 0;
      if (!falls && value.compare(gamma.times(opt.high)) < 0) {
        allSettled = false;
        continue;
      }
      evidence.count("a positive optimum", opt.low.sign > 0);
      evidence.extendReach({ agents: profile.length });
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
  restsOn: ["downward-closed", "matroid"],
  check(instance, context) {
    if (instance.sampler.draw) return drawnBlocking(instance, context);
    const { certifier, sampler } = instance;
    const { evidence } = context;
    const naming = new Naming(instance);
    const { profiles, scope } = profilesFor(instance, context);
    const k = Fraction.of(certifier.k);
    const seen = new Set<string>();
    let most = Fraction.ZERO;
    for (const profile of profiles) {
      const lotteries = sampler.lotteries(profile);
      const fault = findMalformedLottery(instance, profile, lotteries);
      if (fault) return evidence.refute(fault);
      const issued = issuedBy(lotteries);
      const certificates = issued.map(({ certificate }) => certificate);
      noteRank(certificates, certifier, context);
      evidence.count("a certificate issued", certificates.length > 0);
      evidence.extendReach({ agents: profile.length });
      // The built-in samplers of such certifiers solve LPs. The user's need not be random at all.
      const isFractional = issued.some(({ p }) => p.denominator > 1n);
      if (!certifier.isDirected && !sampler.isUserSupplied)
        evidence.note("a fractional draw", isFractional);
      // Many profiles issue the same certificates, and then the loads are the same.
      const signature = issued
        .map(({ key, p }) => `${key}*${p.toString()}`)
        .sort()
        .join(" ");
      if (seen.has(signature)) continue;
      seen.add(signature);

      const targets = targetsFor(instance, profile, certificates, context);
      const heaviest = heaviestLoad(certifier, issued, targets, most);
      if (!heaviest) continue;
      const { target, blockers, load } = heaviest;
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
        involvedIn([target, ...certificates]),
      );
    }
    if (scope && allCertificates(certifier, context.role))
      evidence.scope = `${scope}, against every certificate`;
  },
};
