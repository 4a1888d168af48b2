import { widestProfile } from "../domain/core/expected-optimum.js";
import type { Instance } from "../domain/families/instance.js";
import { distributionsIn } from "../domain/models/all.js";
import type { CheckedAlgorithm } from "./algorithm-subject.js";
import type { Role } from "./law.js";

/** The runs that an instance is worth, for an exact value or over all its orders. */
export const MOST_RUNS: Readonly<Record<Role, number>> = {
  alone: 150_000,
  "among-many": 20_000,
  large: 2_000,
  glance: 200,
};

/** In arrivals. A template solves the profile at each one, which costs more as the profile grows. */
export function runCost(algorithm: CheckedAlgorithm, { agents }: Instance): number {
  if (!algorithm.usesCertifier) return agents.length;
  const offers = widestProfile(distributionsIn(algorithm.model, agents));
  return agents.length * Math.max(1, offers / 12);
}
