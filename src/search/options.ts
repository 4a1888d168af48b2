import type { AlgorithmDefinition } from "../domain/algorithms/algorithm.js";
import type { Family } from "../domain/families/family.js";
import type { Builder, Instance } from "../domain/families/instance.js";
import type { Objective } from "../domain/objectives/all.js";
import type { RatioRequest } from "../evaluate/ratio.js";
import type { Scope } from "./restrictions.js";

/** What a hunt looks for. */
export interface SearchOptions extends Scope {
  readonly family: Family;
  readonly build: Builder;
  readonly objective?: Objective;
  readonly evaluationOn: (instance: Instance) => Pick<RatioRequest, "experiment" | "exactValue">;
  readonly inDoubles?: AlgorithmDefinition["inDoubles"];
  /** Set where the ratio jumps as two sums of weights pass each other, so that doubles can misjudge it. */
  readonly hasJumps?: boolean;
  /** Set where any bundles of up to k items make a system of the family, with that k. */
  readonly isEveryBundleSystem?: boolean;
  /** False where the algorithm has an exact value only. */
  readonly canSimulate: boolean;
  /** Whether the instance's certifier can let an infeasible set through. */
  readonly isUnsound?: (instance: Instance) => boolean;
}
