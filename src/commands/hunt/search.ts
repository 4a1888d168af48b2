import type { Loaded } from "../../formats/load.js";
import { watched } from "../../run/user-code.js";
import { bestGuess, type Interval } from "../../math/interval.js";
import { NO_COVERAGE } from "../../search/coverage.js";
import { unlessStopped } from "../../run/interrupt.js";
import { whyInstanceOutside } from "../../search/restrictions.js";
import { HuntSearch } from "../../search/rounds.js";
import { INFEASIBLE } from "../../search/search-space.js";
import { startingInstance, type RoundResult } from "../../search/walk.js";
import type { Pool } from "../../run/pool.js";
import { meetsBound, ratioOf, type Finding, type StepBudget, type Unconfirmed } from "./finding.js";
import {
  SECONDS_OVER,
  type HuntJob,
  type HuntOptions,
  type HuntReply,
  type HuntTask,
} from "./job.js";
import { DEFAULTS } from "../../options/common.js";

export const MOST_CELLS = 100;
/** However small its share, a case is searched this long while the run has time. */
const LEAST_SECONDS_TO_SEARCH = 0.2;
const SECONDS_TO_STOP_WALKS = 0.2;
const SECONDS_TO_GENERATE = 10;

/** One case of a hunt's table. */
export interface HuntCase {
  readonly k: number;
  readonly m: number;
  readonly bound: Interval | undefined;
}

export interface CellRun extends HuntCase {
  readonly job: HuntJob;
  readonly pool: Pool<HuntOptions, HuntTask, HuntReply>;
  readonly options: HuntOptions;
  readonly start: Loaded | undefined;
  /** This case's share of the time. */
  readonly seconds: number;
  /** The wall-clock time by which the whole hunt ends. Ctrl-C brings it forward. */
  readonly end: () => number;
  /** Shared with the walks, to stop them. */
  readonly stop: Int32Array;
}

export interface SearchResult {
  readonly search: HuntSearch;
  /** A counterexample, or else the lowest of the instances that were measured again. */
  readonly finding: Finding;
  /** All that were measured again. */
  readonly findings: readonly Finding[];
  readonly wasInterrupted: boolean;
}

/** Confirming and simplifying get a tenth of the time, or a second, but never more than a third. */
function secondsToSearch(seconds: number): number {
  const reserve = Math.min(seconds / 3, Math.max(seconds / 10, 1));
  return Math.max(LEAST_SECONDS_TO_SEARCH, seconds - reserve);
}

/** A step after the search. After Ctrl-C the main thread does it, in the little time that is left. */
export async function finishingStep<Reply extends HuntReply = Finding>(
  { job, pool, options: { signal }, seconds, end }: CellRun,
  taskWith: (budget: StepBudget) => HuntTask,
): Promise<Reply | undefined> {
  if (Date.now() >= end()) return undefined;
  const task = (): HuntTask => taskWith({ huntSeconds: seconds, until: end() });
  const reply = signal?.aborted
    ? undefined
    : await unlessStopped(pool.run(task), { signal, until: giveUpAfter(end()) });
  return (reply ?? (signal?.aborted ? job.run(task()) : undefined)) as Reply | undefined;
}

/** A worker may still be starting when the time ends, or be in a step that cannot be cut short. */
function giveUpAfter(until: number): number {
  return until + (SECONDS_OVER + 0.1) * 1000;
}

async function walkRound(run: CellRun, search: HuntSearch, until: number): Promise<void> {
  const { k, m, pool, stop, options } = run;
  const walks = search.nextRound().map(async (round): Promise<RoundResult> => {
    const nothing = { coverage: NO_COVERAGE };
    if (Date.now() >= until) return nothing;
    const walk = pool.run(() => ({ type: "walk", ...round, k, m, until, stop }));
    const reply = await unlessStopped(walk, {
      signal: options.signal,
      graceSeconds: SECONDS_TO_STOP_WALKS,
      until: giveUpAfter(until),
    });
    return (reply as RoundResult | undefined) ?? nothing;
  });
  search.record(await Promise.all(walks));
}

