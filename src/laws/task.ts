import { TEMPLATE_MODELS } from "../domain/algorithms/template/all.js";
import { widestProfile } from "../domain/core/expected-optimum.js";
import { NotApplicable } from "../domain/objectives/objective.js";
import type { SharedTrials } from "../evaluate/shared-trials.js";
import type { Builder, Instance, InstanceJson } from "../domain/families/instance.js";
import type { Model } from "../domain/models/all.js";
import { seededChance } from "../math/chance.js";
import { Evidence } from "./evidence.js";
import type { Law, Role, Search } from "./law.js";
import { MalformedSampler } from "./profiles.js";

/** One law, in one model where it needs one, on one subject. */
export interface Task {
  readonly law: Law;
  readonly model?: Model;
  readonly subject: string;
  readonly build: Builder;
  /** Whether the system must stay as it is when a failure shrinks. */
  readonly keepsSystem?: boolean;
  readonly seed: string;
  readonly alpha: number;
  /** Set where any code of the user's is in play, which may be flaky. */
  readonly hasUserCode?: boolean;
  /** The trials on one instance, where other threads have the same task. */
  readonly sharing?: { readonly instance: Instance; readonly trials: SharedTrials };
}

/** One instance, with what the law saw on it. */
export interface Case {
  readonly json: InstanceJson;
  readonly instance: Instance;
  readonly role: Role;
  readonly evidence: Evidence;
}

export function applyLaw(
  task: Task,
  instance: Instance,
  role: Role,
  evidence = new Evidence(),
  search?: Search,
): Evidence {
  const { law, model, seed, alpha } = task;
  if (law.applies?.(instance) === false || (law.about !== "system" && instance.agents.length === 0))
    return evidence;
  // The stream depends on the instance and not on its place in a run, so a saved one repeats.
  const elements = instance.system.elements.length;
  const offers = law.about === "system" ? 0 : widestProfile(instance.agents);
  const chance = seededChance(seed, law.id, model ?? "", elements, offers);
  const before = evidence.cases;
  try {
    const templateModel = TEMPLATE_MODELS.find((known) => known === model);
    const shared = task.sharing?.instance === instance ? task.sharing.trials : undefined;
    law.check(instance, {
      evidence,
      chance,
      seed,
      alpha,
      model: templateModel,
      role,
      search,
      shared,
    });
  } catch (error) {
    // A published algorithm may refuse a generated instance only once it has started on it.
    if (error instanceof NotApplicable && role !== "alone") return evidence;
    if (!(error instanceof MalformedSampler)) throw error;
    evidence.refute(error.witness);
  }
  if (evidence.cases > before && !evidence.suspects.some(({ reach }) => reach))
    evidence.extendReach({ elements });
  return evidence;
}
