import { oneOf, type Chance } from "../../math/chance.js";

/** One weight of one agent. */
export interface NamedOffer {
  readonly agent: number;
  readonly element: string;
  readonly weight: number;
}

const MOST_AGENTS = 14;

/** Samplers do worst where a choice wins by a hair, so most new weights lie next to an old one. */
const FACTORS = [1, 1, 0.999, 0.999, 0.999, 1.001, 1.001, 0.9, 1.1, 0.5, 2, 0.1, 10];

/** The offers with one added, removed or changed. */
export function varyOffers(
  offers: readonly NamedOffer[],
  elements: readonly string[],
  chance: Chance,
): NamedOffer[] {
  const element = oneOf(chance, elements);
  if (offers.length === 0) return [{ agent: 0, element, weight: 1 }];
  const at = chance.below(offers.length);
  const offer = offers[at]!;
  const weight = Number((oneOf(chance, offers).weight * oneOf(chance, FACTORS)).toPrecision(8));
  const newcomer = chance.below(MOST_AGENTS);
  const moves = [
    () => [...offers, { agent: newcomer, element, weight }],
    () => [...offers, { agent: newcomer, element, weight }],
    () => [...offers, { agent: offer.agent, element, weight }],
    () => offers.toSpliced(at, 1),
    () => offers.filter(({ agent }) => agent !== offer.agent),
    () => offers.with(at, { ...offer, weight }),
    () => offers.with(at, { ...offer, weight }),
    () => offers.with(at, { ...offer, element }),
  ];
  return oneOf(chance, moves)();
}
