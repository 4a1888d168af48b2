import type { Algorithm } from "../../domain/algorithms/api.js";
import { greedy } from "../../domain/core/system.js";
import { buildInstance, type Instance } from "../../domain/families/instance.js";
import { tableCertifier } from "../../domain/families/table.js";
import { BEST_ORDINAL } from "./best/name.js";
import type { PolicyFile } from "./best/policy.js";
import { asMatroid } from "./matroid.js";
import { MODEL } from "./replay.js";
import { MOST_ELEMENTS_TABULATED } from "./table.js";
import { InputError } from "../../input/errors.js";
import { parseFormula } from "../../input/formula.js";
import { builtIn } from "../../laws/premises.js";
import type { InstanceJson } from "../../laws/shrink.js";
import type { Interval } from "../../math/interval.js";
import { covers, type Objective } from "../../domain/objectives/all.js";
import { DEFAULTS, type CommonOptions } from "../../options/common.js";
import { quantity } from "../../report/quantity.js";
import { OutOfTime, secondsUntil, stopwatch } from "../../run/deadline.js";
import type { Prepare } from "../../run/pool.js";
import type { LongRunOptions } from "../../run/shards.js";
import { watched } from "../../run/user-code.js";
import type { Table } from "../synth/table.js";
import {
  findingsFor,
  settled,
  unfinished,
  type Findings,
  type GuaranteeMeasure,
  type Question,
} from "./findings.js";
import { loadAlgorithm, loadDefinition, type LoadedAlgorithm } from "../load-algorithm.js";
import { loadParts, type LoadedParts } from "../open.js";

export interface GuaranteeOptions extends CommonOptions, LongRunOptions {
  /** Built-in names, `best-ordinal`, paths or functions. The default is the template alone. */
  readonly algorithm?: string | Algorithm | readonly (string | Algorithm)[];
  /** Each goes to the algorithms that have it. */
  readonly param?: Readonly<Record<string, string | number>>;
  readonly objective?: Objective;
  /** The claim to test, in place of each algorithm's own: a number, or a formula in k and m. */
  readonly bound?: string;
  /** Where the policy of `best-ordinal` is written. It needs exactly one system. */
  readonly save?: string;
}

/** For `--certifier`: on each system, the one that `synth` finds. */
const LEAST_K = "least-k";

export interface GuaranteeTask {
  readonly json: InstanceJson;
  /** The algorithm's place in the list. */
  readonly algorithm: number;
  /** A wall-clock time. */
  readonly until: number;
}

export interface GuaranteeAnswer {
  readonly findings: Findings;
  readonly seconds: number;
  /** Whether it was done well within its time, so that more time would change nothing. */
  readonly isFinal: boolean;
  readonly policy?: PolicyFile;
  readonly certifier?: Table;
}

/** An algorithm of the list. The best ordinal one has no rule to load. */
interface Entry {
  readonly name: string;
  readonly given: string | Algorithm;
  readonly param?: GuaranteeOptions["param"];
  readonly loaded?: LoadedAlgorithm;
}

export interface GuaranteeJob {
  readonly options: GuaranteeOptions;
  readonly parts: LoadedParts;
  readonly entries: readonly Entry[];
}

export function algorithmsIn({
  algorithm = DEFAULTS.algorithm,
}: GuaranteeOptions): (string | Algorithm)[] {
  return [...new Set([algorithm].flat())];
}

export async function loadJob(options: GuaranteeOptions): Promise<GuaranteeJob> {
  const certifier = options.certifier === LEAST_K ? undefined : options.certifier;
  const parts = await loadParts({ ...options, certifier });
  const entries: Entry[] = [];
  for (const given of algorithmsIn(options)) {
    if (given === BEST_ORDINAL) {
      entries.push({ name: given, given });
      continue;
    }
    const { name, parameters = [] } = await loadDefinition(given);
    const own = Object.entries(options.param ?? {}).filter(([key]) => parameters.includes(key));
    const param = Object.fromEntries(own);
    const loaded = await loadAlgorithm({ model: MODEL, algorithm: given, param });
    const isTaken = entries.some((entry) => entry.name === name);
    entries.push({ name: isTaken ? `${name} #${entries.length + 1}` : name, given, param, loaded });
  }
  return { options, parts, entries };
}

export function rankOf({ system }: Instance): number {
  return greedy(system, system.elements.keys()).length;
}

/** Throws where the job cannot be done on this system, so that no work is lost to a late refusal. */
export async function requireSuitable(
  { options, entries }: GuaranteeJob,
  instance: Instance,
  seconds: number,
): Promise<void> {
  const best = entries.some(({ loaded }) => !loaded) && (await import("./best/best-ordinal.js"));
  watched(seconds, () => {
    const { matroid } = asMatroid(instance);
    const isLarge = matroid.system.elements.length > MOST_ELEMENTS_TABULATED;
    if (matroid.system.elements.length === 0 || (isLarge && rankOf(matroid) === 0))
      throw new InputError("no element of this matroid can be accepted");
    if (isLarge && options.certifier === LEAST_K)
      throw new InputError(
        `--certifier ${LEAST_K} is for up to ${MOST_ELEMENTS_TABULATED} elements; for more, give it a table from synth --save`,
      );
    for (const { loaded } of entries) loaded?.requireSetting(matroid);
    if (best) best.requireSize(matroid.system, options.time ?? DEFAULTS.time);
  });
}

