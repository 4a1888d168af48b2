import { BRACKET_EFFORT } from "../../domain/core/optimum.js";
import { greedy } from "../../domain/core/system.js";
import { buildInstance, type Instance } from "../../domain/families/instance.js";
import { tableCertifier } from "../../domain/families/table.js";
import { measureRatio } from "../../evaluate/ratio.js";
import type { Goal } from "../../evaluate/tally.js";
import { InputError } from "../../input/errors.js";
import { parseFormula } from "../../input/formula.js";
import { requireSetting, type CheckedAlgorithm } from "../../laws/algorithm-subject.js";
import { byConstruction } from "../../laws/premises.js";
import type { InstanceJson } from "../../laws/shrink.js";
import type { Builder } from "../../laws/task.js";
import type { Interval } from "../../math/interval.js";
import { DEFAULTS } from "../../options/defaults.js";
import { Host } from "../../plugins/host.js";
import { quantity } from "../../report/quantity.js";
import { stopwatch } from "../../run/clock.js";
import { RunContext } from "../../run/run.js";
import { UNLIMITED, type Step } from "../../run/step.js";
import type { Stop } from "../../run/stop.js";
import {
  declaredBounds,
  inModel,
  loadAlgorithm,
  requireParametersUsed,
} from "../load-algorithm.js";
import { inTurn, loadParts, type LoadedParts } from "../open.js";
import { groundedFields, type MeasuredFields } from "../ratio/findings.js";
import { prepareRatio } from "../ratio/problem.js";
import type { LeastKFinder } from "../synth/least-k.js";
import type { Table } from "../synth/table.js";
import type * as BestOrdinal from "./best/best-ordinal.js";
import { BEST_ORDINAL } from "./best/name.js";
import type { PolicyFile } from "./best/policy.js";
import {
  findingsFor,
  judgeExact,
  unfinished,
  type Findings,
  type MeasureRatio,
  type Question,
} from "./findings.js";
import { asMatroid } from "./matroid.js";
import type { GuaranteeOptions } from "./options.js";
import { MODEL } from "./replay.js";
import { MOST_ELEMENTS_TABULATED } from "./table.js";

/** For `--certifier`: on each system, the one that `synth` finds. */
const LEAST_K = "least-k";

export interface GuaranteeSetup {
  readonly systems: readonly InstanceJson[];
  readonly options: GuaranteeOptions;
}

interface GuaranteeRequest {
  /** The places of the system and of the algorithm in their lists. */
  readonly system: number;
  readonly algorithm: number;
  /** Set for a second try, after the exact way was cut short. */
  readonly earlierStop?: Stop;
}

export interface GuaranteeAnswer {
  readonly findings: Findings;
  readonly seconds: number;
  readonly policy?: PolicyFile;
  readonly certifier?: Table;
}

/** An algorithm of the list. The best ordinal one has no rule to load. */
interface Entry {
  readonly name: string;
  readonly algorithm?: CheckedAlgorithm;
}

/** What a job needs that takes an `await` to get. */
export interface GuaranteeParts extends LoadedParts {
  readonly entries: readonly Entry[];
  readonly host: Host;
  readonly best?: typeof BestOrdinal;
  readonly findLeastK?: LeastKFinder;
}

export async function loadGuaranteeParts(
  options: GuaranteeOptions,
  run: RunContext,
): Promise<GuaranteeParts> {
  const host = new Host(run);
  const isLeastK = options.certifier === LEAST_K;
  const parts = await loadParts(
    isLeastK ? { ...options, certifier: undefined } : options,
    host,
    run,
  );
  const given = [...new Set([options.algorithm ?? DEFAULTS.algorithm].flat())];
  const definitions = await inTurn(given, async (one) =>
    one === BEST_ORDINAL ? undefined : loadAlgorithm(one, host),
  );
  requireParametersUsed(
    definitions.filter((one) => one !== undefined),
    options.param,
  );
  const entries: Entry[] = [];
  for (const definition of definitions) {
    const { name = BEST_ORDINAL, parameters = [] } = definition ?? {};
    const own = Object.entries(options.param ?? {}).filter(([key]) => parameters.includes(key));
    const isTaken = entries.some((entry) => entry.name === name);
    entries.push({
      name: isTaken ? `${name} #${entries.length + 1}` : name,
      algorithm: definition && inModel(definition, MODEL, host, Object.fromEntries(own)),
    });
  }
  const best = given.includes(BEST_ORDINAL) ? await import("./best/best-ordinal.js") : undefined;
  const findLeastK = isLeastK
    ? await (await import("../synth/least-k.js")).loadLeastK()
    : undefined;
  return { ...parts, entries, host, best, findLeastK };
}

