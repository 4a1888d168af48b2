import { perProfile } from "../../core/cache.js";
import { skippingSpareCopies } from "../../core/copies.js";
import type { Sampler } from "../../core/sampler.js";
import { once } from "../../../math/lists.js";
import { KnownOptima } from "./known-optima.js";
import { QuickMatching } from "./quick-matching.js";
import { packingPolytope } from "./relaxation.js";
import { lpSampler } from "./sampler.js";
import type { Hypergraph } from "./system.js";
import { WarmAuction } from "./warm-auction.js";

/** Algorithm 4, with quick paths in doubles. Each leaves what it cannot answer to the next. */
export function warmLpSampler(system: Hypergraph): Sampler {
  const exact = lpSampler((offers) => packingPolytope(system, offers));
  const exactLotteries = perProfile((profile) => exact.lotteries(profile));
  const known = once(() => new KnownOptima(system));
  const matching = once(() => QuickMatching.of(system));
  const warm = once(() => new WarmAuction(system));
  const quickly: Sampler["quickly"] = (profile, agent) =>
    known().lottery(profile, agent) ??
    matching()?.lottery(profile, agent) ??
    warm().lottery(profile, agent) ??
    exactLotteries(profile).get(agent);
  // A slot already holds the best of a single-minded bid's copies.
  return skippingSpareCopies({ ...exact, quickly }, 0.3);
}
