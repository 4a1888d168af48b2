import { showCount } from "../../input/limits.js";
import { byConstruction } from "../../laws/premises.js";
import type { Premise } from "../../laws/verdict.js";
import { seededChance, shuffled } from "../../math/chance.js";
import { range } from "../../math/lists.js";
import { NO_TRACE, replay, type Trace } from "./replay.js";
import type { GuaranteeSubject } from "./subject.js";
import { evenlySpacedWeights, irregularWeights, withWeights } from "./weights.js";

const PROBES = { arrivals: 60_000, mostWeightings: 600, runsEach: 8 };
const MOST_WEIGHTS_SHOWN = 8;

export function notOrdinal(name: string, evidence: string): Premise {
  const note = `${name} does more than compare weights: ${evidence}`;
  return { id: "ordinal", verdict: "refuted", note };
}

/** That the algorithm only compares weights. A test can refute that, but never prove it. */
export function ordinalPremise({ algorithm, matroid, seed }: GuaranteeSubject): Premise {
  if (algorithm.hidesWeights)
    return {
      id: "ordinal",
      verdict: "proved",
      note: "the rule is shown only the weights' order",
      caveat: algorithm.isUserSupplied
        ? "the rule was shown only the weights' order, as ordinal: true asks"
        : undefined,
    };
  // On a matroid, the optimum is greedy.
  const isKnown = algorithm.usesCertifier ? matroid.sampler.assignsOptimum : algorithm.isOrdinal;
  if (isKnown && !algorithm.isUserSupplied) return byConstruction("ordinal");

  const elements = range(matroid.system.elements.length);
  const chance = seededChance(seed, "ordinal");
  const affordable = Math.ceil(PROBES.arrivals / PROBES.runsEach / elements.length);
  const weightings = Math.min(PROBES.mostWeightings, affordable);
  for (let i = 0; i < weightings; i++) {
    const ranking = shuffled(chance, elements);
    const pair = [evenlySpacedWeights(ranking), irregularWeights(ranking, chance)];
    const experiments = pair.map(
      (weights) => algorithm.on(withWeights(matroid, weights)).experiment,
    );
    for (let run = 0; run < PROBES.runsEach; run++) {
      const order = shuffled(chance, elements);
      let trace: Trace | undefined = NO_TRACE;
      for (const { algorithm: rule, distributions } of experiments) {
        const arrivals = order.map((agent) => ({
          agent,
          weights: distributions[agent]![0]!.weights,
        }));
        trace = replay(rule, elements.length, arrivals, trace!, chance);
      }
      if (trace) continue;
      const [one, other] = pair.map((weights) => {
        const shown = order.slice(0, MOST_WEIGHTS_SHOWN).map((e) => weights[e]!.toNumber());
        return shown.join(", ") + (order.length > shown.length ? ", …" : "");
      });
      const evidence = `with the same arrivals and draws, it acts differently on (${one}) and on (${other})`;
      return notOrdinal(algorithm.name, evidence);
    }
  }
  const advice = algorithm.usesCertifier ? "" : "; declare ordinal: true for a proof";
  const note = `that it only compares weights was tested on ${showCount(weightings * PROBES.runsEach)} pairs of runs${advice}`;
  return { id: "ordinal", verdict: "supported", note };
}
