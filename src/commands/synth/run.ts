import { writeAtomically } from "../../run/files.js";
import { InputError, PlacedError } from "../../input/errors.js";
import { watched } from "../../run/user-code.js";
import { secondsUntil, startBudget, stopwatch } from "../../run/deadline.js";
import { unlessStopped } from "../../run/interrupt.js";
import { RESULT_VERSION } from "../result.js";
import { synthSummary, type SynthResult } from "./result.js";
import { certificatesOf } from "./problem.js";
import type { Table } from "./table.js";
import { requireCountable } from "./unlisted.js";
import { leastK, rankBound, type LeastK, type SynthJob } from "./least-k.js";
import { Pool, workerOptions, type Prepare } from "../../run/pool.js";
import { asShard, itemsOfShard, type LongRunOptions } from "../../run/shards.js";
import { runId } from "../../run/run-id.js";
import { loadParts, openAll, type Input, type LoadedParts } from "../open.js";
import { DEFAULTS, type CommonOptions } from "../../options/common.js";

export interface SynthOptions
  extends
    Omit<CommonOptions, "k" | "certifier" | "alpha" | "signal">,
    Pick<LongRunOptions, "shard"> {
  /** Where the certifier's table is written. It needs exactly one system. */
  readonly save?: string;
}

/** How long past the budget systems are still listed, which gives better bounds than their rank. */
const SECONDS_OVER = 0.3;

/** For each system, the least k for which it has a k-directed certifier, or bounds on it. */
export async function synth(
  inputs: readonly Input[],
  options: SynthOptions = {},
): Promise<SynthResult> {
  const elapsed = stopwatch();
  const { seed = DEFAULTS.seed, time = DEFAULTS.time, save } = options;
  const endOf = startBudget();
  const until = endOf(time);
  const parts = await loadParts(options);
  const systems = inputs.flatMap((input) => openAll(input, options, parts));
  if (save !== undefined && systems.length !== 1)
    throw new InputError(`--save writes the table of one system, but there are ${systems.length}`);
  // A refusal comes before any search, so that no work is lost to it, unless that takes too long.
  for (const { name, instance } of systems) {
    if (Date.now() >= endOf(time / 2)) break;
    await withSystemName(name, () =>
      watched(
        Math.max(time, 10),
        () => certificatesOf(instance.system) ?? requireCountable(instance),
      ),
    );
  }

  const shardSystems = itemsOfShard(systems, options);
  const giveUpAt = Math.max(until, Date.now()) + SECONDS_OVER * 1000;
  const pool = new Pool(
    { module: import.meta.url, setup: workerOptions(options), local: solverWith(parts) },
    options,
  );
  let done = 0;
  const found = await Promise.all(
    shardSystems.map(async ({ name, json, instance }, place) => {
      const share = pool.timeShare(shardSystems.length - place);
      const solved = pool.run(() => ({
        name,
        instance: json,
        share,
        until,
        seed,
        withTable: save !== undefined,
      }));
      // Only a catalogue has too many systems to list in time, and those are matroids.
      const mayGiveUp = place > 0 && instance.system.isMatroid;
      const least =
        (await unlessStopped(solved, { until: mayGiveUp ? giveUpAt : Infinity })) ??
        rankBound(instance.system);
      done++;
      options.onProgress?.({ done, total: shardSystems.length, until, label: name });
      return { system: name, ...least };
    }),
  ).finally(() => pool.close());

  const table = found[0]?.table;
  if (save !== undefined && !table)
    options.onWarning?.(
      `${save} was not written, since ${found[0]?.proved ? "the table is too large for a file" : "no certifier was proved"}`,
    );
  const result: SynthResult = {
    version: RESULT_VERSION,
    command: "synth",
    ...synthSummary(found.map((one) => ({ ...one, table: undefined }))),
    seed,
    saved: save !== undefined && table ? writeAtomically(save, tableText(table)) : undefined,
    seconds: elapsed(),
  };
  if (!options.shard) return result;
  const instances = systems.map(({ json }) => json);
  return asShard(result, runId("synth", instances, options), options);
}

interface SynthTask extends Omit<SynthJob, "seconds"> {
  readonly name: string;
  /** It may take this share of the time that is left until the wall-clock time `until`. */
  readonly share: number;
  readonly until: number;
}

function solverWith({ build }: LoadedParts): (task: SynthTask) => Promise<LeastK> {
  return ({ name, share, until, ...job }) =>
    withSystemName(name, () => leastK({ ...job, seconds: secondsUntil(until) * share }, build));
}

export const prepare: Prepare<SynthOptions, SynthTask, LeastK> = async (options) =>
  solverWith(await loadParts(options));

async function withSystemName<T>(name: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const lacksPlace = error instanceof InputError && !(error instanceof PlacedError);
    throw lacksPlace ? new PlacedError(`${name}: ${error.message}`) : error;
  }
}

/** One row a line. With one number a line, a large table would pass the limit on input files. */
function tableText({ version, k, certificates, blocks }: Table): string {
  const rows = (list: readonly unknown[]): string =>
    `[${list.map((row) => `\n    ${JSON.stringify(row)}`).join(",")}\n  ]`;
  return `{\n  "version": ${version},\n  "k": ${k},\n  "certificates": ${rows(certificates)},\n  "blocks": ${rows(blocks)}\n}\n`;
}
