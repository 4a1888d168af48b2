import { saveDistinct } from "../formats/files.js";
import { jsonText } from "../formats/json-text.js";
import type { Loaded } from "../formats/load.js";
import { InputError } from "../input/errors.js";
import { parseFormula } from "../input/formula.js";

import { Fraction } from "../math/fraction.js";
import { OutOfTime, stopwatch } from "../math/deadline.js";
import { exactly, isAtLeast, scaled, type Interval } from "../math/interval.js";
import { theoremBound } from "../math/bounds.js";
import { huntSummary, type HuntCell, type HuntResult } from "../report/hunt.js";
import { quantity } from "../report/quantity.js";
import { RESULT_VERSION } from "../report/results.js";
import { Hunt } from "../search/hunt.js";
import type { LegResult } from "../search/walk.js";
import { Crew, portable } from "./crew.js";
import { confirm, refutes, simplify, type Finding } from "./hunt-finding.js";
import { Hunter, type HuntOptions, type HuntTask } from "./hunt-job.js";
import { asShard, dealt, runId } from "./long-run.js";
import { loadParts, openWithAgents, saveOrWarn } from "./open.js";
import { DEFAULTS } from "./settings.js";

const MOST_CELLS = 100;
/** The share of the time that is kept for confirming and simplifying. */
const RESERVE = 0.05;

/** Searches a family for the instance with the lowest ratio. */
export async function hunt(given: HuntOptions): Promise<HuntResult> {
  const elapsed = stopwatch();
  const common = { ...given, k: undefined };
  const parts = await loadParts(common);
  const start =
    given.from === undefined ? undefined : openWithAgents(given.from, common, parts, "hunt");
  const options = { ...given, family: given.family ?? start?.instance.family };
  const hunter = await Hunter.of(options, parts);
  const grid = dealt(gridOf(options, hunter, start), options);

  const crew = new Crew(
    {
      module: new URL("./hunt-job.js", import.meta.url).href,
      setup: portable({ ...options, k: undefined }),
      local: hunter.run,
    },
    options,
  );
  const cells: HuntCell[] = [];
  try {
    for (const [done, cell] of grid.entries()) {
      if (options.signal?.aborted && done > 0) break;
      const seconds =
        ((options.time ?? DEFAULTS.huntTime * Math.min(grid.length, 4)) - elapsed()) /
        (grid.length - done);
      cells.push(await huntCell({ ...cell, hunter, crew, options, start, seconds }));
    }
  } finally {
    await crew.close();
  }
  const result: HuntResult = {
    version: RESULT_VERSION,
    command: "hunt",
    family: hunter.family.name,
    model: options.model,
    algorithm: hunter.contender.name,
    conjecture: options.bound,
    seed: options.seed ?? DEFAULTS.seed,
    alpha: options.alpha ?? DEFAULTS.alpha,
    ...huntSummary(cells, cells.length === grid.length),
    ...(grid.length === 1 && !options.shard && { table: undefined }),
    seconds: elapsed(),
  };
  // A shard with cases missing could not be put back in its place.
  return cells.length === grid.length
    ? asShard(result, runId("hunt", [], options), options)
    : result;
}

interface Cell {
  readonly k: number;
  readonly m: number;
  readonly bound: Interval | undefined;
}

function gridOf(options: HuntOptions, hunter: Hunter, start: Loaded | undefined): Cell[] {
  const usual = hunter.usualClaims();
  const ks = [options.k ?? start?.instance.certifier.k ?? usual.k].flat();
  const ms = [options.agents ?? start?.instance.agents.length ?? []].flat();
  if (ms.length === 0)
    throw new InputError("--agents: missing; expected a number or a range, such as 4 or 2..5");
  if (ks.length * ms.length > MOST_CELLS)
    throw new InputError(`--k and --agents make more than ${MOST_CELLS} cases`);
  const formula = options.bound === undefined ? undefined : parseFormula(options.bound);
  const { model } = options;
  const theorem = (k: number): Interval | undefined =>
    hunter.contender.bounds && model !== "prophet"
      ? scaled(theoremBound(model, k), usual.gamma)
      : undefined;
  const grid = ks.flatMap((k) =>
    ms.map((m) => ({ k, m, bound: formula?.({ k, m }) ?? theorem(k) })),
  );
  if (
    start &&
    (start.instance.family !== hunter.family.name || !grid.some((cell) => suits(start, cell)))
  ) {
    const { family, agents, certifier } = start.instance;
    throw new InputError(
      `${start.name}: it is of the family ${family} with ${agents.length} agents and k = ${certifier.k}, which the flags rule out`,
    );
  }
  return grid;
}

