import type { Statement } from "../statement.js";
import * as witnesses from "./witnesses.js";

const OTHER_MATROIDS = {
  where: "Section 5.2, Other matroids",
  printed:
    "By adapting the constructions of [50], we can also get k-directed certifiers for k-sparse matroids, k-framed matroids, k exchangeable gammoids and k exchangeable matroidal packings.",
};

/** In the paper's order. `says` is the reading that is tested, and `printed` the paper's words. */
export const ERRATA: readonly Statement[] = [
  {
    id: "erratum-theorem-1-bracket",
    says: "m(1 − (1 − 1/m))^m ≥ m(1 − 1/e), with the exponent outside the bracket",
    scope: "m = 3",
    erratum: {
      grade: "notation",
      where: "Proof of Theorem 1",
      printed: "and therefore E[L] ≥ m(1 − (1 − 1/m))^m ≥ m(1 − 1/e).",
      repair: "Read m(1 − (1 − 1/m)^m), as the words before it imply. Theorem 1 stands.",
    },
    check: witnesses.misplacedBracket,
  },
  {
    id: "erratum-empty-edge",
    says: "Example 1 satisfies Definition 1 (b) even if an edge may be empty",
    scope: "one empty edge",
    erratum: {
      grade: "convention",
      where: "Example 1",
      printed: "Properties (a)-(b) are satisfied by construction",
      repair:
        "True by the usual convention that edges are not empty, which the paper leaves unsaid. The tool refuses an empty edge.",
    },
    check: witnesses.emptyEdge,
  },
  {
    id: "erratum-lemma-3",
    says: "Lemma 3's factor (1 − k/m)^(t−1) holds for k > m too",
    scope: "k = 10, m = 3",
    erratum: {
      grade: "proof-gap",
      where: "Lemma 3",
      printed:
        "Then, for every value t ∈ {2, …, m}, and every (S, e) ∈ N ∪ {(⊥, ⊥)}, we have […] · (1 − k/m)^(t−1).",
      repair:
        "The lemma is right for k ≤ m. For k > m it can fail, and needs the positive part (1 − k/m)₊, as Lemmas 4 and 6 have. Theorem 2 stands.",
    },
    check: witnesses.negativeFactor,
  },
  {
    id: "erratum-theorem-2-closed-form",
    says: "Algorithm 1's ratio is at least γ(1 − (1 − k/m)^m)/k for k > m too",
    scope: "k = 10, m = 3",
    dynamicPrograms: ["iid"],
    erratum: {
      grade: "proof-gap",
      sameAs: "erratum-lemma-3",
      where: "Proof of Theorem 2",
      printed:
        "the expected weight of the solution ALG can be lower bounded as follows: […] = E_r[OPT(r)] (γ/k) (1 − (1 − k/m)^m) ≥ E_r[OPT(r)] (γ/k) (1 − e^−k)",
      repair:
        "With the positive part, the bound for k > m is γ/m, which is above the theorem's. Theorem 2 stands.",
    },
    check: witnesses.closedFormAboveOne,
  },
  {
    id: "erratum-matching-matroid",
    says: "Blocking where the covering edges meet is 2-directed for matching matroids",
    scope: "the 5-cycle",
    erratum: {
      grade: "proof-gap",
      where: "Section 5.2, Transversal matroids and matching matroids",
      printed:
        "We note that a similar construction as above works for matching matroids […]. So, both matching and transversal matroids, admit 2-directed certifiers.",
      repair:
        "The paper does not spell the construction out, and the direct analogue is only 4-directed. The conclusion stands: Gallai–Edmonds presents the matroid as a transversal one.",
    },
    check: witnesses.fiveCycle,
  },
  {
    id: "erratum-gammoid",
    says: "A k-exchangeable gammoid has a k-directed certifier",
    scope: "U(2,3) as a gammoid, k = 1",
    erratum: {
      grade: "false-claim",
      ...OTHER_MATROIDS,
      repair:
        "Refuted for k = 1 only. Blocking where paths meet is k-directed for k = the rank, or the most vertices on a path. Theorem 6 stands, and applies with that k.",
    },
    check: witnesses.oneExchangeableGammoid,
  },
  {
    id: "erratum-packing",
    says: "A k-exchangeable matroidal packing has a k-directed certifier",
    scope: "K₂,₃ packed by edges, with its larger side as terminals, k = 1",
    evidenceFrom: { ids: ["erratum-gammoid"], what: "the matroid U(2,3) and the search" },
    erratum: {
      grade: "false-claim",
      ...OTHER_MATROIDS,
      repair:
        "Refuted for k = 1 only. Packings by edges, stars or factor-critical graphs are transversal matroids. Theorem 6 stands, and applies to them with k = 2.",
    },
    check: witnesses.oneExchangeablePacking,
  },
];
