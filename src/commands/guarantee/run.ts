import { join } from "node:path";
import { objectiveNamed } from "../../domain/objectives/all.js";
import { jsonText } from "../../formats/json-text.js";
import { InputError } from "../../input/errors.js";
import { DEFAULTS } from "../../options/defaults.js";
import { drive } from "../../run/driver.js";
import { atPlace } from "../../run/errors.js";
import { writeAtomically } from "../../run/files.js";
import { digestOf } from "../../run/run-id.js";
import { DEFAULT_SECONDS, RunContext } from "../../run/run.js";
import type { Outcome } from "../../run/step.js";
import { inTurn, openAll, type Input } from "../open.js";
import { resultOf, saveOrWarn, withDistinctNames } from "../result.js";
import { unfinished } from "./findings.js";
import { GuaranteeJob, loadGuaranteeParts, checkedRank, type GuaranteeAnswer } from "./job.js";
import { BEST_ORDINAL, type GuaranteeOptions } from "./options.js";
import { guaranteeSummary, type GuaranteeResult, type GuaranteeRow } from "./result.js";

/** The share of the time that is left for a search, where the exact way is cut short. */
const SHARE_TO_SEARCH = 0.2;

/** Each secretary algorithm's ratio on each matroid, over all weights. */
export async function guarantee(
  inputs: readonly Input[],
  options: GuaranteeOptions,
  run: RunContext,
): Promise<GuaranteeResult> {
  const { seed = DEFAULTS.seed, alpha = DEFAULTS.alpha, time = DEFAULT_SECONDS, save } = options;
  const parts = await loadGuaranteeParts(options, run);
  const opened = await inTurn(inputs, (input) => openAll(input, options, parts, run));
  const systems = withDistinctNames(opened.flat());
  if (save !== undefined) requireSavable(save, systems.length, options);
  run.setDefaultBudget(DEFAULT_SECONDS * systems.length * parts.entries.length);
  const ranks = await run.prepare(() =>
    systems.map(({ name, instance }) => atPlace(name, () => checkedRank(parts, instance, time))),
  );

  const setup = { systems: systems.map(({ json }) => json), options };
  const description = {
    command: "guarantee",
    job: new GuaranteeJob(setup, parts),
    module: new URL("./job.js", import.meta.url).href,
    setup,
    hasUserCode: parts.host.hasCode,
  };
  return drive(run, description, async (driver) => {
    const cells = driver.shareOf(
      systems.flatMap((_, system) => parts.entries.map((_, algorithm) => ({ system, algorithm }))),
    );
    let done = 0;
    const answer = async (cell: (typeof cells)[number]): Promise<Outcome<GuaranteeAnswer>> => {
      const outcome = await driver.perform("answer", cell, `${cell.system} ${cell.algorithm}`);
      run.progress({ done: ++done, total: cells.length, label: systems[cell.system]!.name });
      return outcome;
    };
    if (parts.entries.some(({ algorithm }) => algorithm && !algorithm.rule))
      run.holdBack(SHARE_TO_SEARCH * run.budget);
    const firstTries = await Promise.all(cells.map(answer));
    run.holdBack(0);
    const answers = await Promise.all(
      firstTries.map(async ({ value, stop }, place): Promise<GuaranteeAnswer> => {
        if (!stop) return value;
        // Only a step that had started has a value, and only that one goes on to a search.
        const request = { ...cells[place]!, earlierStop: value && stop };
        const again = stop.stuckCall ? { stop } : await driver.perform("answer", request);
        return again.stop
          ? { findings: unfinished(again.stop), seconds: value?.seconds ?? 0 }
          : again.value;
      }),
    );

    const rows = cells.map(({ system, algorithm }, place): GuaranteeRow => ({
      system: systems[system]!.name,
      algorithm: parts.entries[algorithm]!.name,
      elements: systems[system]!.instance.system.elements.length,
      rank: ranks[system]!,
      ...answers[place]!.findings,
      ...savedFiles(answers[place]!, options.out, run),
      seconds: answers[place]!.seconds,
    }));
    const policy = answers.find((one) => one.policy)?.policy;
    if (save !== undefined && !policy) run.warn(`${save} was not written, since no LP was solved`);
    const saved =
      save !== undefined && policy ? writeAtomically(save, jsonText(policy)) : undefined;
    const objective = objectiveNamed(options.objective).name;
    return driver.asShard(
      resultOf("guarantee", run, { objective, ...guaranteeSummary(rows), seed, alpha, saved }),
    );
  });
}

function requireSavable(save: string, systems: number, { algorithm }: GuaranteeOptions): void {
  if (![algorithm].flat().includes(BEST_ORDINAL))
    throw new InputError(`--save writes the policy of --algorithm ${BEST_ORDINAL}`);
  if (systems !== 1)
    throw new InputError(`--save writes the policy of one system, but there are ${systems}`);
  if (!save.endsWith(".json"))
    throw new InputError(
      "--save needs a name that ends in .json, by which --algorithm knows a policy",
    );
}

function savedFiles(
  { findings: { instance }, certifier }: GuaranteeAnswer,
  out: string | undefined,
  run: RunContext,
): Pick<GuaranteeRow, "saved" | "savedCertifier"> {
  if (out === undefined || !instance) return {};
  const write = (kind: string, value: unknown): string | undefined => {
    const path = join(out, "guarantee", `${kind}-${digestOf(value).slice(0, 8)}.json`);
    return saveOrWarn(run, () => writeAtomically(path, jsonText(value)));
  };
  return {
    saved: write("instance", instance),
    savedCertifier: certifier && write("certifier", certifier),
  };
}
