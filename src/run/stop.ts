export type StopReason = "time" | "signal";

/** Why a run was cut short. */
export interface Stop {
  readonly reason: StopReason;
  /** A call into the user's code that had been running for suspiciously long, in words. */
  readonly stuckCall?: string;
  /** Set where calls that did return were slow too, as with brute force on ever larger cases. */
  readonly isSlowCode?: boolean;
}

export function describeStop({ reason, stuckCall, isSlowCode }: Stop): string {
  if (stuckCall && isSlowCode) return `${stuckCall}; it needs more --time, or smaller cases`;
  if (stuckCall) return `${stuckCall}; it may loop forever, or need more --time`;
  return reason === "signal" ? "interrupted" : "the time budget ran out; raise --time";
}

/** Unwinds a step that is cut short. A command throws it where it has nothing at all to report. */
export class Stopped extends Error {
  constructor(readonly stop: Stop) {
    super(`there is nothing to report: ${describeStop(stop)}`);
  }
}
