import { InputError, quote } from "../input/errors.js";
import { Field } from "../input/field.js";
import { Fraction } from "../math/fraction.js";
import { range } from "../math/lists.js";
import { optimumSampler } from "../samplers/best-assignment.js";
import { optimum, TRIAL_EFFORT } from "../samplers/optimum.js";
import { Weights } from "../samplers/profile.js";
import type { Market, Setting } from "../samplers/setting.js";
import { canonicalCertifier, type Certifier } from "../systems/certifier.js";
import { greedy } from "../systems/system.js";
import { FAMILIES } from "./built-in.js";
import { readerOf, type Member } from "./family.js";
import { readAgents, type Agents } from "./read-agents.js";

export const INSTANCE_VERSION = 1;

/** An instance that is ready to run. */
export interface Instance extends Setting, Agents {
  readonly family: string;
}

/** What the user puts in place of a family's own certifier and claim. */
export interface Overrides {
  readonly k?: number;
  readonly certifier?: string;
}

/** Checks and builds an instance from its JSON value. */
export function buildInstance(json: unknown, overrides: Overrides = {}): Instance {
  const root = new Field(json);
  root.version("instance", INSTANCE_VERSION);
  const { system, agents } = root.fields("$schema", "version", "system", "agents");
  const member = readerOf(FAMILIES)(system);
  const family = system.get("type").text();
  const chosen = chooseCertifier(member, family, overrides.certifier);
  return {
    family,
    system: member.system,
    relaxation: member.relaxation,
    certifier: { ...chosen, k: overrides.k ?? chosen.k },
    sampler: (chosen === member.certifier && member.sampler) || optimumSampler(member.system),
    ...readAgents(agents, member.system.elements),
  };
}

function chooseCertifier(member: Member, family: string, name: string | undefined): Certifier {
  const offered = [member.certifier, ...(member.alternatives ?? [])];
  const chosen =
    name === undefined ? member.certifier : offered.find((certifier) => certifier.name === name);
  if (chosen) return chosen;
  if (name === "canonical") return canonicalCertifier(member.system, rankBound(member));
  const names = new Set([...offered.map((certifier) => certifier.name), "canonical"]);
  throw new InputError(
    `the family ${family} has no certifier ${quote(name!)}; it has ${[...names].join(", ")}`,
  );
}

/** The size of a largest independent set, or a bound on it where that is too hard to find. */
function rankBound(market: Market): number {
  const elements = range(market.system.elements.length);
  if (market.system.isMatroid) return greedy(market.system, elements).length;
  const profile = elements.map((agent) => ({
    agent,
    weights: new Weights([[agent, Fraction.ONE]]),
  }));
  return optimum(market, profile, TRIAL_EFFORT).value.high.toNumber();
}
