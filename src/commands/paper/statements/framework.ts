import { theoremBound, type TemplateModel } from "../../../domain/algorithms/template/all.js";
import type { Certificate } from "../../../domain/core/certifier.js";
import { templateFeasible } from "../../../laws/algorithm-laws.js";
import { independent } from "../../../laws/independence-law.js";
import type { Law } from "../../../laws/law.js";
import { Naming } from "../../../laws/naming.js";
import { drawCertificates } from "../../../laws/scope.js";
import { shuffled } from "../../../math/chance.js";
import { Fraction } from "../../../math/fraction.js";
import { range } from "../../../math/lists.js";
import { expectAtLeast, type Statement } from "../statement.js";
import { survival } from "./draws.js";
import { lemma3Law } from "./iid-lemmas.js";
import { claim1Law, lemma4Law, lemma5Law, survivalUntil } from "./prophet-secretary-lemmas.js";
import { competitive, competitiveOnOneSample } from "./ratios.js";
import { claim3Law, lemma6Law, lemma7Law } from "./secretary-lemmas.js";

const CERTIFICATIONS = 10;
const CLAIM_2_RANGE = 30;

/** Grows random certifications until nothing more can join them, and asks the oracle. */
const certifications: Law = {
  id: "proposition-1",
  about: "system",
  check(instance, { evidence, chance }) {
    const { system, certifier } = instance;
    const ground = range(system.elements.length);
    const pool = drawCertificates(certifier, ground, ground, 4, chance);
    for (let i = 0; i < CERTIFICATIONS; i++) {
      const sequence: Certificate[] = [];
      for (const next of shuffled(chance, pool)) {
        if (!sequence.some((earlier) => certifier.blocks(earlier, next))) sequence.push(next);
      }
      evidence.count("a certification of two or more", sequence.length > 1);
      const elements = sequence.map(({ element }) => element);
      if (new Set(elements).size === elements.length && system.isIndependent(elements)) continue;
      return evidence.refute({
        summary: `${new Naming(instance).certificates(sequence)} is a certification, but its elements are no independent set of size ${sequence.length}`,
      });
    }
  },
};

/** A statement about any (γ, k)-sampler, tested on every family. */
function onEveryFamily(model: TemplateModel, ...laws: Law[]): Statement["check"] {
  return (findings, fixtures) => findings.apply(laws, fixtures.casesWithAnyGamma(model), model);
}

const checkClaim2: Statement["check"] = (findings) => {
  for (let m = 1; m <= CLAIM_2_RANGE; m++) {
    for (let k = 1; k <= CLAIM_2_RANGE; k++) {
      const sum = Fraction.sum(range(m).map((before) => survivalUntil(before + 1, k, m)));
      const bound = theoremBound("prophet-secretary", k);
      expectAtLeast(findings, sum.over(Fraction.of(m)), bound, () => `for m = ${m} and k = ${k}`);
    }
  }
};

/** Section 4, in the paper's order. */
export const FRAMEWORK: readonly Statement[] = [
  {
    id: "proposition-1",
    says: "A certification of length t is an independent set of size t",
    scope: "every family: random certifications, and a search for one that covers a circuit",
    check: (findings, fixtures) =>
      findings.apply([certifications, independent], fixtures.cases("secretary")),
  },
  {
    id: "theorem-2",
    says: "Algorithm 1 is γ(1 − e^−k)/k-competitive in the iid model",
    scope: "every family: the exact ratio",
    dynamicPrograms: ["iid"],
    check: onEveryFamily("iid", competitive),
  },
  {
    id: "lemma-2",
    says: "Algorithm 1's assignment satisfies (I) and (II)",
    scope: "every family: random runs, held to the oracle",
    check: onEveryFamily("iid", templateFeasible),
  },
  {
    id: "lemma-3",
    says: "In Algorithm 1, step t keeps (1 − k/m)₊^(t−1) of a certificate's weight",
    scope: "every family: each t and each certificate drawn, exactly",
    repairOf: "erratum-lemma-3",
    check: onEveryFamily("iid", lemma3Law(survival)),
  },
  {
    id: "theorem-3",
    says: "Algorithm 2 is γ/(k + 1)-competitive with one sample of each agent",
    scope:
      "every family: the exact ratio, and every run in the single-sample model where the runs are few",
    dynamicPrograms: ["prophet-secretary"],
    check: onEveryFamily("prophet-secretary", competitive, competitiveOnOneSample),
  },
  {
    id: "lemma-4",
    says: "In Algorithm 2, step t keeps Π_{i<t} (1 − k/(m − t + i))₊ of a certificate's weight",
    scope: "every family: each t ≥ 2 and each certificate drawn, exactly",
    check: onEveryFamily("prophet-secretary", lemma4Law),
  },
  {
    id: "claim-1",
    says: "For fixed r and s, step j spares (1 − k/(m − t + j))₊ of what the later steps spare",
    scope: "every family: each r, s, t, j and each certificate drawn, exactly",
    check: onEveryFamily("prophet-secretary", claim1Law),
  },
  {
    id: "lemma-5",
    says: "The sampler on r offers arrival t at least γ·E[OPT]/m",
    scope: "every family: the exact expectation",
    check: onEveryFamily("prophet-secretary", lemma5Law),
  },
  {
    id: "claim-2",
    says: "(1/m) Σ_t Π_{i<t} (1 − k/(m − t + i))₊ ≥ 1/(k + 1)",
    scope: `every m and k up to ${CLAIM_2_RANGE}`,
    isComplete: true,
    check: checkClaim2,
  },
  {
    id: "theorem-4",
    says: "Algorithm 3 with p = p_k is γ·α_k-competitive in the secretary model",
    scope: "every family: the exact ratio",
    dynamicPrograms: ["secretary"],
    check: onEveryFamily("secretary", competitive),
  },
  {
    id: "lemma-6",
    says: "In Algorithm 3, step t keeps Π_{τ<i<t} (1 − k/i)₊ of a certificate's weight",
    scope: "every family: each w, τ, t and each certificate drawn, exactly",
    check: onEveryFamily("secretary", lemma6Law),
  },
  {
    id: "claim-3",
    says: "Over the orders U(a, t, T), step j spares (1 − k/j)₊ of what the later steps spare",
    scope: "every family: each w, a, T, j and each certificate drawn, exactly",
    check: onEveryFamily("secretary", claim3Law),
  },
  {
    id: "lemma-7",
    says: "The sampler on the first t arrivals offers the last at least γ·OPT/m",
    scope: "every family: each w and t, exactly",
    check: onEveryFamily("secretary", lemma7Law),
  },
];
