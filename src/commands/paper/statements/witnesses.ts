import {
  INSTANCE_VERSION,
  type InstanceJson,
  type Overrides,
} from "../../../domain/families/instance.js";
import type { JsonObject } from "../../../input/field.js";
import { sameElement } from "../../../laws/certifier-laws.js";
import { directed } from "../../../laws/directed-law.js";
import type { Law } from "../../../laws/law.js";
import { Fraction } from "../../../math/fraction.js";
import { range } from "../../../math/lists.js";
import { hypergraph, hypergraphCertifier } from "../../../domain/families/hypergraph/system.js";
import { definition4 } from "./constructions.js";
import { bundleAndItems, crowdedInstance } from "./crowded.js";
import { gammoidExchangeability, packingExchangeability } from "./exchangeability.js";
import { lemma3Law } from "./iid-lemmas.js";
import type { Fixtures } from "../fixtures.js";
import { searchOneDirected } from "./one-directed.js";
import { exactTemplateRatio } from "./ratios.js";
import { expectAtLeast, StatementEvidence, type Statement } from "../statement.js";
import { optimumFloor } from "./upper-bound.js";

const { ONE } = Fraction;

/** The check of an erratum that one law refutes on one instance. */
function refutedOn(json: InstanceJson, law: Law, overrides: Overrides = {}): Statement["check"] {
  return (findings, fixtures) =>
    findings.applyToWitness(law, fixtures.caseOf(json, fixtures.builderWith(overrides)));
}

export function misplacedBracket(findings: StatementEvidence): void {
  const m = 3;
  const printed = Fraction.of(m).times(ONE.minus(ONE.minus(Fraction.of(1, m))).power(m));
  expectAtLeast(findings, printed, optimumFloor(m), () => `for m = ${m}`);
}

/** Three iid agents and a bundle of ten items, so that 1 − k/m is below −1. */
const FEW_AGENTS = crowdedInstance(bundleAndItems(10), 10, "iid", 3);

export function emptyEdge(findings: StatementEvidence, fixtures: Fixtures): void {
  // The file form refuses an empty edge, so it is put in after the reading.
  const system = hypergraph(["empty"], [], [[]]);
  const host = fixtures.caseOf(FEW_AGENTS);
  const instance = { ...host.instance, system, certifier: hypergraphCertifier(system) };
  const json = { version: INSTANCE_VERSION, system: { type: "hypergraph", edges: { empty: [] } } };
  findings.applyToWitness(sameElement, { ...host, json, instance });
}

const printedLemma3 = lemma3Law((k, m) => Fraction.of(m - k, m));
export const negativeFactor = refutedOn(FEW_AGENTS, printedLemma3);

export const closedFormAboveOne = refutedOn(FEW_AGENTS, {
  id: "closed-form",
  about: "agents",
  check(instance, { evidence }) {
    const m = instance.agents.length;
    const { k } = instance.certifier;
    const promised = ONE.minus(Fraction.of(m - k, m).power(m)).over(Fraction.of(k));
    const ratio = exactTemplateRatio(instance, "iid");
    if (ratio)
      expectAtLeast(evidence, ratio, promised, () => "E[ALG]/E[OPT] against the closed form");
  },
});

const FIVE_CYCLE: InstanceJson = {
  version: INSTANCE_VERSION,
  system: { type: "matching-matroid", edges: range(5).map((i) => [`v${i}`, `v${(i + 1) % 5}`]) },
};
export const fiveCycle = refutedOn(FIVE_CYCLE, directed, { certifier: "covering-edges", k: 2 });

/** K₂,₃. As a gammoid and as a packing, its larger side is the matroid U(2,3). */
const SOURCES = ["s", "t"];
const TERMINALS = ["a", "b", "c"];
const EDGES = SOURCES.flatMap((source) => TERMINALS.map((end): [string, string] => [source, end]));

/** Refutes "k = μ" by a system with μ = 1 whose least k is 2. */
function needsTwo(findings: StatementEvidence, system: JsonObject, mu: number): void {
  const witness = findings.fixtures.caseOf({ version: INSTANCE_VERSION, system });
  const { exists, tried } = searchOneDirected(witness.instance);
  findings.cases += tried;
  findings.instance = witness.json;
  const forTwo = new StatementEvidence(findings.fixtures);
  for (const law of definition4(() => 2)) forTwo.applyToWitness(law, witness);
  if (mu !== 1 || exists || forTwo.witness) return;
  findings.refute({
    summary: `this ${witness.instance.family} is 1-exchangeable and its least k is 2: each of the ${tried} maximal 1-directed blocking relations on its bases certifies a circuit`,
  });
}

export function oneExchangeableGammoid(findings: StatementEvidence): void {
  const graph = { arcs: EDGES, sources: SOURCES, terminals: TERMINALS };
  needsTwo(findings, { type: "gammoid", ...graph }, gammoidExchangeability(graph));
}

export function oneExchangeablePacking(findings: StatementEvidence): void {
  const graph = { edges: EDGES, terminals: TERMINALS };
  needsTwo(findings, { type: "packing", ...graph }, packingExchangeability(graph));
}
