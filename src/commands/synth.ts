import { writeAtomically } from "../formats/files.js";
import { InputError, PlacedError } from "../input/errors.js";
import { PluginError, watched } from "../input/foreign.js";
import { stopwatch } from "../math/deadline.js";
import { RESULT_VERSION } from "../report/results.js";
import type { SynthResult } from "../report/synth.js";
import { certificatesOf } from "../search/synth-problem.js";
import type { Table } from "../search/synth-table.js";
import { leastK } from "../search/synth.js";
import { loadParts, openAll, type Input } from "./open.js";
import { DEFAULTS, type CommonOptions } from "./settings.js";

export interface SynthOptions extends Omit<CommonOptions, "k" | "certifier" | "alpha"> {
  /** Where the certifier's table is written. It needs exactly one system. */
  readonly save?: string;
}

/** For each system, the least k for which it has a k-directed certifier, or bounds on it. */
export async function synth(
  inputs: readonly Input[],
  options: SynthOptions = {},
): Promise<SynthResult> {
  const elapsed = stopwatch();
  const { seed = DEFAULTS.seed, time = DEFAULTS.time, save } = options;
  const parts = await loadParts(options);
  const systems = inputs.flatMap((input) => openAll(input, options, parts));
  if (save !== undefined && systems.length !== 1)
    throw new InputError(`--save writes the table of one system, but there are ${systems.length}`);
  // A refusal comes before any search, so that no work is lost to it.
  for (const { name, instance } of systems)
    await naming(name, () => watched(Math.max(time, 10), () => certificatesOf(instance.system)));

  const results: SynthResult["results"][number][] = [];
  let saved: string | undefined;
  for (const [done, { name, json }] of systems.entries()) {
    options.onProgress?.({ done, total: systems.length, label: name });
    // Most systems end early, so each may take well over an even share of what is left.
    const seconds = (time - elapsed()) * Math.max(1 / (systems.length - done), 0.3);
    const job = { instance: json, seconds, seed, withTable: save !== undefined };
    const { table, ...found } = await naming(name, () => leastK(job, parts.build));
    results.push({ system: name, ...found });
    if (save === undefined) continue;
    if (table) saved = writeAtomically(save, tableText(table));
    else options.onWarning?.(`${save} was not written, since no certifier was proved`);
  }
  return {
    version: RESULT_VERSION,
    command: "synth",
    verdict: results.every(({ least }) => least) ? "proved" : "inconclusive",
    seed,
    results,
    saved,
    seconds: elapsed(),
  };
}

async function naming<T>(name: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const lacksPlace =
      error instanceof InputError &&
      !(error instanceof PlacedError) &&
      !(error instanceof PluginError);
    throw lacksPlace ? new PlacedError(`${name}: ${error.message}`) : error;
  }
}

/** One row a line. With one number a line, a large table would pass the limit on input files. */
function tableText({ version, k, certificates, blocks }: Table): string {
  const rows = (list: readonly unknown[]): string =>
    `[${list.map((row) => `\n    ${JSON.stringify(row)}`).join(",")}\n  ]`;
  return `{\n  "version": ${version},\n  "k": ${k},\n  "certificates": ${rows(certificates)},\n  "blocks": ${rows(blocks)}\n}\n`;
}
