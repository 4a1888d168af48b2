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

/** The sizes at which the measured k set a record. */
export interface Growth {
  /** @minItems 1 */
  readonly records: readonly { readonly elements: number; readonly k: number }[];
  /** The claim, where it was the same on every system. */
  readonly claimed?: number;
}

/** The k that one system showed. */
export interface MeasuredK {
  readonly elements: number;
  readonly k: number;
  readonly claimed: number;
}

/** A constant k can be missed on the smallest systems, so one rise, or an early one, is no trend. */
const LEAST_RECORDS = 3;
const LEAST_ELEMENTS = 20;

/** How k rose with the size of the system, or undefined where it did not keep rising. */
export function growthOf(seen: readonly MeasuredK[]): Growth | undefined {
  const records: Growth["records"][number][] = [];
  for (const { elements, k } of seen.toSorted((a, b) => a.elements - b.elements || b.k - a.k))
    if (k > (records.at(-1)?.k ?? 0)) records.push({ elements, k });
  if (records.length < LEAST_RECORDS || records.at(-1)!.elements < LEAST_ELEMENTS) return undefined;
  const claims = new Set(seen.map(({ claimed }) => claimed));
  return { records, claimed: claims.size === 1 ? seen[0]!.claimed : undefined };
}