export function solverFor(job: GuaranteeJob): (task: GuaranteeTask) => Promise<GuaranteeAnswer> {
  return async (task) => {
    const elapsed = stopwatch();
    const allowed = secondsUntil(task.until);
    try {
      if (allowed <= 0) throw new OutOfTime();
      const answer = await answerTo(job, task);
      const { method, verdict } = answer.findings;
      const isFinal =
        verdict !== "inconclusive" && (method !== "search" || elapsed() < allowed / 5);
      return { ...answer, isFinal, seconds: elapsed() };
    } catch (error) {
      if (!(error instanceof OutOfTime)) throw error;
      const findings = unfinished("the time budget ran out; raise --time");
      return { findings, isFinal: false, seconds: elapsed() };
    }
  };
}

export const prepare: Prepare<GuaranteeOptions, GuaranteeTask, GuaranteeAnswer> = async (options) =>
  solverFor(await loadJob(options));

async function answerTo(
  job: GuaranteeJob,
  { json, algorithm: place, until }: GuaranteeTask,
): Promise<Omit<GuaranteeAnswer, "seconds" | "isFinal">> {
  const { options, parts, entries } = job;
  const { objective, seed = DEFAULTS.seed } = options;
  const { given, param, loaded } = entries[place]!;
  const isLeastK = options.certifier === LEAST_K;
  const table = isLeastK && loaded?.usesCertifier ? await leastKTable(job, json, until) : undefined;
  const { matroid, premises } = watched(secondsUntil(until), () =>
    asMatroid(
      table?.certificates.length
        ? buildInstance(json, {
            k: options.k,
            plugin: parts.plugin,
            certifier: (system) => tableCertifier(table, system),
          })
        : parts.build(json),
    ),
  );
  const { elements } = matroid.system;
  const bound = boundFor(matroid, loaded, options);
  const question: Question = { json, elements, objective, bound, premises, until };
  const claim = {
    bound: bound && quantity(bound),
    k: loaded?.usesCertifier ? matroid.certifier.k : undefined,
  };

  if (!loaded) {
    const { bestOrdinal } = await import("./best/best-ordinal.js");
    const { worst, lp, policy } = watched(secondsUntil(until), () =>
      bestOrdinal(matroid.system, objective),
    );
    const found = settled(worst, question, [builtIn("ordinal")]);
    const note =
      found.verdict === "refuted"
        ? "no ordinal algorithm reaches the bound on this matroid"
        : found.note;
    return {
      findings: { ...found, ...claim, method: "lp", lp, note },
      policy: options.save === undefined ? undefined : policy(),
    };
  }
  const measure: GuaranteeMeasure = async (instance, method, time) => {
    // `ratio` could not be handed this certifier, and only a lack of time leads here with it.
    if (time <= 0 || table) throw new OutOfTime();
    const { ratio } = await import("../ratio/run.js");
    const { k, plugin, alpha } = options;
    const certifier = isLeastK ? undefined : options.certifier;
    const shared = {
      k,
      plugin,
      certifier,
      seed,
      alpha,
      objective,
      bound: options.bound,
      workers: 1,
    };
    return ratio(instance, { ...shared, model: MODEL, algorithm: given, param, method, time });
  };
  const findings = await findingsFor(
    { algorithm: loaded, matroid, objective, seed },
    question,
    measure,
  );
  return { findings: { ...findings, ...claim }, certifier: findings.instance && table };
}

function boundFor(
  { certifier: { k }, system, sampler }: Instance,
  algorithm: LoadedAlgorithm | undefined,
  { bound, objective }: GuaranteeOptions,
): Interval | undefined {
  const m = system.elements.length;
  if (bound !== undefined) return parseFormula(bound)({ k, m });
  const claimed = algorithm?.guarantee?.(MODEL, { k, m, gamma: sampler.gamma });
  return covers(claimed?.objective, objective) ? claimed?.theorem : undefined;
}

async function leastKTable(
  { options, parts }: GuaranteeJob,
  json: InstanceJson,
  until: number,
): Promise<Table> {
  const { leastK } = await import("../synth/least-k.js");
  const { seed = DEFAULTS.seed } = options;
  const seconds = secondsUntil(until) / 2;
  const { least, table } = await leastK(
    { instance: json, seconds, seed, withTable: true },
    parts.build,
  );
  if (!least || !table) throw new OutOfTime();
  return table;
}
