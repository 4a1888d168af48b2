import type { Bid } from "../../domain/core/profile.js";
import type { Chance } from "../../math/chance.js";
import type { Fraction } from "../../math/fraction.js";
import { secretary } from "../../domain/models/secretary.js";
import type { OnlineAlgorithm } from "../../domain/models/play.js";

export const MODEL = secretary.name;

/** What the algorithm asked its randomness for, and what it got. */
interface RecordedDraw {
  readonly options: number | readonly Fraction[];
  readonly value: number;
}

/** The start of a run. A closure cannot be copied, so it is kept as the draws that replay it. */
export interface Trace {
  readonly draws: readonly RecordedDraw[];
  readonly moves: readonly (number | undefined)[];
  /** What the algorithm remembers after them, if it exposes that. */
  readonly state?: () => string;
}

export const NO_TRACE: Trace = { draws: [], moves: [] };

/**
 * Plays the arrivals, of m in all, with the draws of `earlier` and then with fresh ones. Gives
 * undefined where the algorithm departs from that trace, in a move or in the chances that it asks for.
 */
export function replay(
  algorithm: OnlineAlgorithm,
  m: number,
  arrivals: readonly Bid[],
  earlier: Trace,
  fresh: Chance,
): Trace | undefined {
  let { draws } = earlier;
  let made = 0;
  let hasDiverged = false;
  const draw = (options: RecordedDraw["options"]): number => {
    const known = draws[made++];
    if (known && areSame(known.options, options)) return known.value;
    if (known) hasDiverged = true;
    if (hasDiverged) return 0;
    const value = typeof options === "number" ? fresh.below(options) : fresh.pick(options);
    draws = [...draws, { options, value }];
    return value;
  };
  let state: (() => string) | undefined;
  const answer = algorithm({
    model: MODEL,
    agents: m,
    chance: { enumerates: fresh.enumerates, below: draw, pick: draw },
    exposeState: (own) => void (state = own),
  });
  const moves: (number | undefined)[] = [];
  for (const bid of arrivals) {
    const move = answer(bid);
    const place = moves.push(move) - 1;
    if (place < earlier.moves.length && move !== earlier.moves[place]) return undefined;
    if (place === earlier.moves.length - 1 && made !== earlier.draws.length) return undefined;
    if (hasDiverged) return undefined;
  }
  return { draws, moves, state };
}

function areSame(a: RecordedDraw["options"], b: RecordedDraw["options"]): boolean {
  if (a === b || typeof a === "number" || typeof b === "number") return a === b;
  return a.length === b.length && a.every((p, i) => p.equals(b[i]!));
}
