import { INSTANCE_VERSION, type Instance } from "../../../domain/families/instance.js";
import type { JsonObject } from "../../../input/field.js";
import { domain, sameElement } from "../../../laws/certifier-laws.js";
import { directed } from "../../../laws/directed-law.js";
import { independent } from "../../../laws/independence-law.js";
import type { Law } from "../../../laws/law.js";
import { largest } from "../../../math/lists.js";
import type { FramedMatroid } from "../../../domain/families/sparse/system.js";
import { CIRCUIT_SEARCH, type Statement } from "../statement.js";

interface Construction extends Pick<Statement, "says" | "repairOf"> {
  readonly family: string;
  /** A system with a circuit and a rank above k. Generated ones may have neither, and then cannot fail. */
  readonly built: JsonObject;
  /** The k of `says`. */
  readonly k: (instance: Instance) => number;
}

/** Definition 4 for the k that a statement names, whatever k the certifier claims. */
export function definition4(k: Construction["k"]): Law[] {
  const directedAsStated: Law = {
    id: directed.id,
    about: "system",
    check(instance, context) {
      if (!instance.certifier.isDirected)
        return context.evidence.refute({ summary: "the certifier is not a directed one" });
      directed.check({ ...instance, directedK: k(instance) }, context);
    },
  };
  return [domain, sameElement, independent, directedAsStated];
}

/** The most nonzeros in a column, or the most members of the frame that span one element. */
function largestSupport({ system }: Instance): number {
  const sizes = (system as FramedMatroid).supports.map(({ length }) => length);
  return largest(sizes, 1);
}

/** Edges or arcs between one-letter vertices. */
function pairs(text: string): string[][] {
  return text.split(" ").map((pair) => pair.split(""));
}

const TWO_TRIANGLES = { a: ["r", "u"], b: ["r", "v"], c: ["u", "v"], d: ["r", "w"], e: ["u", "w"] };

const IN_PAPER_ORDER: readonly Construction[] = [
  {
    family: "partition",
    built: { parts: [["a", "b"], ["c"]] },
    says: "Unitary partition matroids: blocking within a part is 1-directed",
    k: () => 1,
  },
  {
    family: "graphic",
    built: { edges: TWO_TRIANGLES },
    says: "Graphic matroids: blocking the edges at one's head is 2-directed",
    k: () => 2,
  },
  {
    family: "transversal",
    built: { neighbors: { a: ["s"], b: ["t"], c: ["s", "t"], d: ["u"] } },
    says: "Transversal matroids: blocking where the covering edges meet is 2-directed",
    k: () => 2,
  },
  {
    family: "matching-matroid",
    built: { edges: pairs("ab bc cd de ea") },
    says: "Matching matroids admit a 2-directed certifier (here by Gallai–Edmonds)",
    k: () => 2,
    repairOf: "erratum-matching-matroid",
  },
  {
    family: "sparse",
    built: { columns: { a: { s: 1 }, b: { t: 1 }, c: { s: 1, t: 1 }, d: { s: 1, u: 1 } } },
    says: "k-sparse matroids admit a k-directed certifier (the paper gives no details)",
    k: largestSupport,
  },
  {
    family: "framed",
    built: { matroid: { type: "graphic", edges: TWO_TRIANGLES }, frame: ["a", "b", "d"] },
    says: "k-framed matroids admit a k-directed certifier (the paper gives no details)",
    k: largestSupport,
  },
  {
    family: "gammoid",
    built: {
      arcs: pairs("sa tb sc tc ud"),
      sources: ["s", "t", "u"],
      terminals: ["a", "b", "c", "d"],
    },
    says: "Gammoids: blocking where paths meet is k-directed, for k bounding the rank or a path's vertices",
    // The statement is this tool's own, and so is its k.
    k: ({ certifier }) => certifier.k,
    repairOf: "erratum-gammoid",
  },
  {
    family: "packing",
    built: { edges: pairs("sa sb sc"), stars: 2 },
    says: "Packings by edges, stars or factor-critical graphs admit a 2-directed certifier",
    k: () => 2,
    repairOf: "erratum-packing",
  },
];

function statementOf({ family, built, says, k, repairOf }: Construction): Statement {
  return {
    id: `construction-${family}`,
    says,
    scope: `the family ${family}: Definition 4 (a) to (e)`,
    repairOf,
    evidenceFrom: CIRCUIT_SEARCH,
    check(findings, fixtures) {
      const cases = [
        fixtures.caseOf({ version: INSTANCE_VERSION, system: { type: family, ...built } }),
        ...fixtures.cases("secretary", (instance) => instance.family === family),
      ];
      findings.apply(definition4(k), cases);
    },
  };
}

/** The directed certifiers of section 5.2. */
export const CONSTRUCTIONS: readonly Statement[] = IN_PAPER_ORDER.map(statementOf);
