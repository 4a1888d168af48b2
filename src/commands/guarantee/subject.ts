import type { AlgorithmDefinition } from "../../domain/algorithms/algorithm.js";
import type { Evaluation } from "../../evaluate/experiment.js";
import type { Instance } from "../../domain/families/instance.js";
import type { AuditedEvaluation } from "../../laws/audit.js";
import type { Objective } from "../../domain/objectives/all.js";

/** One algorithm on one matroid. */
export interface GuaranteeSubject {
  readonly algorithm: AlgorithmDefinition & {
    on(instance: Instance): Evaluation;
    audited(instance: Instance): AuditedEvaluation;
  };
  /** With one agent for each element. */
  readonly matroid: Instance;
  readonly objective?: Objective;
  readonly seed: string;
}
