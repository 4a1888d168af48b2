import type { AlgorithmContext, WeightList } from "../../domain/algorithms/api.js";
import type { BuiltInSystems } from "../../domain/families/built-in.js";
import { NotApplicable } from "../../domain/objectives/objective.js";
import { perObject, product } from "../../math/lists.js";
import { work } from "../../run/work.js";
import { optimum } from "../parts.js";
import { parseExact } from "./offers.js";

type Auction = BuiltInSystems["hypergraph"];
type Distributions = NonNullable<AlgorithmContext["distributions"]>;
type ExactWeight = WeightList[number];

/** Amounts are integers in a unit far finer than the instance's numbers, as doubles are too coarse. */
interface Prices {
  /** A bundle's weight less the prices of its items. */
  readonly profitOf: (weight: ExactWeight) => bigint;
  /** Two profits that differ by more than this differ in the same way at the true fixed point. */
  readonly error: bigint;
}

/** A bundle at one weight, with the chance that the optimum awards it. */
interface Sale {
  readonly items: readonly number[];
  readonly worth: bigint;
  readonly chance: bigint;
}

/** The prices depend on the instance alone, so all its runs share them. */
const cachedPrices = perObject((auction: Auction) =>
  perObject((distributions: Distributions) => pricesFor(auction, distributions)),
);

/** The fixed point p_j = Σ E[(w(A) − p(A))₊] over the optimum's bundles A that hold item j. */
export function balancedPrices(auction: Auction, distributions: Distributions): Prices {
  return cachedPrices(auction)(distributions);
}

function pricesFor(auction: Auction, distributions: Distributions): Prices {
  const digits = distributions
    .flat()
    .flatMap((outcome) => [outcome, ...outcome.weights])
    .reduce((most, { exact }) => Math.max(most, exact.length), 0);
  const one = 10n ** BigInt(40 + 4 * digits);
  // A chance is rounded once for each profile and agent, and is then multiplied by a weight.
  const error = 10n ** BigInt(20 + digits);
  const prices = fixedPoint(salesOf(auction, distributions, one), auction.items.length, one);
  return {
    profitOf: ({ element, exact }) => times(one, exact) - costOf(auction.bundles[element]!, prices),
    error,
  };
}

function salesOf(auction: Auction, distributions: Distributions, one: bigint): Sale[] {
  const chances = new Map<ExactWeight, bigint>();
  for (const outcomes of product(distributions)) {
    const chance = outcomes.reduce((soFar, { exact }) => times(soFar, exact), one);
    const { assignment, isOptimal } = optimum(auction, outcomes);
    if (!isOptimal)
      throw new NotApplicable("item-prices needs an optimum that could not be settled");
    for (const { agent, element } of assignment) {
      const weight = outcomes[agent]!.weights.find((own) => own.element === element)!;
      chances.set(weight, (chances.get(weight) ?? 0n) + chance);
    }
  }
  return [...chances].map(([{ element, exact }, chance]) => ({
    items: auction.bundles[element]!,
    worth: times(one, exact),
    chance,
  }));
}

/**
 * Plain iteration can cycle. But the residual is the gradient of a convex function whose curvature
 * lies between 1 and k + 1, so steps of 2/(k + 2) shrink the error by k/(k + 2) each, and the
 * distance to the one fixed point is at most the residual's length.
 */
function fixedPoint(sales: readonly Sale[], items: number, one: bigint): bigint[] {
  const k = BigInt(sales.reduce((most, sale) => Math.max(most, sale.items.length), 1));
  // Each step rounds once for each sale and item, so the residual need not fall below this.
  const noise = 4n * (k + 2n) ** 2n * BigInt(sales.length + items);
  for (let prices = Array.from({ length: items }, () => 0n); ;) {
    work.done += 20 * Number(k) * sales.length;
    const residual = prices.map((price) => -price);
    for (const { items: bundle, worth, chance } of sales) {
      const profit = worth - costOf(bundle, prices);
      const share = profit > 0n ? (profit * chance) / one : 0n;
      for (const item of bundle) residual[item]! += share;
    }
    if (residual.every((gap) => -noise <= gap && gap <= noise)) return prices;
    prices = prices.map((price, item) => price + (2n * residual[item]!) / (k + 2n));
  }
}

function costOf(bundle: readonly number[], prices: readonly bigint[]): bigint {
  return bundle.reduce((sum, item) => sum + prices[item]!, 0n);
}

function times(amount: bigint, exact: string): bigint {
  const [numerator, denominator] = parseExact(exact);
  return (amount * numerator) / denominator;
}
