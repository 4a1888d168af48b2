import type { Instance } from "../families/instance.js";
import { shuffled } from "../math/chance.js";
import { BoundedSamples } from "../math/confidence.js";
import { Fraction } from "../math/fraction.js";
import { exactly, scaled, type Interval } from "../math/interval.js";
import { groupBy, range } from "../math/lists.js";
import { inAgentOrder, type Profile } from "../samplers/profile.js";
import { expectedWeight, type Lotteries } from "../samplers/sampler.js";
import { certificateKey, type Certificate } from "../systems/certifier.js";
import type { Context } from "./law.js";
import { flattened, independentOptimum, isWellFormed, randomProfiles } from "./profiles.js";
import { Naming, showNumber } from "./naming.js";
import { allCertificates } from "./scope.js";

/** Draws that only choose what to test. The test itself uses fresh ones. */
const PILOT_DRAWS = 30;
/** Shrinking tries fewer candidates than this, so each is tested at this share of alpha. */
const MOST_RETESTS = 10_000;

/**
 * The sampler's laws, for one that only draws. Correct samplers meet their bounds with equality,
 * which no interval can confirm, so these refute where an interval excludes the claim and otherwise
 * have found nothing.
 */
class Draws {
  readonly profiles: Profile[];
  readonly naming: Naming;
  readonly #alpha: number;

  constructor(
    readonly instance: Instance,
    readonly context: Context,
  ) {
    this.profiles = [...randomProfiles(instance.agents, context, 14)].slice(
      context.role === "among-many" ? -1 : 0,
    );
    this.naming = new Naming(instance);
    this.#alpha = context.alpha / (8 * this.profiles.length * MOST_RETESTS);
  }

  /** Undefined once a draw is malformed, which refutes the law. */
  take(
    profile: Profile,
    count = this.context.role === "among-many" ? 500 : 1_000,
  ): Lotteries[] | undefined {
    const { instance, context } = this;
    const draws = range(count).map(() => instance.sampler.draw!(profile, context.chance));
    return draws.every((drawn) => isWellFormed(instance, profile, drawn, context.evidence))
      ? draws
      : undefined;
  }

  /** The mean of values in [0, 1]. */
  mean(values: readonly number[]): Interval {
    const samples = new BoundedSamples();
    for (const value of values) samples.add(value);
    const [low, high, estimate] = [
      samples.lowerBound(this.#alpha),
      samples.upperBound(this.#alpha),
      samples.mean,
    ];
    return {
      low: Fraction.ofDouble(low),
      high: Fraction.ofDouble(high),
      estimate: Fraction.ofDouble(estimate),
    };
  }

  refute(profile: Profile, fault: string): void {
    const summary = `on ${this.naming.profile(profile)}, by fresh draws, ${fault}`;
    this.context.evidence.refute({
      summary,
      profile: this.naming.profileJson(profile),
      method: "simulate",
    });
  }
}

function certificatesIn(drawn: Lotteries): Certificate[] {
  return [...drawn.values()].flat().map(({ certificate }) => certificate);
}

export function drawnApproximation(instance: Instance, context: Context): void {
  const draws = new Draws(instance, context);
  const { gamma } = instance.sampler;
  for (const profile of draws.profiles) {
    const opt = independentOptimum(instance, profile).low;
    context.evidence.count("a positive optimum", opt.sign > 0);
    if (opt.sign === 0) continue;
    const ceiling = Fraction.sum(profile.map(({ weights }) => weights.top));
    const sample = draws.take(profile);
    if (!sample) return;
    const found = scaled(
      draws.mean(sample.map((drawn) => expectedWeight(profile, drawn).over(ceiling).toNumber())),
      ceiling.over(opt),
    );
    context.evidence.measure(found, "at least", exactly(gamma));
    if (found.high.compare(gamma) < 0) {
      return draws.refute(
        profile,
        `the expected weight is at most ${showNumber(found.high)} of OPT, below γ = ${showNumber(gamma)}`,
      );
    }
  }
}

export function drawnBlocking(instance: Instance, context: Context): void {
  const draws = new Draws(instance, context);
  const { certifier } = instance;
  const k = Fraction.of(certifier.k);
  const load = (issued: readonly Certificate[], target: Certificate): number =>
    issued.filter((certificate) => certifier.blocks(certificate, target)).length;
  for (const profile of draws.profiles) {
    const pilot = draws.take(profile, PILOT_DRAWS)?.flatMap(certificatesIn);
    if (!pilot) return;
    context.evidence.count("a certificate issued", pilot.length > 0);
    if (pilot.length === 0) continue;
    const kinds = [...groupBy(pilot, certificateKey).values()];
    const { target } = (allCertificates(certifier) ?? pilot)
      .map((candidate) => ({
        target: candidate,
        count: kinds.reduce(
          (sum, same) => sum + same.length * load(same.slice(0, 1), candidate),
          0,
        ),
      }))
      .reduce((a, b) => (b.count > a.count ? b : a));
    const sample = draws.take(profile);
    if (!sample) return;
    const found = scaled(
      draws.mean(sample.map((drawn) => load(certificatesIn(drawn), target) / profile.length)),
      Fraction.of(profile.length),
    );
    context.evidence.measure(found, "at most", exactly(k));
    if (found.low.compare(k) > 0) {
      return draws.refute(
        profile,
        `${draws.naming.certificate(target)} is blocked at least ${showNumber(found.low)} times in expectation, more than k = ${certifier.k}`,
      );
    }
  }
}

export function drawnOrderInvariance(instance: Instance, context: Context): void {
  const draws = new Draws(instance, context);
  const events = (drawn: Lotteries): string[] =>
    [...drawn].map(
      ([agent, [only]]) =>
        `${draws.naming.agent(agent)} gets ${draws.naming.certificate(only!.certificate)}`,
    );
  for (const profile of draws.profiles.flatMap((own) => [own, flattened(own)]).map(inAgentOrder)) {
    const orders = [
      profile,
      context.chance.below(2) ? profile.toReversed() : shuffled(context.chance, profile),
    ];
    const [here, there] = orders.map((order) => draws.take(order, PILOT_DRAWS)?.flatMap(events));
    if (!here || !there) return;
    context.evidence.count("a certificate issued", here.length > 0);
    const gap = (event: string): number =>
      Math.abs(here.filter((e) => e === event).length - there.filter((e) => e === event).length);
    const [suspect] = [...new Set([...here, ...there])].sort((a, b) => gap(b) - gap(a));
    if (suspect === undefined || gap(suspect) < PILOT_DRAWS / 5) continue;
    const [first, second] = orders
      .map((order) => draws.take(order))
      .map(
        (sample) =>
          sample && draws.mean(sample.map((drawn) => Number(events(drawn).includes(suspect)))),
      );
    if (!first || !second) return;
    if (first.high.compare(second.low) < 0 || second.high.compare(first.low) < 0) {
      const order = orders[1]!.map(({ agent }) => draws.naming.agent(agent)).join(", ");
      const [p, q] = [first, second].map(({ estimate }) => estimate!.toNumber().toFixed(2));
      return draws.refute(
        profile,
        `${suspect} with a chance near ${p}, but near ${q} in the order ${order}`,
      );
    }
  }
}