/** Searches until a counterexample is confirmed, or the time, the rounds or the user end it. */
export async function searchCell(run: CellRun): Promise<SearchResult> {
  const { k, m, bound, job, options, seconds } = run;
  const { seed = DEFAULTS.seed, alpha = DEFAULTS.alpha, rounds = Infinity, signal } = options;
  const until = Math.min(Date.now() + secondsToSearch(seconds) * 1000, run.end());
  // A score is a rounded ratio, so one that only equals the bound must not end the search.
  const target = Math.max(0, (bound?.low.toNumber() ?? 0) * (1 - 1e-12));
  const start =
    run.start && !whyInstanceOutside(job.searchOptions(k, m), run.start.instance)
      ? run.start.json
      : undefined;
  const search = new HuntSearch(JSON.stringify([seed, k, m]), stepsPerRound(run), target, start);

  const findings: Finding[] = [];
  const measure = async (unconfirmed: Unconfirmed): Promise<Finding> => {
    // The i-th confirmation gets 1/(i(i + 1)) of alpha, so that all of them together stay within it.
    const i = findings.length + 1;
    const ownAlpha = alpha / (MOST_CELLS * i * (i + 1));
    const ownSeed = `${seed}/confirm/${i}`;
    const task = { type: "confirm", unconfirmed, bound, seed: ownSeed, alpha: ownAlpha } as const;
    const confirmed = await finishingStep(run, (budget) => ({ ...task, ...budget }));
    const finding = { premises: [], ...confirmed, ...unconfirmed };
    findings.push(finding);
    return finding;
  };
  const bestUnconfirmed = (): Unconfirmed => {
    if (search.best) {
      const { instance, ...searched } = search.best;
      return { instance, searched };
    }
    const generate = (): Unconfirmed["instance"] => startingInstance(job.searchOptions(k, m), seed);
    return { instance: start ?? watched(SECONDS_TO_GENERATE, generate) };
  };
  const isOver = (): boolean =>
    Date.now() >= until || search.rounds >= rounds || search.isHopeless || signal?.aborted === true;

  do {
    await walkRound(run, search, until);
    const lowest = search.best ? `lowest ratio ${search.best.score.toPrecision(6)}` : "";
    options.onProgress?.({
      done: search.coverage.evaluations,
      unit: "instances",
      until,
      label: `k = ${k}, m = ${m}: ${lowest}`,
    });
    if (search.best && search.best.score < target) {
      const finding = await measure(bestUnconfirmed());
      if (meetsBound(finding, bound) === false)
        return { search, finding, findings, wasInterrupted: false };
      search.rescoreBest(Math.max(target, ratioOf(finding).high.toNumber()));
    }
  } while (!isOver());

  const last = bestUnconfirmed();
  if (findings.at(-1)?.instance !== last.instance) await measure(last);
  const finding = findings.find((one) => meetsBound(one, bound) === false) ?? lowestOf(findings);
  return { search, finding, findings, wasInterrupted: signal?.aborted === true };
}

/** Whether the search saw an infeasible run that fresh samples did not repeat. */
export function isInfeasibleInSearch({ searched }: Finding): boolean {
  return searched?.score === INFEASIBLE;
}

/** Playing an algorithm costs about twice as much with each agent. The best online value does not. */
function stepsPerRound({ m, job }: CellRun): number {
  const least = job.algorithm.isExactOnly ? 60 : 10;
  return Math.max(least, Math.min(300, Math.round(6_000 / 2 ** m)));
}

/** The search's last best is not always it: a wide interval raises a score, and the search moves on. */
function lowestOf(findings: readonly Finding[]): Finding {
  const guess = (finding: Finding): number => bestGuess(ratioOf(finding)).toNumber();
  return findings.reduce((a, b) => (guess(b) <= guess(a) ? b : a));
}