function suits({ instance }: Loaded, { k, m }: Cell): boolean {
  return instance.agents.length === m && instance.certifier.k <= k;
}

interface CellRun extends Cell {
  readonly hunter: Hunter;
  readonly crew: Crew<HuntOptions, HuntTask, LegResult>;
  readonly options: HuntOptions;
  readonly start: Loaded | undefined;
  readonly seconds: number;
}

async function huntCell(run: CellRun): Promise<HuntCell> {
  const { k, m, bound, hunter, options } = run;
  const { search, finding } = await searchCell(run);
  const isRefuted = refutes(finding, bound);
  const { ratio } = finding.measurement;
  const noWorse = exactly(ratio.high.plus(Fraction.of(1, 10n ** 20n)));
  const lowest = simplify(
    hunter,
    finding,
    k,
    run.seconds,
    (other) => isAtLeast(noWorse, other) === true,
  );
  const simplest =
    isRefuted && bound && !finding.witness
      ? simplify(hunter, lowest, k, run.seconds, (other) => isAtLeast(other, bound) === false)
      : undefined;
  const save = (stem: string, { instance }: Finding): string | undefined => {
    const { out } = options;
    return out === undefined
      ? undefined
      : saveOrWarn(options, () => saveDistinct(out, `hunt-${stem}`, jsonText(instance)));
  };
  const holds = bound && finding.measurement.opt.low.sign > 0 && isAtLeast(ratio, bound);
  return {
    k,
    agents: m,
    verdict: isRefuted
      ? "refuted"
      : !bound
        ? undefined
        : holds && search.isSubstantial
          ? "supported"
          : "inconclusive",
    bound: bound && quantity(bound),
    ratio: quantity(lowest.measurement.ratio),
    method: lowest.measurement.method,
    instance: lowest.instance,
    saved: save("worst", lowest),
    simplest: simplest && {
      ratio: quantity(simplest.measurement.ratio),
      instance: simplest.instance,
      saved: save("simplest", simplest),
    },
    witness: finding.witness,
    evaluations: search.evaluations,
    rounds: search.rounds,
    history: search.history,
  };
}

async function searchCell(run: CellRun): Promise<{ search: Hunt; finding: Finding }> {
  const { k, m, bound, hunter, crew, options, start, seconds } = run;
  const { seed = DEFAULTS.seed, alpha = DEFAULTS.alpha, rounds = Infinity, signal } = options;
  const until = Date.now() + Math.max(0.2, seconds * (1 - RESERVE)) * 1000;
  // A score is a rounded ratio, so one that only equals the bound must not end the search.
  const target = Math.max(0, (bound?.low.toNumber() ?? 0) * (1 - 1e-12));
  const steps = Math.max(10, Math.min(300, Math.round(6_000 / 2 ** m)));
  const search = new Hunt(
    JSON.stringify([seed, k, m]),
    steps,
    target,
    start && suits(start, run) ? start.json : undefined,
  );
  let attempts = 0;
  // The i-th confirmation gets 1/(i(i + 1)) of alpha, so that all of them together stay within it.
  const measureBest = (): Finding =>
    confirm(
      hunter,
      search.best!.instance,
      bound,
      `${seed}/confirm/${++attempts}`,
      alpha / (MOST_CELLS * attempts * (attempts + 1)),
      seconds,
    );
  do {
    search.record(
      await Promise.all(search.nextLegs().map((leg) => crew.run(() => ({ ...leg, k, m, until })))),
    );
    const lowest = search.best ? `lowest ratio ${search.best.score.toPrecision(6)}` : "";
    options.onProgress?.({
      done: search.evaluations,
      unit: "instances",
      until,
      label: `k = ${k}, m = ${m}: ${lowest}`,
    });
    if (search.best && search.best.score < target) {
      const finding = measureBest();
      if (refutes(finding, bound)) return { search, finding };
      search.rescoreBest(Math.max(target, finding.measurement.ratio.high.toNumber()));
    }
  } while (Date.now() < until && search.rounds < rounds && !signal?.aborted);
  if (!search.best) throw new OutOfTime();
  if (search.best.score === Infinity)
    throw new InputError(`${m} agents are too many to evaluate ${hunter.contender.name} on`);
  return { search, finding: measureBest() };
}
