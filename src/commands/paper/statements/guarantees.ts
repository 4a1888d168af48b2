import type { Instance } from "../../../domain/families/instance.js";
import { domain, sameElement } from "../../../laws/certifier-laws.js";
import { independent } from "../../../laws/independence-law.js";
import type { Law } from "../../../laws/law.js";
import { approximation, blocking } from "../../../laws/sampler-laws.js";
import { TEMPLATE_MODELS } from "../../../domain/algorithms/template/all.js";
import { Fraction } from "../../../math/fraction.js";
import { competitive, isAuction } from "./ratios.js";
import { CIRCUIT_SEARCH, type Statement } from "../statement.js";

type InstanceFilter = (instance: Instance) => boolean;

const isMatchoid: InstanceFilter = ({ family }) => family === "matchoid";
const isDirected: InstanceFilter = ({ certifier }) => certifier.isDirected;
const isDirectedMatroid: InstanceFilter = (instance) =>
  isDirected(instance) && instance.system.isMatroid;

/** The laws hold a sampler to the γ that it claims, and section 5 says that this is 1. */
const claimsWholeOptimum: Law = {
  id: "gamma",
  about: "system",
  check({ sampler: { gamma } }, { evidence }) {
    if (gamma.compare(Fraction.ONE) < 0)
      evidence.refute({ summary: `the sampler claims only γ = ${gamma.toString()}` });
  },
};

/** Theorems 5 to 7 are corollaries: their ratios are those of Theorems 2 to 4, on fewer families. */
function inEveryModel(
  keep: InstanceFilter,
): Pick<Statement, "evidenceFrom" | "dynamicPrograms" | "check"> {
  return {
    evidenceFrom: { ids: ["theorem-2", "theorem-3", "theorem-4"], what: "the ratios" },
    dynamicPrograms: TEMPLATE_MODELS,
    check(findings, fixtures) {
      for (const model of TEMPLATE_MODELS)
        findings.apply([claimsWholeOptimum, competitive], fixtures.cases(model, keep), model);
    },
  };
}

function obeys(keep: InstanceFilter, laws: readonly Law[]): Statement["check"] {
  return (findings, fixtures) => findings.apply(laws, fixtures.cases("secretary", keep));
}

const DEFINITION_3 = [claimsWholeOptimum, approximation, blocking];
const THREE_RATIOS = "the ratios (1 − e^−k)/k, 1/(k + 1) and α_k";

/** Section 5, in the paper's order. Its claims of polynomial time are not checked. */
export const GUARANTEES: readonly Statement[] = [
  {
    id: "theorem-5",
    says: `k-bounded auctions have ${THREE_RATIOS}`,
    scope: "hypergraphs: the exact ratio in each model",
    ...inEveryModel(isAuction),
  },
  {
    id: "theorem-6",
    says: `Matroids with a k-directed certifier have ${THREE_RATIOS}`,
    scope: "every family of matroids: the exact ratio in each model",
    ...inEveryModel(isDirectedMatroid),
  },
  {
    id: "theorem-7",
    says: `Matchoids have ${THREE_RATIOS}, for k = max_e Σ_i k_i(e)`,
    scope: "matchoids: the exact ratio in each model",
    ...inEveryModel(isMatchoid),
  },
  {
    id: "lemma-8",
    says: "Algorithm 4 is a (1, k)-sampler for k-hypergraph matchings",
    scope: "hypergraphs: Definition 3 on the agents' profiles, exactly",
    check: obeys(isAuction, DEFINITION_3),
  },
  {
    id: "lemma-9",
    says: "Algorithm 5 is a (1, k)-sampler for a k-directed certifier",
    scope: "every directed certifier: Definition 3 on the agents' profiles, exactly",
    check: obeys(isDirected, DEFINITION_3),
  },
  {
    id: "lemma-10",
    says: "The bundles of certificates form a certifier of the matchoid",
    scope: "matchoids: Definition 1 (a), (b) and (c)",
    evidenceFrom: CIRCUIT_SEARCH,
    check: obeys(isMatchoid, [domain, sameElement, independent]),
  },
  {
    id: "lemma-11",
    says: "Algorithm 6 is a (1, k)-sampler for the matchoid",
    scope: "matchoids: Definition 3 on the agents' profiles, exactly",
    check: obeys(isMatchoid, DEFINITION_3),
  },
];
