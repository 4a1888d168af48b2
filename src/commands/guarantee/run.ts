import { existsSync } from "node:fs";
import { join } from "node:path";
import { jsonText } from "../../formats/json-text.js";
import type { Loaded } from "../../formats/load.js";
import { BEST_ORDINAL } from "./best/name.js";
import { InputError, PlacedError, quote } from "../../input/errors.js";
import { objectiveNamed } from "../../domain/objectives/all.js";
import { DEFAULTS } from "../../options/common.js";
import { guaranteeSummary, type GuaranteeResult, type GuaranteeRow } from "./result.js";
import { RESULT_VERSION } from "../result.js";
import { checkpointFor } from "../../run/checkpoint.js";
import { secondsUntil, startBudget, stopwatch } from "../../run/deadline.js";
import { writeAtomically } from "../../run/files.js";
import { interruptible, unlessStopped } from "../../run/interrupt.js";
import { Pool, workerOptions } from "../../run/pool.js";
import { digestOf, runId } from "../../run/run-id.js";
import { asShard, itemsOfShard } from "../../run/shards.js";
import { watched } from "../../run/user-code.js";
import { unfinished } from "./findings.js";
import {
  algorithmsIn,
  loadJob,
  rankOf,
  requireSuitable,
  solverFor,
  type GuaranteeAnswer,
  type GuaranteeJob,
  type GuaranteeOptions,
  type GuaranteeTask,
} from "./job.js";
import { openAll, saveOrWarn, type Input } from "../open.js";

const SECONDS_TO_CHECK = 10;
const MANY_CELLS = 100;
const MILLISECONDS_OVER = 200;

/** Each secretary algorithm's ratio on each matroid, over all weights. */
export async function guarantee(
  inputs: readonly Input[],
  options: GuaranteeOptions = {},
): Promise<GuaranteeResult> {
  const elapsed = stopwatch();
  const { seed = DEFAULTS.seed, alpha = DEFAULTS.alpha, time, save, signal } = options;
  const until = time === undefined ? Infinity : startBudget()(time);
  const job = await loadJob(options);
  const systems = withDistinctNames(inputs.flatMap((input) => openAll(input, options, job.parts)));
  await requireSensible(job, systems);
  const all = systems.flatMap((system) =>
    job.entries.map(({ name }, place) => ({ system, name, place })),
  );
  const cells = itemsOfShard(all, options);

  const algorithms = algorithmsIn(options);
  const contents = algorithms.map((algorithm) =>
    runId("guarantee", String(algorithm), { algorithm }),
  );
  const run = runId("guarantee", [systems.map(({ json }) => json), contents], options);
  const { checkpoint, saved = {} } = checkpointFor<Record<number, GuaranteeAnswer>>(run, {
    ...options,
    algorithm: algorithms.find((given) => typeof given !== "string" || existsSync(given)),
  });
  const shared = { ...options, alpha: alpha / all.length };
  const setup = algorithms.every((given) => typeof given === "string")
    ? workerOptions({ ...shared, algorithm: undefined })
    : undefined;
  const pool = new Pool(
    {
      module: new URL("./job.js", import.meta.url).href,
      setup: setup && { ...setup, algorithm: algorithms },
      local: solverFor({ ...job, options: shared }),
    },
    options,
    // A task awaits, so the main thread could not hand it over halfway to hear Ctrl-C.
    signal !== undefined,
  );
  const given: GuaranteeAnswer[] = [];
  let done = 0;
  const work = cells.map(async ({ system, place }, number) => {
    const task = (): GuaranteeTask => {
      const share = pool.timeShare(cells.length - number);
      const seconds = time === undefined ? DEFAULTS.time : secondsUntil(until) * share;
      return { json: system.json, algorithm: place, until: Date.now() + seconds * 1000 };
    };
    const answer = (given[number] = saved[number] ?? (await pool.run(task)));
    if (answer.isFinal) saved[number] = answer;
    checkpoint?.saveIfDue(() => saved);
    options.onProgress?.({ done: ++done, total: cells.length, until, label: system.name });
  });
  const whole = Promise.all(work);
  // After an interruption nobody waits for it, and the tasks that are dropped fail.
  whole.catch(() => undefined);
  // A long catalogue would take a while just to hear from each task that its time is up.
  const stop = { signal, until: cells.length > MANY_CELLS ? until + MILLISECONDS_OVER : Infinity };
  await interruptible(signal, () => unlessStopped(whole, stop)).finally(() => pool.close());
  const cause = signal?.aborted ? "interrupted" : "the time budget ran out; raise --time";
  const answers = cells.map(
    (_, number) => given[number] ?? { findings: unfinished(cause), seconds: 0, isFinal: false },
  );
  const isOpen = answers.some(({ findings }) => findings.method === "unfinished");
  if (isOpen && Object.keys(saved).length > 0) checkpoint?.save(saved);
  else checkpoint?.remove();

  const policy = answers.find((answer) => answer.policy)?.policy;
  if (save !== undefined && !policy)
    options.onWarning?.(`${save} was not written, since no LP was solved`);
  const rows = cells.map(({ system: { name: system, instance }, name }, number): GuaranteeRow => ({
    system,
    algorithm: name,
    elements: instance.system.elements.length,
    rank: watched(SECONDS_TO_CHECK, () => rankOf(instance)),
    ...answers[number]!.findings,
    ...savedFiles(answers[number]!, options),
    seconds: answers[number]!.seconds,
  }));
  const result: GuaranteeResult = {
    version: RESULT_VERSION,
    command: "guarantee",
    objective: objectiveNamed(options.objective).name,
    ...guaranteeSummary(rows),
    seed,
    alpha,
    saved: save !== undefined && policy ? writeAtomically(save, jsonText(policy)) : undefined,
    seconds: elapsed(),
  };
  return asShard(result, run, options);
}

