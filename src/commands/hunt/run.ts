import type { Loaded } from "../../formats/load.js";
import { restrictionNames } from "../../search/restrictions.js";
import { InputError } from "../../input/errors.js";
import { parseFormula } from "../../input/formula.js";
import type { Interval } from "../../math/interval.js";
import { covers, objectiveNamed } from "../../domain/objectives/all.js";
import { DEFAULTS } from "../../options/common.js";
import { huntSummary, type HuntCell, type HuntResult } from "./result.js";
import { RESULT_VERSION } from "../result.js";
import { stopwatch, secondsUntil, startBudget } from "../../run/deadline.js";
import { interruptible } from "../../run/interrupt.js";
import { Pool, workerOptions } from "../../run/pool.js";
import { runId } from "../../run/run-id.js";
import { asShard, itemsOfShard } from "../../run/shards.js";
import { huntCell } from "./cell.js";
import { HuntJob, type HuntOptions } from "./job.js";
import { openFixedSystem, requirePossible, requireStart } from "./restrictions.js";
import { MOST_CELLS, type HuntCase } from "./search.js";
import { loadParts, openWithAgents } from "../open.js";

/** The last instance may be confirmed this far past the time budget. */
const SHARE_OVER = 0.04;
/** What a hunt gets to come to a result after Ctrl-C, or where loading took all its time. */
const LEAST_SECONDS = 0.5;

/** Searches a family for the instance with the lowest ratio. */
export async function hunt(given: HuntOptions): Promise<HuntResult> {
  const elapsed = stopwatch();
  const endOf = startBudget();
  const common = { ...given, k: undefined };
  const parts = await loadParts(common);
  const start =
    given.from === undefined ? undefined : openWithAgents(given.from, common, parts, "hunt");
  const fixed = openFixedSystem(given, parts, start);
  const options = {
    ...given,
    family: given.family ?? (fixed ?? start)?.instance.family,
    system: fixed && { system: fixed.json.system },
  };
  const job = await HuntJob.of(options, parts);
  const cases = gridOf(options, job, start);
  requirePossible(job, cases, fixed);
  if (start) requireStart(job, cases, start);
  const grid = itemsOfShard(cases, options);

  const { signal, time = DEFAULTS.huntTime * Math.min(grid.length, 4) } = options;
  const setup = workerOptions({ ...options, k: undefined });
  const module = new URL("./job.js", import.meta.url).href;
  const pool = new Pool({ module, setup, local: setup ? job.run : job.runWithPauses }, options);
  const stop = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  let end = Math.max(endOf(time * (1 + SHARE_OVER)), Date.now() + LEAST_SECONDS * 1000);
  const onAbort = (): void => {
    Atomics.store(stop, 0, 1);
    end = Math.min(end, Date.now() + LEAST_SECONDS * 1000);
  };
  if (signal?.aborted) onAbort();
  signal?.addEventListener("abort", onAbort);
  const shared = { job, pool, options, start, stop, end: () => end };
  const cells: HuntCell[] = [];
  try {
    await interruptible(signal, async () => {
      for (const [done, cell] of grid.entries()) {
        if (signal?.aborted && done > 0) break;
        const seconds = secondsUntil(endOf(time)) / (grid.length - done);
        cells.push(await huntCell({ ...cell, ...shared, seconds }));
      }
    });
  } finally {
    signal?.removeEventListener("abort", onAbort);
    await pool.close();
  }
  const result: HuntResult = {
    version: RESULT_VERSION,
    command: "hunt",
    family: job.family.name,
    model: options.model,
    algorithm: job.algorithm.name,
    parameters: options.param,
    objective: objectiveNamed(options.objective).name,
    restrictions: restrictionNames(job.restrictions),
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

function gridOf(options: HuntOptions, job: HuntJob, start: Loaded | undefined): HuntCase[] {
  const usual = job.usualClaims();
  const ks = [options.k ?? start?.instance.certifier.k ?? usual.k].flat();
  const ms = [options.agents ?? start?.instance.agents.length ?? []].flat();
  if (ms.length === 0)
    throw new InputError("--agents: missing; expected a number or a range, such as 4 or 2..5");
  if (ks.length * ms.length > MOST_CELLS)
    throw new InputError(`--k and --agents make more than ${MOST_CELLS} cases`);
  const formula = options.bound === undefined ? undefined : parseFormula(options.bound);
  const { model } = options;
  const theorem = (k: number, m: number): Interval | undefined => {
    const claimed = job.algorithm.guarantee?.(model, { k, m, gamma: usual.gamma });
    return covers(claimed?.objective, options.objective) ? claimed?.theorem : undefined;
  };
  return ks.flatMap((k) => ms.map((m) => ({ k, m, bound: formula?.({ k, m }) ?? theorem(k, m) })));
}
