import { INSTANCE_VERSION } from "../families/instance.js";
import { directed, sameElement } from "../laws/certifier-laws.js";
import { applyLaw } from "../laws/check.js";
import { allCircuits, CertificationSearch } from "../laws/independence-law.js";
import type { Law } from "../laws/law.js";
import type { InstanceJson } from "../laws/shrink.js";
import { Fraction } from "../math/fraction.js";
import { groupBy, largest, product, range } from "../math/lists.js";
import type { Certificate } from "../systems/certifier.js";
import { hypergraph, hypergraphCertifier } from "../systems/hypergraph.js";
import { bundleAndItems, crowding } from "./crowded.js";
import { lemma3Law } from "./iid-lemmas.js";
import type { Case, Lab } from "./lab.js";
import { templateRatio } from "./ratios.js";
import { expectAtLeast, type Findings, type Statement } from "./statement.js";
import { optimumFloor } from "./upper-bound.js";

const { ONE } = Fraction;

/** Applies a law to a witness as it stands. Shrinking would change what the scope names. */
function tryWitness(findings: Findings, lab: Lab, law: Law, { json, instance, build }: Case): void {
  applyLaw(
    { law, subject: law.id, build, seed: lab.seed, alpha: lab.alpha },
    instance,
    "alone",
    findings,
  );
  findings.instance = json;
}

/** Three iid agents and a bundle of ten items, so that 1 − k/m is below −1. */
const FEW_AGENTS = crowding(bundleAndItems(10), 10, "iid", 3);

const closedForm: Law = {
  id: "closed-form",
  about: "agents",
  check(instance, { evidence }) {
    const [m, { k }] = [instance.agents.length, instance.certifier];
    const promised = ONE.minus(Fraction.of(m - k, m).power(m)).over(Fraction.of(k));
    const ratio = templateRatio(instance, "iid");
    if (ratio)
      expectAtLeast(evidence, ratio, promised, () => "E[ALG]/E[OPT] against the closed form");
  },
};

const FIVE_CYCLE: InstanceJson = {
  version: INSTANCE_VERSION,
  system: { type: "matching-matroid", edges: range(5).map((i) => [`v${i}`, `v${(i + 1) % 5}`]) },
};

/** U(2,3) as a gammoid: an arc from each of two sources to each of three terminals. */
const SOURCES = ["s", "t"];
const TERMINALS = ["a", "b", "c"];
const TWO_OF_THREE: InstanceJson = {
  version: INSTANCE_VERSION,
  system: {
    type: "transversal",
    neighbors: Object.fromEntries(TERMINALS.map((name) => [name, SOURCES])),
  },
};

/** The most paths of a basis's witness that a path to the missed terminal meets. Paths are arcs. */
function exchangeability(): number {
  const met = [...product([TERMINALS, SOURCES])].map(([missed, source]) => {
    const witness = TERMINALS.filter((name) => name !== missed).map((name, i) => [
      SOURCES[i],
      name,
    ]);
    return witness.filter((path) => path.includes(source) || path.includes(missed)).length;
  });
  return largest(met, 0);
}

/**
 * Tries every 1-directed blocking relation on the certificates of the largest sets. More arcs never
 * hurt (c), so each set blocks each certificate by exactly one element: by (b) its own, if it can.
 */
const hasOneDirectedCertifier: Law = {
  id: "one-directed",
  about: "system",
  check({ system, certifier }, { evidence }) {
    const all = [...certifier.certificates()];
    const rank = largest(
      all.map(({ set }) => set.length),
      0,
    );
    const certificates = all.filter(({ set }) => set.length === rank);
    const bases = [...groupBy(certificates, ({ set }) => set.join()).values()];
    const choices = certificates.flatMap((later) =>
      bases.map((owners) => {
        const same = owners.filter(({ element }) => element === later.element);
        return (same.length > 0 ? same : owners).map((earlier) => ({ earlier, later }));
      }),
    );
    const circuits = allCircuits(system) ?? [];
    for (const arcs of product(choices)) {
      evidence.cases++;
      const blocks = (a: Certificate, b: Certificate): boolean =>
        arcs.some(({ earlier, later }) => earlier === a && later === b);
      const search = new CertificationSearch({ ...certifier, blocks }, certificates, Infinity);
      if (!circuits.some((circuit) => search.covering(circuit))) return;
    }
    evidence.refute({
      summary: `U(2,3) is a 1-exchangeable gammoid, and each of the ${evidence.cases} maximal 1-directed blocking relations on its bases certifies a circuit`,
    });
  },
};

const PRINTED: readonly Statement[] = [
  {
    id: "erratum-theorem-1-bracket",
    says: "Proof of Theorem 1: m(1 − (1 − 1/m))^m ≥ m(1 − 1/e)",
    scope: "m = 3",
    check(findings) {
      const m = 3;
      const printed = Fraction.of(m).times(ONE.minus(ONE.minus(Fraction.of(1, m))).power(m));
      expectAtLeast(findings, printed, optimumFloor(m), () => `for m = ${m}`);
    },
  },
  {
    id: "erratum-empty-edge",
    says: "Example 1 satisfies Definition 1 (b) for every hypergraph",
    scope: "one empty edge",
    check(findings, lab) {
      // The file form refuses an empty edge, so it is put in after the reading.
      const system = hypergraph(["empty"], [], [[]]);
      const host = lab.caseOf(FEW_AGENTS);
      const instance = { ...host.instance, system, certifier: hypergraphCertifier(system) };
      const json = {
        version: INSTANCE_VERSION,
        system: { type: "hypergraph", edges: { empty: [] } },
      };
      tryWitness(findings, lab, sameElement, { ...host, json, instance });
    },
  },
  {
    id: "erratum-lemma-3",
    says: "Lemma 3 with (1 − k/m)^(t−1) as printed, without the positive part",
    scope: "k = 10, m = 3",
    check(findings, lab) {
      const printed = lemma3Law((k, m) => Fraction.of(m - k, m));
      tryWitness(findings, lab, printed, lab.caseOf(FEW_AGENTS));
    },
  },
  {
    id: "erratum-theorem-2-closed-form",
    says: "Proof of Theorem 2: Algorithm 1 is γ(1 − (1 − k/m)^m)/k-competitive",
    scope: "k = 10, m = 3",
    check: (findings, lab) => tryWitness(findings, lab, closedForm, lab.caseOf(FEW_AGENTS)),
  },
  {
    id: "erratum-matching-matroid",
    says: "Section 5.2: blocking where the covering edges meet is 2-directed for matching matroids",
    scope: "the 5-cycle",
    check(findings, lab) {
      const build = lab.builderWith({ certifier: "covering-edges", k: 2 });
      tryWitness(findings, lab, directed, lab.caseOf(FIVE_CYCLE, build));
    },
  },
  {
    id: "erratum-gammoid",
    says: "Section 5.2: a k-exchangeable gammoid has a k-directed certifier",
    scope: "U(2,3), k = 1",
    check(findings, lab) {
      if (exchangeability() === 1)
        tryWitness(findings, lab, hasOneDirectedCertifier, lab.caseOf(TWO_OF_THREE));
    },
  },
];

/** What the paper prints and is false, in the paper's order. docs/errata.md has the repairs. */
export const ERRATA: readonly Statement[] = PRINTED.map((each) => ({ ...each, erratum: true }));
