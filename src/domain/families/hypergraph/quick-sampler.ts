import { perProfile } from "../../core/cache.js";
import { skippingSpareCopies } from "../../core/copies.js";
import type { Profile } from "../../core/profile.js";
import type { Lottery, Sampler } from "../../core/sampler.js";
import { KnownOptima } from "./known-optima.js";
import { QuickMatching } from "./quick-matching.js";
import { packingPolytope } from "./relaxation.js";
import { lpSampler } from "./sampler.js";
import type { Hypergraph } from "./system.js";
import { WarmAuction } from "./warm-auction.js";

type SolverInDoubles = (profile: Profile, agent: number) => Lottery | undefined;

/** The methods in doubles, in turn. Undefined where none can answer. */
function solverInDoubles(system: Hypergraph): SolverInDoubles {
  const known = new KnownOptima(system);
  const matching = QuickMatching.of(system);
  const warm = new WarmAuction(system);
  return (profile, agent) =>
    known.lottery(profile, agent) ??
    matching?.lottery(profile, agent) ??
    warm.lottery(profile, agent);
}

/** Algorithm 4, with a quick path in doubles that falls back to exact arithmetic. */
export function warmLpSampler(system: Hypergraph): Sampler {
  const exact = lpSampler((offers) => packingPolytope(system, offers));
  const exactLotteries = perProfile((profile) => exact.lotteries(profile));
  let idle: SolverInDoubles | undefined;
  const quickly: Sampler["warmLottery"] = (profile, agent) => {
    // A stop can leave the solver half updated, so it is kept only after a call that returns.
    const solver = idle ?? solverInDoubles(system);
    idle = undefined;
    const lottery = solver(profile, agent);
    idle = solver;
    return lottery ?? exactLotteries(profile).get(agent);
  };
  // A slot already holds the best of a single-minded bid's copies.
  return skippingSpareCopies({ ...exact, warmLottery: quickly }, 0.3);
}
