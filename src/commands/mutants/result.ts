import type { TemplateModel } from "../../domain/algorithms/template/all.js";
import type { Witness } from "../../laws/evidence.js";
import type { InstanceJson } from "../../laws/shrink.js";
import type { Verdict } from "../../laws/verdict.js";
import type { StopReason } from "../../run/stop.js";
import type { Kill } from "./kill.js";
import type { Mutant } from "./mutant.js";

interface MutantResult {
  readonly name: string;
  readonly family: string;
  readonly mistake: string;
  readonly killed: boolean;
  /** The first law that refuted it. Null for a survivor, which has a `note` and no witness. */
  readonly law: string | null;
  readonly model?: TemplateModel;
  readonly cases?: number;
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

/** `outcome` is the kill, or why there was none. */
export function mutantResult(
  { name, family, mistake }: Mutant,
  outcome: Kill | string,
  seconds: number,
): MutantResult {
  const about = { name, family: family.name, mistake };
  if (typeof outcome === "string")
    return { ...about, killed: false, law: null, note: outcome, seconds };
  const { failure, ...found } = outcome;
  return {
    ...about,
    killed: true,
    ...found,
    witness: failure.witness,
    instance: failure.instance,
    seconds,
  };
}
