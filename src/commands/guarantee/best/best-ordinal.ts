import { restricted, type ElementSet, type System } from "../../../domain/core/system.js";
import { InputError } from "../../../input/errors.js";
import { showCount } from "../../../input/limits.js";
import { Fraction } from "../../../math/fraction.js";
import { exactly } from "../../../math/interval.js";
import { range, total } from "../../../math/lists.js";
import type { Objective } from "../../../domain/objectives/all.js";
import { membersOf, connectedParts, rankTable } from "../matroid.js";
import { Orbits } from "../orbits.js";
import { factorial, lowerOf, scoreRanking, type ScoredRanking } from "../targets.js";
import { MOST_ELEMENTS_IN_A_PART, policyFile, type PolicyFile } from "./policy.js";
import { solvePart, type SolvedPart } from "./solve.js";

/** HiGHS solves 30,000 in about a minute, and its time grows about as their square. */
const MOST_DECISIONS = { inAMinute: 30_000, ever: 150_000 };

interface BestOrdinal {
  readonly worst: ScoredRanking;
  /** Summed over the connected parts. */
  readonly lp: { readonly rows: number; readonly columns: number };
  readonly policy: () => PolicyFile;
}

/** Loops drop out, and a direct sum has the least value of its parts, so each part has its own LP. Call `requireLpFits` first. */
export function bestOrdinal(system: System, objective?: Objective): BestOrdinal {
  const known = new Map<string, SolvedPart>();
  const parts = connectedParts(system).map((members) => {
    const part = restricted(system, members);
    const key = rankTable(part).join("");
    if (!known.has(key)) known.set(key, solvePart(part, objective));
    return { members, part, ...known.get(key)! };
  });

  const elements = range(system.elements.length);
  const chances = elements.map(() => exactly(Fraction.ZERO));
  for (const { members, worst } of parts)
    for (const [place, element] of members.entries()) chances[element] = worst.chances[place]!;
  const worstFirst = parts.toSorted((a, b) => a.worst.value.low.compare(b.worst.value.low));
  const inParts = worstFirst.flatMap(({ members, worst }) => worst.ranking.map((e) => members[e]!));
  const whole = scoreRanking(system, [...new Set([...inParts, ...elements])], chances, objective);
  const { value } = parts.length > 0 ? parts.map(({ worst }) => worst).reduce(lowerOf) : whole;
  const sum = (field: "rows" | "columns"): number => total(parts.map((part) => part[field]));
  return {
    worst: { ...whole, value },
    lp: { rows: sum("rows"), columns: sum("columns") },
    policy: () => policyFile(parts),
  };
}

/** Refuses a matroid whose LP is out of reach, before any of it is built. */
export function requireLpFits(system: System, seconds: number): void {
  for (const members of connectedParts(system)) {
    const reason = whyTooLarge(system, members, seconds);
    if (reason) throw new InputError(`this matroid is too large for the ordinal LP: ${reason}`);
  }
}

function whyTooLarge(system: System, members: ElementSet, seconds: number): string | undefined {
  const n = members.length;
  if (n > MOST_ELEMENTS_IN_A_PART) {
    const digits = Math.floor(total(range(n).map((i) => Math.log10(i + 1))));
    return `a connected part has ${showCount(n)} elements, which gives over 1e${digits} rows before symmetry; the most is ${MOST_ELEMENTS_IN_A_PART} elements`;
  }
  const ranks = rankTable(restricted(system, members));
  const symmetries = new Orbits(ranks).symmetries();
  // A decision is a ranked subset, its last arrival, and a flat of the others that spans less than all.
  const bySize = range(n).map(() => 0);
  for (let subset = 0; subset < ranks.length; subset++) {
    const inside = membersOf(subset);
    if (inside.length >= n - 1) continue;
    for (let flat = subset; ; flat = (flat - 1) & subset) {
      const isFlat = inside.every((e) => flat & (1 << e) || ranks[flat | (1 << e)]! > ranks[flat]!);
      if (isFlat && ranks[flat]! < ranks.at(-1)!) bySize[inside.length]! += n - inside.length;
      if (flat === 0) break;
    }
  }
  const decisions = total(
    bySize.map((count, size) => {
      const rankings = Number(factorial(n) / factorial(n - size - 1));
      return (count * Number(factorial(size + 1))) / Math.min(symmetries, rankings);
    }),
  );
  const { inAMinute, ever } = MOST_DECISIONS;
  const needed = 60 * (decisions / inAMinute) ** 2;
  if (decisions <= ever && needed <= Math.max(60, seconds)) return undefined;
  const about = showCount(Number(decisions.toPrecision(2)));
  const advice =
    decisions <= ever
      ? `try it with --time ${100 * Math.ceil(needed / 100)}`
      : `the most is ${showCount(ever)}`;
  return `a connected part with ${n} elements and ${showCount(symmetries)} symmetries gives about ${about} decisions, each a row and a column; ${advice}`;
}
