import { listedCertifier, type Certifier } from "../../domain/core/certifier.js";
import type { Instance } from "../../domain/families/instance.js";
import { TABLE_VERSION, tableCertifier } from "../../domain/families/table.js";
import { domain, sameElement } from "../../laws/certifier-laws.js";
import { directed } from "../../laws/directed-law.js";
import { applyLaw } from "../../laws/task.js";
import { independent } from "../../laws/independence-law.js";
import type { Law } from "../../laws/law.js";
import type { Verdict } from "../../laws/verdict.js";
import { groupBy, positions, range } from "../../math/lists.js";
import type { Arcs, Problem } from "./problem.js";

/** A table lists the blocks of all pairs, and must stay within the size of an input file. */
const MOST_CERTIFICATES_IN_A_FILE = 3_200;

/** A certifier table in its file form. */
export interface Table {
  readonly version: number;
  readonly k: number;
  readonly certificates: readonly { readonly set: string[]; readonly element: string }[];
  readonly blocks: readonly (readonly number[])[];
}

/** The least k that these arcs between certificates can claim. */
export function measuredK({ certificates }: Problem, arcs: Arcs): number {
  const places = range(certificates.length);
  let most = 1;
  for (const owners of groupBy(places, (i) => certificates[i]!.set).values()) {
    for (const later of owners.length > most ? places : []) {
      most = Math.max(most, owners.filter((earlier) => arcs(earlier, later)).length);
    }
  }
  return most;
}

function tableOf({ system, certificates }: Problem, arcs: Arcs, k: number): Table {
  const name = (element: number): string => system.elements[element]!;
  const places = range(certificates.length);
  return {
    version: TABLE_VERSION,
    k,
    certificates: certificates.map(({ set, element }) => ({
      set: set.map(name),
      element: name(element),
    })),
    blocks: places.map((earlier) => places.filter((later) => arcs(earlier, later))),
  };
}

export function checkLaw(law: Law, instance: Instance): { verdict: Verdict; fault?: string } {
  const task = { law, subject: "synth", build: () => instance, seed: "0", alpha: 0 };
  const evidence = applyLaw(task, instance, "alone");
  return { verdict: evidence.conclude(false).verdict, fault: evidence.witness?.summary };
}

/** Runs the certifier laws on these arcs. Where a file could hold their table, it is that which is read back and checked. */
export function checkArcs(
  instance: Instance,
  problem: Problem,
  arcs: Arcs,
  k: number,
): { k: number; proved: boolean; table?: Table; fault?: string } {
  const { certificates } = problem;
  const fitsFile = certificates.length <= MOST_CERTIFICATES_IN_A_FILE;
  const table = fitsFile ? tableOf(problem, arcs, k) : undefined;
  // Where every element is a loop, there is no certificate for a law to speak of.
  if (certificates.length === 0) return { k, proved: true, table };
  const place = positions(certificates);
  const blocks: Certifier["blocks"] = (a, b) => arcs(place.get(a)!, place.get(b)!);
  const certifier = table
    ? tableCertifier(table, instance.system)
    : listedCertifier(certificates, { name: "found", k, isDirected: true, blocks });
  for (const law of [domain, sameElement, directed, independent]) {
    const { verdict, fault } = checkLaw(law, { ...instance, certifier, directedK: undefined });
    if (verdict !== "proved") return { k, proved: false, fault };
  }
  return { k, proved: true, table };
}
