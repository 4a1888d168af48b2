import { pluralize, showCount } from "../../input/limits.js";
import type { Growth } from "../../laws/growth.js";
import { jointReach, type Reach } from "../../laws/reach.js";

const PHRASES: Record<keyof Reach, (count: number) => string> = {
  elements: (count) => pluralize(count, "element"),
  rank: (rank) => `rank ${showCount(rank)}`,
  circuit: (length) => `a circuit of ${showCount(length)}`,
  agents: (count) => pluralize(count, "agent"),
  trials: (count) => `${pluralize(count, "run")} held to the oracle`,
};

const MEASURES = Object.keys(PHRASES) as (keyof Reach)[];

export function showReach(parts: readonly (Reach | undefined)[]): string {
  const reach = parts.reduce<Reach>((sum, part) => jointReach(sum, part ?? {}), {});
  return MEASURES.flatMap((measure) =>
    reach[measure] ? PHRASES[measure](reach[measure]) : [],
  ).join(", ");
}

export function showGrowth({ records }: Growth): string {
  const shown = [records[0]!, records[records.length >> 1]!, records.at(-1)!];
  return `k grows with size: ${shown.map(({ k, elements }) => `${k} at ${elements} elements`).join(", ")}`;
}
