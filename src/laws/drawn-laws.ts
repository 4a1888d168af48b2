import type { Instance } from "../domain/families/instance.js";
import { chanceStreams, shuffled, type Chance } from "../math/chance.js";
import { Fraction } from "../math/fraction.js";
import { bestGuess, exactly, isExact } from "../math/interval.js";
import { range } from "../math/lists.js";
import { inAgentOrder, type Profile } from "../domain/core/profile.js";
import { expectedWeight, type Lotteries } from "../domain/core/sampler.js";
import { certificateKey, type Certificate } from "../domain/core/certifier.js";
import { DRAW_MARGIN, pilot, seriesOf } from "./draws.js";
import type { Witness } from "./evidence.js";
import type { Context } from "./law.js";
import { heaviestLoad, issuedBy, targetsFor } from "./loads.js";
import { Naming, showNumber } from "./naming.js";
import {
  withEqualWeights,
  independentOptimum,
  findMalformedLottery,
  randomProfiles,
} from "./profiles.js";

// The sampler's laws, for one that only draws. Each names its suspects, and `Suspects` settles them.

function profilesToDrawOn({ agents }: Instance, context: Context): Profile[] {
  const profiles = [...randomProfiles(agents, context, 50)];
  return context.role === "among-many" ? profiles.slice(-2) : profiles;
}

function witnessOn(instance: Instance, profile: Profile, fault: string): Witness {
  const naming = new Naming(instance);
  return {
    summary: `on ${naming.profile(profile)}, by fresh draws, ${fault}`,
    profile: naming.profileJson(profile),
    method: "simulate",
  };
}

/** A value of one draw, unless the draw is malformed. */
function valueOfOneDraw(
  instance: Instance,
  profile: Profile,
  valueOf: (drawn: Lotteries) => number,
): (stream: () => Chance) => number | Witness {
  return (stream) => {
    const drawn = instance.sampler.draw!(profile, stream());
    return findMalformedLottery(instance, profile, drawn) ?? valueOf(drawn);
  };
}

export function drawnApproximation(instance: Instance, context: Context): void {
  const { evidence } = context;
  const { gamma } = instance.sampler;
  for (const profile of profilesToDrawOn(instance, context)) {
    const first = pilot(instance, profile, context);
    if ("summary" in first) return evidence.refute(first);
    const bracket = independentOptimum(instance, profile, context);
    const opt = bracket.low;
    // Against a bracket's low end, the claim can be refuted but not supported.
    evidence.count("a positive optimum", opt.sign > 0 && isExact(bracket));
    if (opt.sign === 0) continue;
    if (isExact(bracket)) evidence.extendReach({ agents: profile.length });
    const ceiling = Fraction.sum(profile.map(({ weights }) => weights.top));
    const share = (drawn: Lotteries): number =>
      expectedWeight(profile, drawn).over(ceiling).toNumber();
    evidence.suspect({
      slack: expectedWeight(profile, first.lotteries).over(opt.times(gamma)).toNumber(),
      isEnumerated: first.isEnumerated,
      agents: profile.length,
      bound: "at least",
      claimed: exactly(gamma),
      margin: DRAW_MARGIN,
      series: seriesOf(ceiling.over(opt), valueOfOneDraw(instance, profile, share)),
      witness: ({ high }) =>
        witnessOn(
          instance,
          profile,
          `the expected weight is at most ${showNumber(high)} of OPT, below γ = ${showNumber(gamma)}`,
        ),
    });
  }
}

export function drawnBlocking(instance: Instance, context: Context): void {
  const { evidence } = context;
  const { certifier } = instance;
  for (const profile of profilesToDrawOn(instance, context)) {
    const first = pilot(instance, profile, context);
    if ("summary" in first) return evidence.refute(first);
    const issued = issuedBy(first.lotteries);
    evidence.count("a certificate issued", issued.length > 0);
    evidence.extendReach({ agents: profile.length });
    const certificates = issued.map(({ certificate }) => certificate);
    const targets = targetsFor(instance, profile, certificates, context);
    const heaviest = heaviestLoad(certifier, issued, targets);
    if (!heaviest) continue;
    const { target, load } = heaviest;
    const share = (drawn: Lotteries): number =>
      [...drawn.values()].filter(([only]) => certifier.blocks(only!.certificate, target)).length /
      profile.length;
    evidence.suspect({
      slack: certifier.k / load.toNumber(),
      isEnumerated: first.isEnumerated,
      agents: profile.length,
      bound: "at most",
      claimed: exactly(Fraction.of(certifier.k)),
      margin: DRAW_MARGIN,
      series: seriesOf(Fraction.of(profile.length), valueOfOneDraw(instance, profile, share)),
      witness: ({ low }) =>
        witnessOn(
          instance,
          profile,
          `${new Naming(instance).certificate(target)} is blocked at least ${showNumber(low)} times in expectation, more than k = ${certifier.k}`,
        ),
    });
  }
}

