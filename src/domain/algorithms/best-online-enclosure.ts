import { Fraction } from "../../math/fraction.js";
import type { Interval } from "../../math/interval.js";
import { ascending, positions, total } from "../../math/lists.js";
import { TooLarge } from "../../run/too-large.js";
import type { System } from "../core/system.js";
import {
  capacityOf,
  FlatAgents,
  isRandomOrder,
  topWeight,
  type Group,
} from "../doubles/flat-agents.js";
import {
  OnlineInListedOrder,
  OnlineInRandomOrder,
  countWaitingStates,
} from "../doubles/online-value.js";
import { Reachable, type MeanInDoubles } from "../doubles/reachable.js";
import { stateTable } from "../doubles/state-table.js";
import type { Model } from "../models/all.js";

/** What a state in doubles costs in memory and in steps, against one in fractions. */
const CHEAPER = { memory: 8, steps: 300 };
const UNIT_ROUNDOFF = Fraction.of(1n, 2n ** 53n);
/** More than all underflows together can lose, at under 2^-1074 each. */
const UNDERFLOW = Fraction.of(1n, 2n ** 1000n);
/** In units of the largest weight. A smaller value could drown in the underflows. */
const LEAST_VALUE = 1e-250;

export function onlineValueInDoubles(model: Model): MeanInDoubles {
  return isRandomOrder(model) ? new OnlineInRandomOrder() : new OnlineInListedOrder();
}

/**
 * The best online value between two proven bounds. The induction only adds, multiplies and takes
 * maxima of numbers that are not negative, so after n roundings on any path its relative error is
 * at most nu/(1 − nu), with u = 2^-53.
 */
export function bestOnlineEnclosure(
  system: System,
  model: Model,
  groups: readonly Group[],
  mostStates: number,
): Interval {
  const capacity = capacityOf(groups);
  if (capacity.groups * capacity.outcomes * capacity.bids > mostStates) throw new TooLarge();
  const outcomes = groups.flatMap(({ distribution }) => distribution);
  const wanted = ascending(new Set(outcomes.flatMap(({ weights }) => weights.elements)));
  const numberOf = positions(wanted);
  const unit = topWeight(groups);
  const agents = new FlatAgents(capacity).load(groups, (element) => numberOf.get(element)!, unit);
  const codes = isRandomOrder(model) ? countWaitingStates(agents) : 2;
  if (codes > CHEAPER.memory * mostStates) throw new TooLarge();
  const reachable = new Reachable(stateTable(system, wanted, mostStates), groups.length);
  reachable.explore(agents);
  const online = onlineValueInDoubles(model);
  if (codes * reachable.size > CHEAPER.memory * mostStates) throw new TooLarge();
  if (online.cost(agents, reachable) > CHEAPER.steps * mostStates) throw new TooLarge();
  const computed = online.of(agents, reachable);
  if (computed < LEAST_VALUE && reachable.rank > 0) throw new TooLarge();

  // An arrival rounds a weight, a probability and a chance, a sum and two products, and sums over
  // its outcomes and, in a random order, over the groups.
  const perArrival = 6 + capacity.outcomes + (isRandomOrder(model) ? groups.length : 0);
  const roundings = total(groups.map(({ count }) => count)) * perArrival;
  const value = Fraction.ofDouble(computed);
  const relative = UNIT_ROUNDOFF.times(Fraction.of(2 * roundings));
  const error = computed === 0 ? Fraction.ZERO : value.times(relative).plus(UNDERFLOW);
  return { low: value.minus(error).times(unit), high: value.plus(error).times(unit) };
}
