import { between, oneOf, shuffled, someOf, type Chance } from "../../math/chance.js";
import { largest, range, total } from "../../math/lists.js";
import { someSize } from "./hard-systems.js";

// Each function here draws one aspect of m agents, who are listed from the one who matters most.

/** The value of each agent. */
export function hardValues(chance: Chance, m: number): number[] {
  const slope = oneOf(chance, [1.05, 1.2, 1.5, 2, 3, 10, m]);
  const power = oneOf(chance, [0.5, 1, 1, 2]);
  const narrow: ((i: number) => number)[] = [
    () => 1,
    (i) => m - i,
    (i) => m - i,
    (i) => 1_000 + m - i,
    (i) => 1_000 + i,
    () => between(chance, 1, 100),
  ];
  const wide: ((i: number) => number)[] = [
    (i) => Math.min(slope, 1e18 ** (1 / m)) ** (m - 1 - i),
    (i) => (m / (i + 1)) ** power,
    () => between(chance, 1, 3),
  ];
  if (chance.below(3) === 0) return range(m).map(oneOf(chance, [...narrow, ...wide, ...wide]));
  // A rule that only compares weights is at its worst where a few are alike and the rest are dust.
  const crowd = range(m).map(oneOf(chance, narrow));
  const top = oneOf(chance, [1, 1, 1, 2, someSize(chance, m), someSize(chance, m)]);
  const dwarfs = 10 ** Math.ceil(Math.log10(100 * m));
  const height = oneOf(chance, [
    dwarfs,
    dwarfs,
    dwarfs,
    dwarfs,
    m,
    oneOf(chance, [1.01, 1.1, 1.5, 2, 3, 5, 10]),
  ]);
  const step = oneOf(chance, [0, 0.001]);
  return crowd.map((value, i) =>
    i < top ? height * largest(crowd, 1) * (1 + step * (top - 1 - i)) : value,
  );
}

/** The chances with which an agent's value is multiplied by each factor. What they leave of 1 is no bid. */
export type Gamble = readonly (readonly [p: number, factor: number])[];

const SURE: Gamble = [[1, 1]];

function someGamble(chance: Chance, m: number): Gamble {
  const odds = Math.max(
    2,
    oneOf(chance, [2, 3, 10, 100, 1_000, m, m, 2 * m, m / 2, m / 5, 10 * m]),
  );
  const gain = oneOf(chance, [1, 1, 1.1, 2, odds, odds, odds, odds * odds, odds / m]);
  const otherwise = oneOf(chance, [1, 1, 0.9, 0.5, 0.01]);
  const levels = range(oneOf(chance, [2, 3, 5, 10]));
  const rise = oneOf(chance, [1.01, 2, 2, 4, 10]);
  const decay = oneOf(chance, [1, Math.min(rise, 4), Math.min(rise, 4), 2]);
  const whole = total(levels.map((level) => decay ** -level));
  return oneOf<Gamble>(chance, [
    [[1 / odds, gain]],
    [[1 / odds, gain]],
    [
      [1 / odds, gain],
      [1 - 1 / odds, otherwise],
    ],
    levels.map((level) => [decay ** -level / whole, rise ** level]),
    levels.map((level) => [1 / levels.length, level + 1]),
  ]);
}

/** What each agent leaves to chance: the first few in one way, such as a long shot, and the others in another. */
export function hardGambles(chance: Chance, m: number): Gamble[] {
  const few = oneOf(chance, [0, 1, 1, 1, 2, someSize(chance, m)]);
  const first = chance.below(4) === 0 ? SURE : someGamble(chance, m);
  const others = few > 0 && chance.below(3) > 0 ? SURE : someGamble(chance, m);
  // In a chain, each long shot is longer than the next, and all have about one mean.
  const odds =
    few > 1 && chance.below(2) === 0 && Math.min(oneOf(chance, [2, 10]), 1e6 ** (1 / few));
  return range(m).map((i) => {
    if (i >= few) return others;
    return odds ? [[odds ** (i - few), odds ** (few - i)]] : first;
  });
}

/** Some of n elements for each agent, each with the factor of its value. Element 0 is the contested one. */
export function hardWants(
  chance: Chance,
  m: number,
  n: number,
  isSingleMinded: boolean,
): (readonly [element: number, factor: number])[][] {
  const rival = (i: number): number => (i === 0 || n === 1 ? 0 : 1 + ((i - 1) % (n - 1)));
  const single = [(i: number) => [i % n], (i: number) => [rival(i)]];
  const several = [
    () => range(n),
    (i: number) => (i === 0 ? [0] : range(n)),
    (i: number) => range(Math.ceil(((i + 1) * n) / m)),
    (i: number) => range(Math.ceil(((m - i) * n) / m)),
    (i: number) => [0, rival(i)],
    (i: number) => (2 * i < m ? [i % n] : [(i - Math.ceil(m / 2)) % n, i % n]),
    () => someOf(chance, range(n), 3),
  ];
  const wanted = oneOf(chance, isSingleMinded || chance.below(3) > 0 ? single : several);
  const tilt = oneOf(chance, [1, 0.999, 0.999, 1.001, 0.5]);
  return range(m).map((i) =>
    [...new Set(wanted(i))].map((element, place) => [element, tilt ** Math.min(place, 40)]),
  );
}

/** The order in which the agents are listed. */
export function hardOrder(chance: Chance, m: number): number[] {
  const falling = range(m);
  const few = oneOf(chance, [1, 1, someSize(chance, m)]);
  return oneOf(chance, [
    falling,
    falling.toReversed(),
    falling.toReversed(),
    [...falling.slice(few), ...falling.slice(0, few)],
    shuffled(chance, falling),
  ]);
}
