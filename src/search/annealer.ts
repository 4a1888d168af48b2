import { FlatAgents, type Capacity } from "../domain/doubles/flat-agents.js";
import type { InstanceJson } from "../domain/families/instance.js";
import type { GroundSet } from "./ground-set.js";
import { extrapolate, moveNumbers, scaleGroup } from "./number-moves.js";
import type { SearchContext } from "./options.js";
import type { Scorer } from "./scorer.js";
import { BidMoves } from "./bid-moves.js";
import { writeInstance } from "./write.js";

/** A step costs this much beside its evaluation. */
const STEP_COST = 150;
const SHARE_OF_SHAPE_MOVES = 0.3;
const SHARE_OF_EXTRAPOLATIONS = 0.1;
/** The finest step of a number, over the temperature. */
const FINEST_STEP = 20;
/** Doubling an evaluation's cost must gain about this many temperatures, or moves would only grow. */
const PRICE_OF_COST = 1;
/** In units of E[OPT], so that no double overflows. */
const WEIGHTS = { least: 1e-9, most: 1e12 };

/** Simulated annealing on one ground. A step allocates nothing, unless its scorer does. */
export class Annealer {
  readonly best: FlatAgents;
  /** Infinity until a candidate gets a ratio. */
  bestRatio = Infinity;
  /** What the weights of `best` are written in. */
  #bestUnit = 1;
  /** The candidate. Between steps it equals `#current`. */
  readonly trial: FlatAgents;
  readonly moves: BidMoves;
  readonly #current: FlatAgents;
  /** Where the walk stood a while ago, in its present shape. */
  readonly #earlier: FlatAgents;
  readonly #scorer: Scorer;
  #ratio = Infinity;
  #cost = 0;
  /** Whether the scorer is prepared for another shape than the current one. */
  #isStale = true;

  constructor(
    private readonly context: SearchContext,
    readonly ground: GroundSet,
    capacity: Capacity,
    scorer: Scorer,
  ) {
    const { options, random } = context;
    this.best = new FlatAgents(capacity);
    this.trial = new FlatAgents(capacity);
    this.#current = new FlatAgents(capacity);
    this.#earlier = new FlatAgents(capacity);
    this.moves = new BidMoves(this.trial, options, ground, random);
    this.#scorer = scorer;
  }

  get bestInstance(): InstanceJson {
    return writeInstance(this.best, this.ground, this.context.options.restrictions, this.#bestUnit);
  }

  /** Starts from `trial`, however bad it is. False where it has no ratio. */
  begin(): boolean {
    const ratio = this.#prepare() ? this.#scorer.ratio(this.trial) : Infinity;
    if (ratio === Infinity) return false;
    this.#accept(ratio, true);
    return true;
  }

  /** Tries one candidate, and gives the work that it took. */
  step(temperature: number): number {
    const { random } = this.context;
    const scorer = this.#scorer;
    const choice = random.unit();
    const isReshaped = choice < SHARE_OF_SHAPE_MOVES;
    if (isReshaped) {
      if (!this.#reshape()) {
        this.trial.copy(this.#current);
        return STEP_COST;
      }
    } else {
      if (this.#isStale) scorer.prepare(this.trial);
      this.#isStale = false;
      if (choice > 1 - SHARE_OF_EXTRAPOLATIONS) this.#extrapolate();
      else moveNumbers(this.trial, random, Math.min(0.3, FINEST_STEP * temperature));
    }
    const ratio = scorer.ratio(this.trial);
    const growth = isReshaped ? (scorer.cost + STEP_COST) / (this.#cost + STEP_COST) : 1;
    const allowance = -Math.log(random.unit()) - PRICE_OF_COST * Math.log2(growth);
    if (ratio <= this.#ratio * (1 + temperature * allowance)) this.#accept(ratio, isReshaped);
    else this.trial.copy(this.#current);
    return STEP_COST + scorer.cost;
  }

  #reshape(): boolean {
    do if (!this.moves.change()) return false;
    while (this.context.random.flip(0.3));
    return this.#prepare();
  }

  #extrapolate(): void {
    const { random } = this.context;
    extrapolate(this.trial, this.#earlier, random.between(0.05, 2));
    if (random.flip(0.03)) this.#earlier.copy(this.#current);
  }

  #prepare(): boolean {
    this.#isStale = true;
    return this.#scorer.prepare(this.trial);
  }

  #accept(ratio: number, isReshaped: boolean): void {
    const { trial } = this;
    const { optimum, cost, isScaleFree } = this.#scorer;
    if (ratio < this.bestRatio) {
      this.best.copy(trial);
      this.bestRatio = ratio;
      this.#bestUnit = isScaleFree ? optimum : 1;
    }
    const isOffScale = isScaleFree && (optimum > 1e3 || optimum < 1e-3);
    for (let group = 0; isOffScale && group < trial.groups; group++)
      scaleGroup(trial, group, 1 / optimum);
    this.moves.scale = isOffScale ? 1 : optimum;
    boundWeights(trial, this.moves.scale);
    this.#current.copy(trial);
    if (isReshaped || isOffScale) this.#earlier.copy(trial);
    this.#ratio = ratio;
    this.#cost = cost;
    this.#isStale = false;
  }
}

function boundWeights(agents: FlatAgents, scale: number): void {
  const { weight } = agents;
  for (let group = 0; group < agents.groups; group++) {
    const first = group * agents.mostOutcomes;
    for (let outcome = first; outcome < first + agents.outcomes[group]!; outcome++) {
      const firstBid = outcome * agents.mostBids;
      for (let bid = firstBid; bid < firstBid + agents.bids[outcome]!; bid++)
        weight[bid] = Math.min(WEIGHTS.most * scale, Math.max(WEIGHTS.least * scale, weight[bid]!));
    }
  }
}
