import { dirname, isAbsolute, join } from "node:path";
import { readCounterexample } from "../../formats/counterexample.js";
import { locating } from "../../formats/json.js";
import { readSource } from "../../formats/text.js";
import { InputError } from "../../input/errors.js";
import { watched } from "../../run/user-code.js";
import { algorithmLaws } from "../../laws/algorithm-laws.js";
import { whyNotFor } from "../../laws/algorithm-subject.js";
import { LAWS } from "../../laws/all.js";
import { recheck } from "../../laws/check.js";
import { stopwatch } from "../../run/deadline.js";
import { checkResult, RESULT_VERSION, type VerifyResult } from "../result.js";
import { tableParts, warner } from "../open.js";
import { DEFAULTS } from "../../options/common.js";
import { algorithmIn, loadVerifyParts, type ReplayOptions } from "../verify/parts.js";
import { counterexampleOf, pluginDiagram } from "../verify/plan.js";

/** Checks a saved counterexample's law on its instance again. Options replace what it was saved with. */
export async function replay(file: string, given: ReplayOptions = {}): Promise<VerifyResult> {
  const elapsed = stopwatch();
  const source = readSource(file, warner(given));
  const saved = readCounterexample(source);
  const { seed, alpha, model, table } = saved;
  if (saved.plugin === true && !given.plugin)
    throw new InputError(`${file}: it was found with a plug-in; name its file with --plugin`);
  if (saved.algorithm === true && !given.algorithm)
    throw new InputError(
      `${file}: it was found with an algorithm of your own; name its file with --algorithm`,
    );
  const savedPlugin =
    typeof saved.plugin !== "string"
      ? undefined
      : isAbsolute(saved.plugin)
        ? saved.plugin
        : join(dirname(file), saved.plugin);
  const options = {
    ...given,
    seed,
    k: given.k ?? saved.k,
    certifier: given.certifier ?? saved.certifier,
    plugin: given.plugin ?? savedPlugin,
    algorithm:
      saved.algorithm === undefined ? undefined : (given.algorithm ?? algorithmIn(file, saved)),
    model,
  };
  const loaded = await loadVerifyParts(options);
  const parts =
    table && !given.certifier
      ? {
          ...loaded,
          ...tableParts(table, source, { k: options.k, plugin: loaded.plugin }, ["table"]),
        }
      : loaded;
  const { build, keepsSystem } = parts;
  const [algorithm] = parts.inModels ?? [];
  const law = (algorithm ? algorithmLaws(algorithm) : LAWS).find(({ id }) => id === saved.law);
  if (!law) throw new InputError(`${file}: ${algorithm!.name} declares no guarantee to check`);
  const task = {
    law,
    model,
    subject: file,
    build,
    keepsSystem,
    seed,
    alpha,
  };
  const check = watched(options.time ?? DEFAULTS.time, () => {
    const instance = locating(source, () => build(saved.instance), ["instance"]);
    const reason = algorithm && whyNotFor(algorithm, instance);
    if (reason) throw new InputError(`${file}: ${reason}`);
    return recheck(task, saved.instance, instance);
  });
  const counterexample = counterexampleOf(check, options, parts, dirname(file));
  const diagram = pluginDiagram(check, parts);
  const checks = [{ ...checkResult(check, counterexample, check.failure && file), diagram }];
  return {
    version: RESULT_VERSION,
    command: "replay",
    verdict: check.verdict,
    seed,
    alpha,
    premises: check.premises,
    checks,
    seconds: elapsed(),
  };
}
