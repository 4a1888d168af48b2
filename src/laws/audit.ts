import type { AlgorithmDefinition } from "../domain/algorithms/algorithm.js";
import { templateIn, type TemplateModel } from "../domain/algorithms/template/all.js";
import { certificateKey, type Certificate } from "../domain/core/certifier.js";
import type { Instance } from "../domain/families/instance.js";
import type { Model } from "../domain/models/all.js";
import { evaluationOf, type Evaluation } from "../evaluate/evaluation.js";
import type { Measurement } from "../evaluate/ratio.js";
import { DRAW_MARGIN } from "./draws.js";
import { soundOn, spotCheckEvaluator, templatePremises, type Grounds } from "./premises.js";
import { weakestPremises, type Premise } from "./verdict.js";

/** An evaluation that a verdict will rest on. */
export interface AuditedEvaluation extends Evaluation {
  /** The share of a bound by which the ratio may fall short, where it can only be sampled. */
  readonly margin?: number;
  /** A fault that shows before any measurement. */
  readonly unsound?: Grounds["witness"];
  /** What the measurement rests on. Call it after the measurement. */
  grounds(measured: Pick<Measurement, "method" | "mergesChecked">): Grounds;
}

export function withoutPremises(evaluation: Evaluation): AuditedEvaluation {
  return { ...evaluation, grounds: () => ({ premises: [] }) };
}

/** A template's evaluation, with the premises about the certifier, the sampler and the evaluator. */
export function auditedTemplate(
  instance: Instance,
  model: Model,
  definition: AlgorithmDefinition,
): AuditedEvaluation {
  const { sampler } = instance;
  const before = templatePremises(instance);
  const isUnproved = ({ id, verdict }: Premise): boolean =>
    id === "certifier-sound" && verdict === "supported";
  const others = before.premises.filter((premise) => !isUnproved(premise));
  const needsProof = others.length < before.premises.length;
  const used = new Map<string, Certificate>();
  const recording: Instance["sampler"] = {
    ...sampler,
    lotteries(profile) {
      const lotteries = sampler.lotteries(profile);
      for (const { certificate } of [...lotteries.values()].flat())
        used.set(certificateKey(certificate), certificate);
      return lotteries;
    },
  };
  return {
    experiment: evaluationOf(instance, model, definition).experiment,
    exactValue: evaluationOf(
      needsProof ? { ...instance, sampler: recording } : instance,
      model,
      definition,
    ).exactValue,
    unsound: before.witness,
    margin: sampler.draw && DRAW_MARGIN,
    grounds({ method }) {
      if (before.witness) return before;
      if (method === "simulate") {
        const note = "each trial was held to the oracle";
        const held = needsProof
          ? [{ id: "certifier-sound", verdict: "supported", note } as const]
          : [];
        return { premises: weakestPremises([...others, ...held, ownStreams()]) };
      }
      const onUsed = needsProof ? soundOn(instance, [...used.values()]) : undefined;
      const premises = onUsed ? [...others, ...onUsed.premises] : before.premises;
      if (onUsed?.witness) return { premises, witness: onUsed.witness };
      return { ...spotCheckEvaluator(instance, templateIn(model).name as TemplateModel), premises };
    },
  };
}

function ownStreams(): Premise {
  return {
    id: "runs-independent",
    verdict: "proved",
    note: "the template keeps no state, and each trial has a random stream of its own",
  };
}
