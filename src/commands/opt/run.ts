import {
  meanOverProfiles,
  expectedOptimum,
  solvingCost,
} from "../../domain/core/expected-optimum.js";
import { FULL_BUDGET } from "../../evaluate/exact.js";
import { Simulation } from "../../evaluate/simulation.js";
import { Tally } from "../../evaluate/tally.js";
import type { Instance } from "../../domain/families/instance.js";
import { watched } from "../../run/user-code.js";
import { optimumPremise, oraclePremises } from "../../laws/premises.js";
import type { Premise } from "../../laws/verdict.js";
import { attempt, OutOfTime, secondsLeft, stopwatch, withinSeconds } from "../../run/deadline.js";
import type { Fraction } from "../../math/fraction.js";
import { exactly, isExact, type Interval } from "../../math/interval.js";
import { offerCount } from "../../domain/core/profile.js";
import { showCount } from "../../input/limits.js";
import { profileCount } from "../../domain/core/agents.js";
import { quantity } from "../../report/quantity.js";
import { RESULT_VERSION, type OptResult } from "../result.js";
import {
  FULL_EFFORT,
  MOST_OFFERS_RELAXED,
  optimum,
  type Optimum,
} from "../../domain/core/optimum.js";
import { isPastLp } from "../huge-input.js";
import { loadParts, openWithAgents, type Input } from "../open.js";
import { DEFAULTS, type CommonOptions } from "../../options/common.js";

const SAMPLED_PROFILES = 20_000;
const MANY_OFFERS = 50_000;

/** The offline optimum with its assignment, and the LP's value where the family has one. */
export async function opt(input: Input, options: CommonOptions = {}): Promise<OptResult> {
  const elapsed = stopwatch();
  const { name, instance } = openWithAgents(input, options, await loadParts(options), "opt");
  const time = options.time ?? DEFAULTS.time;
  const solve = profileCount(instance.agents) === 1 ? ofOneProfile : inExpectation;
  let oracle: readonly Premise[] = [];
  let soFar: (() => Found) | undefined;
  const finished = attempt(Infinity, () =>
    watched(time - elapsed(), () => {
      oracle = oraclePremises(instance);
      return solve(instance, options, (read) => (soFar = read));
    }),
  );
  const { premise, ...found } = finished ?? soFar?.() ?? outOfTime();
  const { certifier, agents } = instance;
  return {
    version: RESULT_VERSION,
    command: "opt",
    subject: name,
    k: certifier.k,
    agents: agents.length,
    ...found,
    premises: [...oracle, premise],
    seconds: elapsed(),
  };
}

type Found = Pick<OptResult, "opt" | "lp" | "assignment" | "note"> & { readonly premise: Premise };

function outOfTime(): never {
  throw new OutOfTime("The time budget ran out");
}

function ofOneProfile(
  instance: Instance,
  _: CommonOptions,
  onStart: (soFar: () => Found) => void,
): Found {
  const { relaxation, agents } = instance;
  const profile = agents.map(([only], agent) => ({ agent, weights: only!.weights }));
  // On a huge instance the LP could take all the time, and leave not even the greedy assignment.
  const isHuge = relaxation !== undefined && offerCount(profile) > MANY_OFFERS;
  const greedy = isHuge ? withinSeconds(0, () => optimum(instance, profile)) : undefined;
  if (greedy) onStart(() => described(instance, greedy, undefined, true));
  const lp =
    relaxation && !isPastLp(instance)
      ? attempt(secondsLeft() / 2, () => relaxation.value(profile))
      : undefined;
  const best = optimum(instance, profile, FULL_EFFORT, (soFar) =>
    onStart(() => {
      const later = soFar();
      const isBehind = greedy && later.value.low.compare(greedy.value.low) < 0;
      return described(instance, isBehind ? greedy : later, lp, true);
    }),
  );
  return described(instance, best, lp, secondsLeft() < 0.1);
}

function described(
  instance: Instance,
  { value, assignment }: Optimum,
  lp: Fraction | undefined,
  isOutOfTime: boolean,
): Found {
  const { system, relaxation, agents, agentNames } = instance;
  const hasNoLp = isPastLp(instance);
  const notes = [
    !isExact(value) &&
      "The optimum is not settled: the assignment is the best found, and is worth the low end.",
    hasNoLp && `No LP is solved past ${showCount(MOST_OFFERS_RELAXED)} weights.`,
    !isExact(value) && isOutOfTime && "Raise --time to go on.",
    !isExact(value) &&
      !isOutOfTime &&
      !hasNoLp &&
      "The weights are finer than the MIP solver can tell apart.",
    relaxation && !lp && !hasNoLp && "The LP's exact value needs more --time.",
  ].filter(Boolean);
  return {
    opt: quantity({ ...value, estimate: value.low }),
    lp: lp && quantity(exactly(lp)),
    assignment: assignment.map(({ agent, element }) => ({
      agent: agentNames[agent]!,
      element: system.elements[element]!,
      weight: quantity(exactly(agents[agent]![0]!.weights.of(element))),
    })),
    note: notes.join(" ") || undefined,
    premise: optimumPremise(value),
  };
}

function inExpectation(instance: Instance, options: CommonOptions): Found {
  const { agents, relaxation } = instance;
  const fits = solvingCost(agents) <= FULL_BUDGET.profiles;
  const summed = fits
    ? attempt(secondsLeft() / 2, () => expectedOptimum(instance, agents))
    : undefined;
  const lp =
    summed &&
    relaxation &&
    attempt(Infinity, () =>
      meanOverProfiles(agents, (profile) => exactly(relaxation.value(profile))),
    );
  const how = summed
    ? ""
    : ` It is estimated from samples, with error at most ${options.alpha ?? DEFAULTS.alpha}.`;
  const value = summed ?? sampledOptimum(instance, options);
  return {
    opt: quantity(value),
    premise: optimumPremise(value, !summed),
    lp: lp && quantity(lp),
    assignment: null,
    note: `Some agents are random, so this is an expectation and has no one assignment.${how}`,
  };
}

function sampledOptimum(
  instance: Instance,
  { seed = DEFAULTS.seed, alpha = DEFAULTS.alpha }: CommonOptions,
): Interval {
  const idle = {
    problem: instance,
    model: "prophet",
    distributions: instance.agents,
    algorithm: () => () => undefined,
  } as const;
  const [simulation, tally] = [new Simulation(idle, seed), new Tally()];
  simulation.run(tally, 0, SAMPLED_PROFILES);
  return tally.estimate(simulation.frame(), alpha).opt;
}
