import { exchangesOf, greedy, type ElementSet, type System } from "../../domain/core/system.js";
import type { Instance } from "../../domain/families/instance.js";
import { InputError } from "../../input/errors.js";
import { oraclePremises } from "../../laws/premises.js";
import { downwardClosed, exchange } from "../../laws/system-laws.js";
import type { Premise } from "../../laws/verdict.js";
import { ascending, range } from "../../math/lists.js";
import { checkLaw } from "../synth/table.js";
import { evenlySpacedWeights, withWeights } from "./weights.js";

/** The instance with a system that is known to be a matroid, and how that is known. */
export function asMatroid(given: Instance): { matroid: Instance; premises: readonly Premise[] } {
  const { system } = given;
  const instance = withWeights(given, evenlySpacedWeights(range(system.elements.length)));
  if (system.isMatroid) return { matroid: instance, premises: oraclePremises(instance) };
  // A family that promises no matroid may still give one.
  const matroid = { ...instance, system: Object.create(system) as System };
  Object.defineProperty(matroid.system, "isMatroid", { value: true });
  const outcomes = [downwardClosed, exchange].map((law) => checkLaw(law, matroid));
  const fault = outcomes.find((outcome) => outcome.fault)?.fault;
  if (fault) throw new InputError(`guarantee is for matroids, and this is none: ${fault}`);
  if (outcomes.some(({ verdict }) => verdict !== "proved"))
    throw new InputError("guarantee is for matroids, and this system is not known to be one");
  const note = "the axioms hold for every subset";
  return { matroid: instance, premises: [{ id: "matroid", verdict: "proved", note }] };
}

export function membersOf(mask: number): number[] {
  return range(32 - Math.clz32(mask)).filter((element) => mask & (1 << element));
}

/** The rank of every subset of a small matroid, by its bit mask. */
export function rankTable(system: System): Uint8Array {
  const ranks = new Uint8Array(2 ** system.elements.length);
  const bases = new Int32Array(ranks.length);
  for (let mask = 1; mask < ranks.length; mask++) {
    const last = 1 << (31 - Math.clz32(mask));
    const grows = system.isIndependent(membersOf(bases[mask - last]! | last));
    bases[mask] = bases[mask - last]! | (grows ? last : 0);
    ranks[mask] = ranks[mask - last]! + Number(grows);
  }
  return ranks;
}

/** The connected parts, without the loops. One basis's fundamental circuits link each part. */
export function connectedParts(system: System): ElementSet[] {
  const elements = range(system.elements.length);
  const basis = greedy(system, elements);
  const circuitOf = exchangesOf(system)(basis);
  const parts = new Set(basis.map((element) => [element]));
  for (const element of elements.filter((own) => !basis.includes(own))) {
    const circuit = new Set(circuitOf(element));
    const linked = [...parts].filter((part) => part.some((member) => circuit.has(member)));
    for (const part of linked) parts.delete(part);
    if (linked.length > 0) parts.add([...linked.flat(), element]);
  }
  return [...parts].map(ascending).sort((a, b) => a[0]! - b[0]!);
}
