import { shuffled, type Chance } from "../math/chance.js";
import { tick } from "../math/deadline.js";
import { Fraction } from "../math/fraction.js";
import type { Bid, Profile, Weights } from "../samplers/profile.js";
import type { System } from "../systems/system.js";
import { drawWeights, type Distribution, type Model } from "./agents.js";

/** All that an online algorithm knows before the first arrival. */
export interface Briefing {
  readonly model: Model;
  /** m, the number of arrivals. */
  readonly agents: number;
  readonly chance: Chance;
  /** Each agent's distribution. A secretary algorithm gets none. */
  readonly distributions?: readonly Distribution[];
}

/** Starts a run, and gives the rule that answers each arrival with an element or with nothing. */
export type OnlineAlgorithm = (briefing: Briefing) => (arrival: Bid) => number | undefined;

export interface Run {
  /** The arrivals in order, up to the first infeasible move if there is one. */
  readonly steps: readonly { readonly bid: Bid; readonly element: number | undefined }[];
  readonly weight: Fraction;
  /** The condition that the last step broke: (I) no element twice, or (II) independence. */
  readonly broken?: "I" | "II";
}

/** A fresh sample of an agent's weights, which only a model with distributions can give. */
export function sample({ distributions, chance }: Briefing, agent: number): Weights {
  return drawWeights(distributions![agent]!, chance);
}

/** Shows `profile` to an algorithm one agent at a time, and holds its moves to the oracle. */
export function play(
  system: System,
  algorithm: OnlineAlgorithm,
  {
    model,
    distributions,
    profile,
  }: { model: Model; distributions: readonly Distribution[]; profile: Profile },
  chance: Chance,
): Run {
  const inRandomOrder = model === "secretary" || model === "prophet-secretary";
  const arrivals = inRandomOrder ? shuffled(chance, profile) : profile;
  const known = model === "secretary" ? {} : { distributions };
  const answer = algorithm({ model, agents: profile.length, chance, ...known });
  const steps = arrivals.map((bid) => {
    tick();
    return { bid, element: answer(bid) };
  });
  const served = steps.filter((step) => step.element !== undefined);
  const elements = served.map(({ element }) => element!);
  const weight = Fraction.sum(served.map(({ bid, element }) => bid.weights.of(element!)));
  const faultIn = (set: number[]): Run["broken"] =>
    new Set(set).size < set.length ? "I" : system.isIndependent(set) ? undefined : "II";
  if (!faultIn(elements)) return { steps, weight };

  const last = elements.findIndex((_, i) => faultIn(elements.slice(0, i + 1)));
  const broken = faultIn(elements.slice(0, last + 1));
  return { steps: steps.slice(0, steps.indexOf(served[last]!) + 1), weight, broken };
}