/** Gives the system's rank, or throws where the job cannot be done on it, so that no work is lost to a late refusal. */
export function suitableRank(
  { entries, best, findLeastK }: GuaranteeParts,
  instance: Instance,
  time: number,
): number {
  const { matroid } = asMatroid(instance);
  const { system } = matroid;
  const rank = greedy(system, system.elements.keys()).length;
  const isLarge = system.elements.length > MOST_ELEMENTS_TABULATED;
  if (system.elements.length === 0 || (isLarge && rank === 0))
    throw new InputError("no element of this matroid can be accepted");
  if (isLarge && findLeastK)
    throw new InputError(
      `--certifier ${LEAST_K} is for up to ${MOST_ELEMENTS_TABULATED} elements; for more, give it a table from synth --save`,
    );
  for (const { algorithm } of entries) if (algorithm) requireSetting(algorithm, matroid);
  best?.requireSize(system, time);
  return rank;
}

export class GuaranteeJob {
  constructor(
    private readonly setup: GuaranteeSetup,
    private readonly parts: GuaranteeParts,
  ) {}

  /** One algorithm on one matroid. What it keeps only shows that it has started. */
  answer(request: GuaranteeRequest, step: Step<GuaranteeAnswer>): GuaranteeAnswer {
    const elapsed = stopwatch();
    step.keep(() => ({ findings: unfinished({ reason: "time" }), seconds: elapsed() }));
    const { options, systems } = this.setup;
    const { objective, seed = DEFAULTS.seed } = options;
    const json = systems[request.system]!;
    const { algorithm } = this.parts.entries[request.algorithm]!;
    const table = algorithm?.usesCertifier ? this.#leastKTable(json, step) : undefined;
    const build: Builder = table?.certificates.length
      ? (one) =>
          buildInstance(one, {
            k: options.k,
            plugin: this.parts.plugin,
            certifier: (system) => tableCertifier(table, system),
          })
      : this.parts.build;
    const { matroid, premises } = asMatroid(build(json));
    const { elements } = matroid.system;
    const bound = boundFor(matroid, algorithm, options);
    const question: Question = { json, elements, objective, bound, premises };
    const k = algorithm?.usesCertifier ? matroid.certifier.k : undefined;
    const claim = { bound: bound && quantity(bound), k };
    if (!algorithm) {
      const { worst, lp, policy } = this.parts.best!.bestOrdinal(matroid.system, objective);
      const found = judgeExact(worst, question, [byConstruction("ordinal")]);
      const isRefuted = found.verdict === "refuted";
      const note = isRefuted
        ? "no ordinal algorithm reaches the bound on this matroid"
        : found.note;
      return {
        findings: { ...found, ...claim, method: "lp", lp, note },
        policy: options.save === undefined ? undefined : policy(),
        seconds: elapsed(),
      };
    }
    const measure: MeasureRatio = (instance, method) =>
      this.#measure(build(instance), algorithm, method);
    const subject = { algorithm, matroid, objective, seed };
    const findings = findingsFor(subject, question, measure, request.earlierStop);
    return {
      findings: { ...findings, ...claim },
      certifier: findings.instance && table,
      seconds: elapsed(),
    };
  }

  #measure(
    instance: Instance,
    algorithm: CheckedAlgorithm,
    method: "exact" | "auto",
  ): MeasuredFields {
    const { options, systems } = this.setup;
    const { seed = DEFAULTS.seed, alpha = DEFAULTS.alpha } = options;
    const posed = prepareRatio(instance, algorithm, options);
    const measured = measureRatio({
      ...posed.audited,
      method,
      seed,
      alpha: alpha / (systems.length * this.parts.entries.length),
      effort: BRACKET_EFFORT,
      bound: posed.bound,
      ...widthsFor(instance.agents.length),
    });
    return groundedFields(posed, measured);
  }

  #leastKTable(instance: InstanceJson, { secondsLeft }: Step<GuaranteeAnswer>): Table | undefined {
    const { findLeastK, build } = this.parts;
    const { seed = DEFAULTS.seed } = this.setup.options;
    const request = { instance, seed, withTable: true, mostConflicts: Infinity };
    return findLeastK?.(request, build, { ...UNLIMITED, secondsLeft }).table;
  }
}

/** Past this many agents, trials are too slow to go on once they are clear of the bound. */
const MOST_AGENTS_MEASURED_FINELY = 200;

function widthsFor(agents: number): Pick<Goal, "width" | "finestWidth"> {
  const width = agents > MOST_AGENTS_MEASURED_FINELY ? 10 * DEFAULTS.width : DEFAULTS.width;
  return { width, finestWidth: DEFAULTS.width / 4 };
}

function boundFor(
  { certifier, system, sampler }: Instance,
  algorithm: CheckedAlgorithm | undefined,
  { bound, objective }: GuaranteeOptions,
): Interval | undefined {
  const size = { k: certifier.k, m: system.elements.length, gamma: sampler.gamma };
  if (bound !== undefined) return parseFormula(bound)(size);
  return algorithm && declaredBounds(algorithm, size, objective)?.theorem;
}

export async function openJob(setup: GuaranteeSetup, run: RunContext): Promise<GuaranteeJob> {
  return new GuaranteeJob(setup, await loadGuaranteeParts(setup.options, run));
}
