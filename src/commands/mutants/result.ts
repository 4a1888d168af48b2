import type { TemplateModel } from "../../domain/algorithms/template/all.js";
import type { InstanceJson } from "../../domain/families/instance.js";
import type { Witness } from "../../laws/evidence.js";
import type { Verdict } from "../../laws/verdict.js";
import type { StopReason } from "../../run/stop.js";

export interface MutantResult {
  readonly name: string;
  readonly family: string;
  readonly mistake: string;
  readonly killed: boolean;
  /** The first law that refuted it. Null for a survivor, which has a `note` and no witness. */
  readonly law: string | null;
  readonly model?: TemplateModel;
  /** The instances that the law saw, up to the first that failed. */
  readonly cases?: number;
  /** The size of the shrunk instance. */
  readonly elements?: number;
  readonly agents?: number;
  readonly witness?: Witness;
  readonly instance?: InstanceJson;
  readonly note?: string;
  readonly seconds: number;
}

export interface MutantsResult {
  readonly version: number;
  readonly command: "mutants";
  readonly stopped?: StopReason;
  readonly verdict: Verdict;
  readonly seed: string;
  readonly cases: number;
  readonly mutants: readonly MutantResult[];
  readonly saved?: string;
  readonly seconds: number;
}
