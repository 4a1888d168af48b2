import type { Distribution } from "../domain/core/agents.js";
import { capacityOf, FlatAgents, groupsIn, topWeight } from "../domain/doubles/flat-agents.js";
import { rankOf, withAgentsOf, type Instance } from "../domain/families/instance.js";
import { Fraction } from "../math/fraction.js";
import { largest, perObject } from "../math/lists.js";
import { workMeter } from "../run/work.js";
import { Annealer } from "./annealer.js";
import { CoverageCounter } from "./coverage.js";
import { RatioEstimate } from "./estimate.js";
import { systemGround, type GroundSet } from "./ground-set.js";
import type { SearchContext } from "./options.js";
import { whyInstanceOutside } from "./restrictions.js";
import type { Scorer } from "./scorer.js";
import type { Candidate } from "./shapes.js";
import { capacityFor, isWalkable } from "./starts.js";
import { writeInstance } from "./write.js";

/** Each candidate gets the same random streams, and this many trials or runs. */
const TRIALS = 200;
const MOST_RUNS_ENUMERATED = 800;

/** For any algorithm: it is played on the instance as that would be written. */
class PlayedScorer implements Scorer {
  readonly isScaleFree = false;
  cost = 0;
  optimum = 1;

  constructor(
    private readonly context: SearchContext,
    private readonly ground: GroundSet,
    private readonly built: Instance,
    private readonly seed: string,
    private readonly mostWork: number,
  ) {}

  prepare(): boolean {
    return true;
  }

  ratio(agents: FlatAgents): number {
    const { options, coverage } = this.context;
    const spent = workMeter();
    const json = writeInstance(agents, this.ground, options.restrictions, 1);
    const instance = withAgentsOf(json, this.built);
    // The moves keep to most of a setting, but only the setting itself can vouch for that.
    if (whyInstanceOutside(options, instance)) return Infinity;
    const estimate = new RatioEstimate(
      options,
      { json, instance },
      this.seed,
      MOST_RUNS_ENUMERATED,
    );
    countEstimate(coverage, estimate.extend(TRIALS, this.mostWork));
    this.cost = spent();
    // The moves keep the weights near this, and must not drift out of the range of doubles.
    this.optimum = Math.min(1e18, Math.max(1e-12, estimate.optimum));
    return estimate.skipped || (!estimate.isExact && estimate.trials < TRIALS)
      ? Infinity
      : estimate.ratio;
  }
}

/** An annealer that stands at a candidate. Undefined where it cannot move from there, or one step would pass `mostWork`. */
export function playedAnnealer(
  context: SearchContext,
  { json, instance }: Candidate,
  seed: string,
  mostWork: number,
): Annealer | undefined {
  const { options } = context;
  const groups = groupsIn(options.model, instance.agents);
  if (!isWalkable(options, groups)) return undefined;
  const given = capacityOf(groups);
  const usual = capacityFor(options, given);
  const capacity = options.isCertain ? { ...usual, outcomes: given.outcomes } : usual;
  const ground = systemGround(json.system, instance);
  const scorer = new PlayedScorer(context, ground, instance, seed, mostWork);
  const annealer = new Annealer(context, ground, capacity, scorer);
  const top = topWeight(groups);
  annealer.trial.load(
    groups,
    (element) => element,
    Math.abs(Math.log10(top.toNumber())) < 100 ? Fraction.ONE : top,
  );
  return annealer.begin() ? annealer : undefined;
}

export function countEstimate(
  coverage: CoverageCounter,
  { candidate, skipped, ratio, isExact }: RatioEstimate,
): void {
  if (skipped) {
    coverage.skipped[skipped]++;
    return;
  }
  const { instance } = candidate;
  // Two outcomes with the same weights are one.
  const outcomes = instance.agents.map(
    perObject((own: Distribution) => new Set(own.map(({ weights }) => weights.key)).size),
  );
  coverage.addSystem(instance.system.elements.length, rankOf(instance));
  coverage.addAgents(largest(outcomes, 0), outcomes.filter((count) => count > 1).length);
  coverage.addRatio(ratio, isExact);
}
