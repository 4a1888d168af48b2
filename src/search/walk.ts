import type { InstanceJson } from "../laws/shrink.js";
import { oneOf, seededChance, type Chance } from "../math/chance.js";
import { attempt, checkDeadline } from "../math/deadline.js";
import { range } from "../math/lists.js";
import { fromInstance, toJson, type Candidate, type Kind } from "./candidate.js";
import { Landscape, type Quarry } from "./landscape.js";
import { AgentMoves } from "./vary-agents.js";
import { varySystem } from "./vary-system.js";

export interface Found {
  readonly instance: InstanceJson;
  /** Its ratio as the search sees it. What is reported is measured again. */
  readonly score: number;
}

/** One stretch of one walk. It depends on nothing else, so any thread can run it. */
export interface Leg {
  readonly seed: string;
  /** Absent for a random start. */
  readonly from?: InstanceJson;
  readonly steps: number;
  /** It ends early below this score. */
  readonly target: number;
}

export interface LegResult {
  /** Absent where the deadline came before the first evaluation. */
  readonly best?: Found;
  readonly evaluations: number;
  /** The candidates that had no ratio, or were too large to evaluate. */
  readonly skipped: number;
}

/** The most profiles that random agents may multiply to, though two outcomes are always allowed. */
const MOST_PROFILES = 300;
const MOST_OUTCOMES = 5;
const MOST_KINDS_AT_START = 6;
/** A step that is worse by this share of the ratio is taken about one time in three. */
const TEMPERATURE = 0.001;

/** Simulated annealing on the ratio. Many changes leave it equal, and the walk drifts through them. */
export function walk(quarry: Quarry, { seed, from, steps, target }: Leg): LegResult {
  const chance = seededChance(seed, "walk");
  const given = from && quarry.build(from);
  const landscape = new Landscape(
    quarry,
    given && Math.max(8, quarry.k + 4, given.system.elements.length),
  );
  let current =
    from && given ? fromInstance(from.system, given, quarry.model) : randomStart(landscape, chance);
  let best: { candidate: Candidate; score: number } | undefined;
  // Further outcomes multiply the cost of every step, so only some legs may add them past the second.
  const mayGrow = chance.below(3) === 0 || quarry.m <= 3;
  let [evaluations, skipped] = [0, 0];
  attempt(Infinity, () => {
    let score = Infinity;
    while (evaluations < steps && !(best && best.score < target)) {
      checkDeadline();
      let next = current;
      for (let moves = best ? oneOf(chance, [1, 1, 1, 2, 2, 3]) : 0; moves > 0; moves--)
        next = neighbour(next, landscape, chance, mayGrow);
      const nextScore = landscape.score(next, seed);
      evaluations++;
      if (nextScore === Infinity) skipped++;
      const allowance =
        -Math.log((1 + chance.below(1e6)) / 1e6) * TEMPERATURE * (1 - evaluations / steps);
      if (nextScore <= score * (1 + allowance)) [current, score] = [next, nextScore];
      if (!best || nextScore <= best.score) best = { candidate: next, score: nextScore };
    }
  });
  return {
    best: best && {
      instance: toJson(best.candidate, landscape.elementsOf(best.candidate.system)!),
      score: best.score,
    },
    evaluations: evaluations - skipped,
    skipped,
  };
}

function randomStart(landscape: Landscape, chance: Chance): Candidate {
  const { model, m } = landscape.quarry;
  const system = landscape.randomSystem(chance);
  const moves = new AgentMoves(landscape.elementsOf(system)!, chance);
  const kinds = range(model === "iid" ? 1 : Math.min(m, MOST_KINDS_AT_START)).map(() =>
    moves.randomKind(model === "iid" ? 2 : 1),
  );
  return { system, agents: range(m).map((agent) => kinds[Math.min(agent, kinds.length - 1)]!) };
}

function neighbour(
  candidate: Candidate,
  landscape: Landscape,
  chance: Chance,
  pastTwo: boolean,
): Candidate {
  const { model, m } = landscape.quarry;
  const { system, agents } = candidate;
  const [agent, other] = [chance.below(m), chance.below(m)];
  const kind = agents[agent]!;
  // In iid all agents are one kind. Elsewhere a change goes to one agent, or to all of its kind.
  const isShared = model === "iid" || chance.below(2) === 0;
  const replacing = (changed: Kind): Kind[] =>
    agents.map((own, i) => (i === agent || (isShared && own === kind) ? changed : own));
  const isAffordable = (kinds: readonly Kind[]): boolean =>
    kinds.reduce((count, { length }) => count * length, 1) <=
    (model === "iid" ? Math.max(MOST_PROFILES, 2 ** m) : MOST_PROFILES / 2 ** Math.min(m, 6) + 1);
  const move = chance.below(10);

  if (move < 2) {
    const changed = neighbourSystem(candidate, landscape, chance);
    const elements = landscape.elementsOf(changed)!;
    const added = elements.find((name) => !landscape.elementsOf(system)!.includes(name));
    return {
      system: changed,
      agents:
        added === undefined
          ? agents
          : replacing(new AgentMoves(elements, chance).offer(kind, added)),
    };
  }
  if (move === 2 && model !== "iid") {
    const copied = agents.with(other, kind);
    const changed =
      model === "prophet" && chance.below(2) === 0 ? copied.with(agent, agents[other]!) : copied;
    if (isAffordable(changed)) return { system, agents: changed };
  }
  // A secretary knows nothing of distributions, so some single outcome is always as bad as a mixture.
  const mayGrow =
    model !== "secretary" &&
    kind.length < (pastTwo ? MOST_OUTCOMES : 2) &&
    isAffordable(replacing([...kind, kind[0]!]));
  return {
    system,
    agents: replacing(new AgentMoves(landscape.elementsOf(system)!, chance).vary(kind, mayGrow)),
  };
}

/** An edit could leave a user's family without its reader noticing, so there only its generator is used. */
function neighbourSystem(
  { system }: Candidate,
  landscape: Landscape,
  chance: Chance,
): Candidate["system"] {
  if (landscape.quarry.family.isForeign || chance.below(20) === 0)
    return landscape.randomSystem(chance);
  for (let tries = 0; tries < 10; tries++) {
    const changed = varySystem(system, chance);
    if (landscape.elementsOf(changed)) return changed;
  }
  return system;
}