/** Instances that are given as values all have one name. */
function withDistinctNames(systems: readonly Loaded[]): Loaded[] {
  const counts = new Map<string, number>();
  for (const { name } of systems) counts.set(name, (counts.get(name) ?? 0) + 1);
  return systems.map((system, place) =>
    counts.get(system.name) === 1 ? system : { ...system, name: `${system.name} #${place + 1}` },
  );
}

async function requireSensible(job: GuaranteeJob, systems: readonly Loaded[]): Promise<void> {
  const { save, param = {} } = job.options;
  if (save !== undefined && job.entries.every(({ loaded }) => loaded))
    throw new InputError(`--save writes the policy of --algorithm ${BEST_ORDINAL}`);
  if (save !== undefined && systems.length !== 1)
    throw new InputError(`--save writes the policy of one system, but there are ${systems.length}`);
  if (save !== undefined && !save.endsWith(".json"))
    throw new InputError(
      "--save needs a name that ends in .json, by which --algorithm knows a policy",
    );
  const unused = Object.keys(param).find(
    (key) => !job.entries.some((entry) => key in (entry.param ?? {})),
  );
  if (unused !== undefined)
    throw new InputError(`none of the algorithms has a parameter ${quote(unused)}`);
  for (const { name, instance } of systems) {
    await requireSuitable(job, instance, SECONDS_TO_CHECK).catch((error: unknown) => {
      const lacksPlace = error instanceof InputError && !(error instanceof PlacedError);
      throw lacksPlace ? new PlacedError(`${name}: ${error.message}`) : error;
    });
  }
}

function savedFiles(
  { findings: { instance }, certifier }: GuaranteeAnswer,
  options: GuaranteeOptions,
): Pick<GuaranteeRow, "saved" | "savedCertifier"> {
  const { out } = options;
  if (out === undefined || !instance) return {};
  const write = (kind: string, value: unknown): string | undefined => {
    const path = join(out, "guarantee", `${kind}-${digestOf(value).slice(0, 8)}.json`);
    return saveOrWarn(options, () => writeAtomically(path, jsonText(value)));
  };
  return {
    saved: write("instance", instance),
    savedCertifier: certifier && write("certifier", certifier),
  };
}
