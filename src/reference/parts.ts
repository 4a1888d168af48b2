import type { Probability } from "../domain/algorithms/api.js";
import type { Certificate } from "../domain/core/certifier.js";
import { countSolve, optimum as solveOptimum } from "../domain/core/optimum.js";
import { offerCount } from "../domain/core/profile.js";
import {
  addGreedily,
  countOracleCall,
  greedy as greedyByOracle,
  type ElementSet,
  type System,
} from "../domain/core/system.js";
import { FAMILIES, type BuiltInSystems } from "../domain/families/built-in.js";
import { memberOf, readerOf } from "../domain/families/family.js";
import { settingOf } from "../domain/families/instance.js";
import { InputError } from "../input/errors.js";
import { Field, type JsonObject } from "../input/field.js";
import { isExact } from "../math/interval.js";
import { ascending } from "../math/lists.js";
import type { CertifierDefinition, Issued } from "../plugins/api.js";
import { deepFreeze, showValue } from "../plugins/values.js";
import { readProfile, type GivenBid } from "./bids.js";

/** A system from its JSON form. Its elements are numbered in the order of their names. */
export function readSystem<Name extends keyof BuiltInSystems>(
  json: JsonObject & { readonly type: Name },
): BuiltInSystems[Name];
export function readSystem(json: JsonObject): System;
export function readSystem(json: JsonObject): System {
  return deepFreeze(readerOf(FAMILIES)(new Field({ system: json }).get("system")).system);
}

/** The family's own certifier for a system, or another by name, such as `canonical`. */
export function certifierOf(system: System, name?: string): CertifierDefinition {
  const { certifier } = settingOf(memberOf(requireSystem(system)), name);
  const requireCertificate = (given: Certificate): Certificate => {
    // Witnesses are kept for each set object, so one that could change is copied.
    const isFinal = !Array.isArray(given?.set) || Object.isFrozen(given.set);
    const certificate = isFinal ? given : { ...given, set: ascending(given.set) };
    if (Array.isArray(certificate?.set) && certifier.contains(certificate)) return certificate;
    throw new InputError(`${showValue(given)} is not a certificate of ${certifier.name}`);
  };
  return {
    k: certifier.k,
    blocks: (earlier, later) =>
      certifier.blocks(requireCertificate(earlier), requireCertificate(later)),
    ...(!certifier.isDirected && { certificates: () => certifier.certificates() }),
  };
}

export interface ReferenceSampler {
  readonly gamma: Probability;
  /** Each agent's certificates, with their exact probabilities. */
  distribution(bids: readonly GivenBid[]): (Issued & { readonly p: string })[];
}

/** The sampler for `certifierOf(system, name)`: Algorithm 4 for a hypergraph, 6 for a matchoid, else 5. */
export function samplerOf(system: System, name?: string): ReferenceSampler {
  const { sampler } = settingOf(memberOf(requireSystem(system)), name);
  return {
    gamma: sampler.gamma.toString(),
    distribution(bids) {
      const profile = readProfile(system, bids);
      countSolve(system, offerCount(profile));
      return [...sampler.lotteries(profile)].flatMap(([agent, lottery]) =>
        lottery.map(({ certificate, p }) => ({
          agent,
          certificate: deepFreeze(certificate),
          p: p.toString(),
        })),
      );
    },
  };
}

export interface BestAssignment {
  /** The assignment's weight. */
  readonly value: number;
  readonly exact: string;
  /** False only on a large auction whose weights are finer than the solver can tell apart. */
  readonly isOptimal: boolean;
  readonly assignment: readonly { readonly agent: number; readonly element: number }[];
}

/** The offline optimum. It is NP-hard for a large auction, and this call has no time limit. */
export function optimum(system: System, bids: readonly GivenBid[]): BestAssignment {
  const { value, assignment } = solveOptimum(
    memberOf(requireSystem(system)),
    readProfile(system, bids),
  );
  return {
    value: value.low.toNumber(),
    exact: value.low.toString(),
    isOptimal: isExact(value),
    assignment: assignment.map(({ agent, element }) => ({ agent, element })),
  };
}

/** Goes through `order`, and keeps each element that is independent of those kept before. */
export function greedy(system: System, order: ElementSet): number[] {
  const { elements, grower } = requireSystem(system);
  const stray = order.findIndex((e) => !Number.isInteger(e) || e < 0 || e >= elements.length);
  if (stray >= 0) throw new InputError(`${showValue(order[stray])} is not an element's number`);
  countOracleCall(system, order.length);
  return grower ? addGreedily(grower(), [...new Set(order)]) : greedyByOracle(system, order);
}

function requireSystem(system: System): System {
  if (Array.isArray(system?.elements) && typeof system.isIndependent === "function") return system;
  throw new InputError(
    `${showValue(system)} is not a system; readSystem makes one from its JSON form`,
  );
}