/** That one agent gets one certificate. */
interface Event {
  readonly agent: number;
  readonly certificate: Certificate;
}

function chanceOf({ agent, certificate }: Event, lotteries: Lotteries): number {
  const key = certificateKey(certificate);
  const own = (lotteries.get(agent) ?? []).filter((one) => certificateKey(one.certificate) === key);
  return own.reduce((sum, { p }) => sum + p.toNumber(), 0);
}

const REPEATED_DRAWS = 3;

/** Statistics need independent draws, which state or randomness from elsewhere would void. */
function isRepeatable({ sampler }: Instance, profile: Profile, { seed }: Context): boolean {
  const stream = chanceStreams(seed, "repeat");
  const drawn = (i: number): string =>
    [...sampler.draw!(profile, stream(i))]
      .map(([agent, [only]]) => `${agent}>${certificateKey(only!.certificate)}`)
      .sort()
      .join();
  return range(REPEATED_DRAWS)
    .map(drawn)
    .every((first, i) => first === drawn(i));
}

export function drawnOrderInvariance(instance: Instance, context: Context): void {
  const { evidence, chance } = context;
  const naming = new Naming(instance);
  const profiles = profilesToDrawOn(instance, context).flatMap((own) => [
    own,
    withEqualWeights(own),
  ]);
  for (const profile of profiles.map(inAgentOrder)) {
    const repeats = isRepeatable(instance, profile, context);
    evidence.addPremise({
      id: "runs-independent",
      verdict: repeats ? "supported" : "inconclusive",
      note: repeats
        ? "the sampler repeats its draws when its randomness repeats"
        : "the sampler does not repeat its draws when its randomness repeats; keep no state between calls, and draw only from random",
    });
    if (!repeats) return;
    const reordered = chance.below(2) ? profile.toReversed() : shuffled(chance, profile);
    const [here, there] = [pilot(instance, profile, context), pilot(instance, reordered, context)];
    if ("summary" in here) return evidence.refute(here);
    if ("summary" in there) return evidence.refute(there);
    evidence.count("a certificate issued", here.lotteries.size > 0);
    evidence.extendReach({ agents: profile.length });
    const gaps = [...here.lotteries, ...there.lotteries].flatMap(([agent, lottery]) =>
      lottery.map(({ certificate }) => {
        const event = { agent, certificate };
        return { event, gap: chanceOf(event, here.lotteries) - chanceOf(event, there.lotteries) };
      }),
    );
    const [widest] = gaps.sort((a, b) => Math.abs(b.gap) - Math.abs(a.gap));
    if (!widest) continue;
    const { event, gap } = widest;
    const [likelier, other] = gap > 0 ? [profile, reordered] : [reordered, profile];
    const [first, second] = [likelier, other].map((order) =>
      valueOfOneDraw(instance, order, (drawn) => chanceOf(event, drawn)),
    );
    // The measure is 1 plus the gap, so that it is positive and the margin is a gap in probability.
    const halfOfOnePlusGap = (stream: () => Chance): number | Witness => {
      const [a, b] = [first!(stream), second!(stream)];
      if (typeof a !== "number") return a;
      return typeof b === "number" ? (1 + a - b) / 2 : b;
    };
    const agentsOf = (order: Profile): string =>
      order.map(({ agent }) => naming.agent(agent)).join(", ");
    evidence.suspect({
      slack: 1 / (1 + Math.abs(gap)),
      isEnumerated: here.isEnumerated && there.isEnumerated,
      agents: profile.length,
      bound: "at most",
      claimed: exactly(Fraction.ONE),
      margin: DRAW_MARGIN,
      series: seriesOf(Fraction.of(2), halfOfOnePlusGap),
      witness: (found) =>
        witnessOn(
          instance,
          profile,
          `the chance that ${naming.agent(event.agent)} gets ${naming.certificate(event.certificate)} is about ${(bestGuess(found).toNumber() - 1).toFixed(2)} higher in the order ${agentsOf(likelier)} than in the order ${agentsOf(other)}`,
        ),
    });
  }
}
