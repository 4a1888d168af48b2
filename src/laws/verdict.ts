/** From the worst to the best. */
export const VERDICTS = ["refuted", "inconclusive", "supported", "proved"] as const;
export type Verdict = (typeof VERDICTS)[number];

/** The worst of them. A run that checked nothing is inconclusive. */
export function worst(verdicts: readonly Verdict[]): Verdict {
  return VERDICTS.find((verdict) => verdicts.includes(verdict)) ?? "inconclusive";
}
