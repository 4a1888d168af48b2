import type { Instance } from "../domain/families/instance.js";
import { oneOf, type Chance } from "../math/chance.js";
import { perObject } from "../math/lists.js";
import { workMeter } from "../run/work.js";
import { RatioEstimate } from "./estimate.js";
import type { SearchSubject } from "./options.js";
import { Shapes, type Candidate } from "./shapes.js";

/** Each generation brings new shapes, most of them near the lowest so far, and then all race again. */
const GENERATIONS = [0.4, 0.2, 0.2, 0.2];
const SHARE_OF_NEW_SHAPES = 0.6;
/** Successive halving: the trials of each round. All rounds get the same work, so ever fewer go on. */
const TRIALS = [32, 128, 512, 2_048, 8_192];
/** A candidate that cannot have this many trials is too costly to tell anything. */
const LEAST_TRIALS = 6;
const MOST_RUNS_ENUMERATED = 200;
const PARENTS = 4;
const MOST_KEPT = 300;

export interface Screening {
  readonly subject: SearchSubject;
  readonly shapes: Shapes;
  /** Draws a number of agents. */
  readonly agents: () => number;
  readonly chance: Chance;
  readonly seed: string;
  readonly work: number;
  /** Candidates that did well elsewhere. */
  readonly starts: readonly Candidate[];
  readonly accepts?: (instance: Instance) => boolean;
  readonly onEstimate?: (estimate: RatioEstimate) => void;
}

/**
 * Looks for the shapes on which the ratio is lowest against the claim. Gives the lowest few that are
 * exact, and then the lowest few that are simulated.
 */
export function screenShapes(screening: Screening): RatioEstimate[] {
  const { subject, shapes, agents, chance, seed, starts, onEstimate } = screening;
  let field: RatioEstimate[] = [];
  let leaders: RatioEstimate[] = [];
  const add = (candidate: Candidate): void => {
    if (screening.accepts?.(candidate.instance) === false) return;
    // All get the same random streams, so that noise affects them alike.
    const estimate = new RatioEstimate(subject, candidate, seed, MOST_RUNS_ENUMERATED);
    estimate.extend(TRIALS[0]!, screening.work / 10);
    onEstimate?.(estimate);
    if (!estimate.skipped && (estimate.isExact || estimate.trials >= LEAST_TRIALS))
      field.push(estimate);
  };
  starts.forEach(add);
  for (const share of GENERATIONS) {
    const parents = [...starts, ...leaders.map(({ candidate }) => candidate)].flatMap(
      ({ shape }) => shape ?? [],
    );
    const needsRace = leaders.length === 0 || field.some(({ isExact }) => !isExact);
    const allowed = screening.work * share * (needsRace ? SHARE_OF_NEW_SHAPES : 1);
    for (const spent = workMeter(); spent() < allowed;) {
      const isVaried = parents.length > 0 && chance.below(4) < (leaders.length > 0 ? 3 : 1);
      const candidate = isVaried
        ? shapes.varied(oneOf(chance, parents), agents(), chance)
        : shapes.random(agents(), chance);
      if (candidate) add(candidate);
    }
    const exact = lowestOf(
      field.filter(({ isExact }) => isExact),
      PARENTS,
    );
    const simulated = lowestOf(
      field.filter(({ isExact }) => !isExact),
      MOST_KEPT,
    );
    field = [...exact, ...simulated];
    leaders = [...exact, ...race(simulated, screening.work * share * (1 - SHARE_OF_NEW_SHAPES))];
    if (leaders.some(({ isExact, slack }) => isExact && slack < subject.target)) break;
  }
  return leaders;
}

function race(entrants: readonly RatioEstimate[], allWork: number): RatioEstimate[] {
  const roundWork = allWork / (TRIALS.length - 1);
  let field = entrants;
  for (const trials of TRIALS.slice(1)) {
    const spent = workMeter();
    field = lowestOf(field).filter(
      (one) => spent() < roundWork && one.extend(trials, roundWork / 2),
    );
  }
  return entrants.toSorted((a, b) => handicapped(a) - handicapped(b)).slice(0, PARENTS);
}

function lowestOf(field: readonly RatioEstimate[], count = Infinity): RatioEstimate[] {
  return field.toSorted((a, b) => a.slack - b.slack || lengthOf(a) - lengthOf(b)).slice(0, count);
}

/** Of two that are about as low, the cheaper is quicker to settle, and the shorter easier to read. */
function handicapped(estimate: RatioEstimate): number {
  return (
    estimate.cautiousSlack *
    (1 + 0.004 * Math.log2(lengthOf(estimate) * (1 + estimate.spent / (estimate.trials || 1))))
  );
}

const lengthOf = perObject(({ candidate }: RatioEstimate) => JSON.stringify(candidate.json).length);
