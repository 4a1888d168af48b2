/** The most that a check met. A pass says nothing of what lies beyond. */
export interface Reach {
  readonly elements?: number;
  /** The size of the largest independent set that it looked at. */
  readonly rank?: number;
  /** The length of the longest circuit. */
  readonly circuit?: number;
  readonly agents?: number;
  /** The runs that were held to the oracle. These add up. */
  readonly trials?: number;
}

export function jointReach(first: Reach, second: Reach): Reach {
  const most = (key: keyof Reach): number | undefined =>
    Math.max(first[key] ?? 0, second[key] ?? 0) || undefined;
  return {
    elements: most("elements"),
    rank: most("rank"),
    circuit: most("circuit"),
    agents: most("agents"),
    trials: (first.trials ?? 0) + (second.trials ?? 0) || undefined,
  };
}
