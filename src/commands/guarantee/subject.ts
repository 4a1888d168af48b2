import type { Instance } from "../../domain/families/instance.js";
import type { Objective } from "../../domain/objectives/all.js";
import type { CheckedAlgorithm } from "../../laws/algorithm-subject.js";

/** One algorithm on one matroid. */
export interface GuaranteeSubject {
  readonly algorithm: CheckedAlgorithm;
  /** With one agent for each element. */
  readonly matroid: Instance;
  readonly objective?: Objective;
  readonly seed: string;
}
