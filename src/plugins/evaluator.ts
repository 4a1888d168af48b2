import type { ExactValue, AlgorithmDefinition } from "../domain/algorithms/algorithm.js";
import { runsOf, enumeratedTwice, enumeratedValue } from "../evaluate/exact.js";
import { experimentOf, type Evaluation, type Experiment } from "../evaluate/experiment.js";
import { canMerge, mergedValue, UnequalStates } from "../evaluate/merged-runs.js";
import type { Instance } from "../domain/families/instance.js";
import { showCount } from "../input/limits.js";
import type { AuditedEvaluation } from "../laws/audit.js";
import { Naming } from "../laws/naming.js";
import { builtIn } from "../laws/premises.js";
import type { Premise } from "../laws/verdict.js";
import { seededChance } from "../math/chance.js";
import type { Model } from "../domain/models/all.js";
import { TooLarge } from "../run/deadline.js";
import { PluginError } from "../run/user-code.js";
import { adoptAlgorithm } from "./algorithm.js";
import { RepeatedRuns } from "./repeated-runs.js";

/** The ways to evaluate one algorithm in one model. */
export interface Evaluator {
  /** For a search, which only needs guidance and so checks no premise. */
  on(instance: Instance): Evaluation;
  audited(instance: Instance): AuditedEvaluation;
}

/** Up to this many runs are all played, even where states could merge: that takes nothing on trust. */
const MOST_RUNS_UNMERGED = 6_000;

/** For an algorithm that has only its rule. `copies` are more loads of the same file, each with a state that no run has touched. */
export function byPlaying(
  definition: AlgorithmDefinition,
  model: Model,
  copies: unknown[],
): Evaluator {
  const { name, start } = definition;
  const experimentWith = (code: unknown, instance: Instance): Experiment =>
    experimentOf(instance, model, adoptAlgorithm(name, code, instance));
  const merged = (
    experiment: Experiment,
    instance: Instance,
    mostRuns: number,
  ): ExactValue | undefined => {
    if (!canMerge(experiment) || runsOf(experiment, seededChance("runs")) <= MOST_RUNS_UNMERGED)
      return undefined;
    try {
      return mergedValue(experiment, mostRuns);
    } catch (error) {
      if (!(error instanceof UnequalStates)) throw error;
      const [one, other] = error.runs.map((run) => new Naming(instance).moves(run));
      throw new PluginError(
        `${name}: exposeState leaves out something that the rule remembers. These runs pass through one state, and then differ: ${one}; and ${other}`,
      );
    }
  };
  // State that showed on one instance voids the runs on every other.
  let failed: Premise | undefined;
  return {
    on(instance) {
      const experiment = experimentWith(start, instance);
      return {
        experiment,
        exactValue: ({ states }) =>
          merged(experiment, instance, states / 10) ?? enumeratedValue(experiment, states / 10),
      };
    },
    audited(instance) {
      const experiment = experimentWith(start, instance);
      const fresh = copies.splice(0).map((copy) => experimentWith(copy, instance));
      const repeated = new RepeatedRuns(name, experiment, fresh);
      return {
        experiment,
        exactValue({ states }) {
          if (!repeated.allAgree) throw new TooLarge();
          return merged(experiment, instance, states) ?? enumeratedTwice(experiment, states);
        },
        grounds({ method, mergesChecked }) {
          const wasMerged = mergesChecked !== undefined;
          const isTrusted = !definition.isUserSupplied;
          const premise = failed ?? repeated.premise(method === "exact" && !wasMerged, !isTrusted);
          if (premise.verdict === "refuted") failed = premise;
          if (!wasMerged) return { premises: [premise] };
          if (isTrusted)
            return { premises: [builtIn("runs-independent"), builtIn("states-equal")] };
          const note = `${showCount(mergesChecked)} merged pairs of runs were played on, and made the same moves`;
          return { premises: [premise, { id: "states-equal", verdict: "supported", note }] };
        },
      };
    },
  };
}
