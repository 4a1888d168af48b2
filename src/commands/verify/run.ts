import { join } from "node:path";
import { SharedTrials } from "../../evaluate/shared-trials.js";
import { judge, wholeRun } from "../../laws/verdict.js";
import { isIid } from "../../domain/models/all.js";
import { DEFAULTS } from "../../options/common.js";
import { junitXml, markdownSummary } from "./summaries.js";
import { RESULT_VERSION, type CheckResult, type VerifyResult } from "../result.js";
import { checkpointFor } from "../../run/checkpoint.js";
import { startBudget, stopwatch } from "../../run/deadline.js";
import { writeAtomically } from "../../run/files.js";
import { interruptible, unlessStopped } from "../../run/interrupt.js";
import { Pool, workerOptions } from "../../run/pool.js";
import { runId } from "../../run/run-id.js";
import { asShard, itemsOfShard } from "../../run/shards.js";
import { hasUserCode, watched } from "../../run/user-code.js";
import { fittedTo } from "../huge-input.js";
import { saveOrWarn, type Input } from "../open.js";
import { conclude, summarise } from "./conclusion.js";
import { SECONDS_OVER, stepRunner } from "./job.js";
import { loadVerifyParts } from "./parts.js";
import { planVerification, withSavedCounterexample, type VerifyOptions } from "./plan.js";

/** Checks every law that applies: on each input, or with none on generated instances. */
export async function verify(
  inputs: readonly Input[] = [],
  options: VerifyOptions = {},
): Promise<VerifyResult> {
  const elapsed = stopwatch();
  const endOf = startBudget();
  const { seed = DEFAULTS.seed, alpha = DEFAULTS.alpha } = options;
  const { steps, seconds, planInputs, instances, isHeavy } = planVerification(
    inputs,
    options,
    await loadVerifyParts(options),
  );
  const until = endOf(seconds);
  const { signal, workers } = fittedTo(instances, options);
  const run = watched(Infinity, () => runId("verify", planInputs.files, options));
  const { checkpoint, saved } = checkpointFor<Record<number, CheckResult>>(run, options);
  const settled = { ...saved };
  const shardSteps = itemsOfShard([...steps.keys()], options);
  // The iid ratio is the likeliest to need all the time that it can get, so it comes last.
  const goesLast = (step: number): number =>
    Number(steps[step]!.law === "template.ratio" && isIid(steps[step]!.model));
  const pending = shardSteps
    .filter((step) => !settled[step])
    .sort((a, b) => goesLast(a) - goesLast(b));

  const shared = workerOptions(options);
  const job = {
    module: new URL("./job.js", import.meta.url).href,
    setup: shared && { planInputs, options: shared },
    local: stepRunner(steps),
  };
  const pool = new Pool(job, { signal, workers }, isHeavy);
  const found = new Map(
    shardSteps.flatMap((step) => (settled[step] ? [[step, settled[step]] as const] : [])),
  );
  const mayShare = isHeavy && pool.size > 1 && planInputs.files.length > 0 && !hasUserCode();
  const memories = new Map(
    pending
      .filter((step) => mayShare && goesLast(step))
      .map((step) => [step, SharedTrials.memory()]),
  );
  try {
    const all = pending.map(async (step, place) => {
      const share = pool.timeShare(pending.length - place);
      const check = withSavedCounterexample(
        await pool.run(() => ({ step, share, until, memory: memories.get(step) })),
        options,
      );
      found.set(step, check);
      if (check.verdict !== "inconclusive") settled[step] = check;
      checkpoint?.saveIfDue(() => settled);
      options.onProgress?.({
        done: found.size,
        total: shardSteps.length,
        until,
        label: `${check.subject} ${check.law}`,
      });
    });
    // Threads that run out of checks join in the iid trials. Their own results are not needed.
    for (const [step, memory] of memories)
      for (let i = 1; i < pool.size; i++) void pool.run(() => ({ step, share: 1, until, memory }));
    options.onProgress?.({ done: found.size, total: shardSteps.length, until, label: "" });
    // A worker may still be starting when the time ends, or be in a step that cannot be cut short.
    const giveUpAt = Math.max(until, Date.now()) + (SECONDS_OVER + 0.1) * 1000;
    await interruptible(signal, () => unlessStopped(Promise.all(all), { signal, until: giveUpAt }));
  } finally {
    await pool.close();
  }

  const checks = shardSteps.map((step): CheckResult => {
    const { law, subject, model, beyondScope } = steps[step]!;
    const cause = signal?.aborted ? "interrupted" : "the time budget ran out; raise --time";
    const unfinished = judge({ holds: undefined }, [wholeRun(cause)]);
    const nothing = { cases: 0, exercised: {}, seconds: 0 };
    return found.get(step) ?? { law, subject, model, beyondScope, ...unfinished, ...nothing };
  });
  const isCut = ({ verdict, note = "" }: CheckResult): boolean =>
    verdict === "inconclusive" && /interrupted|--time/.test(note);
  if (checks.some(isCut)) checkpoint?.save(settled);
  else checkpoint?.remove();
  const conclusion = options.shard ? summarise(checks) : conclude(checks);
  for (const warning of conclusion.warnings ?? []) options.onWarning?.(warning);

  const result: VerifyResult = {
    version: RESULT_VERSION,
    command: "verify",
    seed,
    alpha,
    ...conclusion,
    seconds: elapsed(),
  };
  if (!options.shard) saveSummaries(result, options);
  return asShard(result, run, options);
}

export function saveSummaries(
  result: VerifyResult,
  options: Pick<VerifyOptions, "out" | "onWarning">,
): void {
  const { out } = options;
  if (out === undefined) return;
  saveOrWarn(options, () => {
    writeAtomically(join(out, "junit.xml"), junitXml(result));
    writeAtomically(join(out, "summary.md"), markdownSummary(result));
  });
}
