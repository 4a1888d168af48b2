import type { Instance, InstanceJson } from "../../domain/families/instance.js";
import type { Objective } from "../../domain/objectives/all.js";
import type { CheckedAlgorithm } from "../../laws/algorithm-subject.js";
import type { Premise } from "../../laws/verdict.js";
import type { Interval } from "../../math/interval.js";

/** A matroid with the claim about it. */
export interface Question {
  readonly json: InstanceJson;
  /** With one agent for each element. */
  readonly matroid: Instance;
  /** That the system is a matroid. */
  readonly premises: readonly Premise[];
  readonly objective?: Objective;
  readonly bound?: Interval;
}

/** One algorithm on one matroid. */
export interface GuaranteeSubject extends Question {
  readonly algorithm: CheckedAlgorithm;
  readonly seed: string;
}
