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

export function tableOf({ system, certificates }: Problem, arcs: Arcs, k: number): Table {
  const name = (element: number): string => system.elements[element]!;
  const places = range(certificates.length);
  return {
    version: TABLE_VERSION,
    k,
    certificates: certificates.map(({ set, element }) => ({
      set: set.map(name),
      element: name(element),
    })),
    blocks: places.map((earlier) => {
      return places.filter((later) => arcs(earlier, later));
    }),
  };
}

export function checkLaw(law: Law, instance: Instance): { verdict: Verdict; fault?: string } {
  const task = { law, subject: "synth", build: () => instance, seed: "0", alpha: 0 };
  const evidence = applyLaw(task, instance, "alone");
  return { verdict: evidence.conclude(false).verdict, fault: evidence.witness?.summary };
}

interface Checked {
  readonly isProved: boolean;
  readonly fault?: string;
}

/** Reads the table back and runs the certifier laws on it, as `verify --certifier` does. */
export function checkTable(instance: Instance, table: Table): Checked {
  // Where every element is a loop, there is no certificate for a law to speak of.
  if (table.certificates.length === 0) return { isProved: true };
  return checkCertifier(instance, tableCertifier(table, instance.system));
}

/** Runs the laws on these arcs, by way of their table where a file could hold it. */
export function checkArcs(
  instance: Instance,
  problem: Problem,
  arcs: Arcs,
  k: number,
): Checked & { readonly table?: Table } {
  const { certificates } = problem;
  if (certificates.length <= MOST_CERTIFICATES_IN_A_FILE) {
    const table = tableOf(problem, arcs, k);
    return { ...checkTable(instance, table), table };
  }
  const place = positions(certificates);
  const blocks: Certifier["blocks"] = (a, b) => arcs(place.get(a)!, place.get(b)!);
  const certifier = listedCertifier(certificates, { name: "found", k, isDirected: true, blocks });
  return checkCertifier(instance, certifier);
}

function checkCertifier(instance: Instance, certifier: Certifier): Checked {
  for (const law of [domain, sameElement, directed, independent]) {
    const { verdict, fault } = checkLaw(law, { ...instance, certifier, directedK: undefined });
    if (verdict !== "proved") return { isProved: false, fault };
  }
  return { isProved: true };
}
