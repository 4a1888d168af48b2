import type { Profile } from "../domain/core/profile.js";
import type { Lotteries } from "../domain/core/sampler.js";
import type { Instance } from "../domain/families/instance.js";
import { chanceStreams, everyRun, type Chance } from "../math/chance.js";
import { BoundedSamples } from "../math/confidence.js";
import { Fraction } from "../math/fraction.js";
import { scaleInterval } from "../math/interval.js";
import { groupBy, range } from "../math/lists.js";
import { ifItFits, TooLarge } from "../run/too-large.js";
import type { Suspect, Witness } from "./evidence.js";
import type { Context } from "./law.js";
import { findMalformedLottery } from "./profiles.js";

/** Below 3%, so that a sampler which falls 3% short can never clear its claim less the margin. */
export const DRAW_MARGIN = 0.025;

/** The runs that a first look at one profile may take. */
const PILOT_RUNS = 32;

/** A first look at a sampler that only draws. It picks what to test, and never gives a verdict. */
interface Pilot {
  readonly lotteries: Lotteries;
  /** Whether these are all its runs, and not a sample of them. */
  readonly isEnumerated: boolean;
}

/** Every pilot has the same random streams, so that noise affects all profiles alike. */
export function pilot(instance: Instance, profile: Profile, { seed }: Context): Pilot | Witness {
  const draw = (chance: Chance): Lotteries => instance.sampler.draw!(profile, chance);
  const enumerated = ifItFits(() => {
    const runs = [];
    for (const run of everyRun((chance) => draw(withFewBranches(chance))))
      if (runs.push(run) > PILOT_RUNS) throw new TooLarge();
    return runs;
  });
  const chanceOf = chanceStreams(seed, "pilot");
  const runs =
    enumerated ??
    range(PILOT_RUNS).map((i) => ({ result: draw(chanceOf(i)), p: Fraction.of(1, PILOT_RUNS) }));
  for (const { result } of runs) {
    const fault = findMalformedLottery(instance, profile, result);
    if (fault) return fault;
  }
  const issued = runs.flatMap(({ result, p }) =>
    [...result].map(([agent, [only]]) => ({ agent, certificate: only!.certificate, p })),
  );
  return { lotteries: groupBy(issued, ({ agent }) => agent), isEnumerated: !!enumerated };
}

/** Gives up at a choice with more branches than a pilot has runs, before any is listed. */
function withFewBranches(chance: Chance): Chance {
  return {
    ...chance,
    below(n) {
      if (n > PILOT_RUNS) throw new TooLarge();
      return chance.below(n);
    },
  };
}

/** A series for the mean of `scale` times a value in [0, 1]. Each draw has a stream of its own. */
export function seriesOf(
  scale: Fraction,
  valueOf: (stream: () => Chance) => number | Witness,
): Suspect["series"] {
  return (seed, alpha) => {
    const chanceOf = chanceStreams(seed, "draws");
    const samples = new BoundedSamples();
    return (draws) => {
      while (samples.size < draws) {
        const value = valueOf(() => chanceOf(samples.size));
        if (typeof value !== "number") return value;
        samples.add(value);
      }
      return scaleInterval(samples.interval(alpha / 2), scale);
    };
  };
}
