import type { TemplateModel } from "../domain/algorithms/template/all.js";
import type { Certificate } from "../domain/core/certifier.js";
import type { OptimumValue } from "../domain/core/optimum.js";
import { restricted } from "../domain/core/system.js";
import type { Instance } from "../domain/families/instance.js";
import { showCount } from "../input/limits.js";
import { seededChance } from "../math/chance.js";
import { isExact } from "../math/interval.js";
import { ascending, groupBy } from "../math/lists.js";
import { PluginError } from "../run/errors.js";
import { ifItFits } from "../run/too-large.js";
import { domain, sameElement } from "./certifier-laws.js";
import { compareOnFewAgents } from "./evaluator-law.js";
import { Evidence, type Witness } from "./evidence.js";
import {
  allCircuits,
  CertificationSearch,
  dependentCertification,
  independent,
} from "./independence-law.js";
import type { Law } from "./law.js";
import { orderInvariant } from "./order-law.js";
import { downwardClosed, exchange } from "./system-laws.js";
import { applyLaw } from "./task.js";
import { weakestPremises, type Premise } from "./verdict.js";

/** Premises, and the counterexample to the first that fails. */
export interface Grounds {
  readonly premises: readonly Premise[];
  readonly witness?: Witness;
  /** Spot checks of this tool's own code. They prove nothing, so no verdict rests on them, and a failure is a bug. */
  readonly selfChecks?: readonly Premise[];
}

const STEPS_ON_USED_CERTIFICATES = 2_000_000;
/** Four agents take Algorithm 3 some 400 runs, which is a few hundredths of a second. */
const CROSS_CHECKED = { agents: 4, runs: 400 };

/** Whether the premise is about a part that the user supplied. The paper proves it of the others. */
export function isAboutUserPart(id: Premise["id"], instance: Instance): boolean {
  if (id === "certifier-sound") return instance.certifier.isUserSupplied ?? false;
  if (id === "sampler-order-invariant") return instance.sampler.isUserSupplied ?? false;
  return (id === "downward-closed" || id === "matroid") && (instance.hasUserOracle ?? false);
}

export function byConstruction(id: Premise["id"]): Premise {
  return { id, verdict: "proved", note: "it holds of the built-in part by construction" };
}

/** Tests the premises that these laws establish, where the part is the user's. */
function byLaws(laws: readonly Law[], instance: Instance): Grounds {
  const premises: Premise[] = [];
  for (const law of laws.filter(({ applies }) => applies?.(instance) ?? true)) {
    const id = law.establishes!;
    if (!isAboutUserPart(id, instance)) {
      premises.push(byConstruction(id));
      continue;
    }
    const task = { law, subject: "", build: () => instance, seed: "", alpha: 1 };
    const { witness, scope, premises: own } = applyLaw(task, instance, "alone");
    if (witness) {
      premises.push({ id, verdict: "refuted", note: `${law.id} fails` });
      return { premises: weakestPremises(premises), witness: { ...witness, law: law.id } };
    }
    const note = scope ? `${law.id} holds for ${scope}` : `${law.id} held on random cases only`;
    premises.push({ id, verdict: scope ? "proved" : "supported", note }, ...own);
  }
  return { premises: weakestPremises(premises) };
}

/**
 * The optimum trusts the oracle, but asks it only about elements that some agent wants. Where the
 * user's oracle breaks an axiom there, no number would mean anything, so that is an error.
 */
export function oraclePremises(instance: Instance): readonly Premise[] {
  const outcomes = instance.hasUserOracle ? [...new Set(instance.agents)].flat() : [];
  const wanted = ascending(new Set(outcomes.flatMap(({ weights }) => weights.elements)));
  const system = restricted(instance.system, wanted);
  const { premises, witness } = byLaws([downwardClosed, exchange], { ...instance, system });
  if (!witness) return premises;
  const fault =
    witness.law === exchange.id
      ? "has isMatroid: true, but breaks the exchange axiom"
      : "is not downward closed";
  throw new PluginError(`the plug-in's ${instance.family} system ${fault}: ${witness.summary}`);
}

/** A template's evaluation trusts the certifier for feasibility, and caches the sampler by profile. */
export function templatePremises(instance: Instance): Grounds {
  return byLaws([domain, sameElement, independent, orderInvariant], instance);
}

/** Conditions (b) and (c) on just the certificates that the sampler issued. Undefined where they are too many. */
export function soundOn(instance: Instance, used: readonly Certificate[]): Grounds | undefined {
  const { system, certifier } = instance;
  const id = "certifier-sound";
  const refuted = (witness: Witness | undefined, law: Law): Grounds | undefined =>
    witness && {
      premises: [{ id, verdict: "refuted", note: `${law.id} fails` }],
      witness: { ...witness, law: law.id },
    };
  const onlyUsed = { ...instance, certifier: { ...certifier, listed: used } };
  const task = { law: sameElement, subject: "", build: () => onlyUsed, seed: "", alpha: 1 };
  const twice = refuted(applyLaw(task, onlyUsed, "alone").witness, sameElement);
  if (twice) return twice;

  const elements = ascending(groupBy(used, ({ element }) => element).keys());
  const circuits = allCircuits(restricted(system, elements));
  if (!circuits) return undefined;
  return ifItFits((): Grounds => {
    const search = new CertificationSearch(certifier, used, STEPS_ON_USED_CERTIFICATES);
    for (const circuit of circuits) {
      const found = search.covering(circuit.map((place) => elements[place]!));
      if (found) return refuted(dependentCertification(instance, found), independent)!;
    }
    const note = `every certification of the ${showCount(used.length)} certificates that were used is independent`;
    return { premises: [{ id, verdict: "proved", note }] };
  });
}

/** A dynamic program that disagrees with its template is a fault of this tool, and no verdict. */
export function spotCheckEvaluator(
  instance: Instance,
  model: TemplateModel,
): Omit<Grounds, "premises"> {
  const evidence = new Evidence();
  compareOnFewAgents(instance, model, CROSS_CHECKED, seededChance("evaluator"), evidence);
  const { witness, reach } = evidence;
  if (witness?.arrivals) return { witness };
  if (witness) throw new Error(`The evaluators of ${model} disagree: ${witness.summary}`);
  const agents = `${reach.agents ?? 0} of the agents`;
  return {
    selfChecks: [
      evaluatorAgreed(`the dynamic program equals all runs of the template on ${agents}`),
    ],
  };
}

export function evaluatorAgreed(note: string): Premise {
  return { id: "evaluator-agrees", verdict: "supported", note };
}

/** `isSampled` says that E[OPT] is an interval from trials. */
export function optimumPremise(opt: OptimumValue, isSampled = false): Premise {
  const id = "optimum-exact";
  if (isSampled) return { id, verdict: "supported", note: "the optimum is estimated from samples" };
  if (opt.restsOnDoubles)
    return { id, verdict: "supported", note: "the optimum rests on HiGHS's search in doubles" };
  const how = isExact(opt) ? "was found in exact arithmetic" : "lies between two proven bounds";
  return { id, verdict: "proved", note: `the optimum ${how}` };
}
