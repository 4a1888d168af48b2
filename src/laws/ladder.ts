import { MOST_ELEMENTS } from "../domain/generators/pieces.js";

/** The size that a generator is asked for. */
export interface Rung {
  readonly elements: number;
  readonly agents: number;
}

export const SMALL: Rung = { elements: MOST_ELEMENTS, agents: 5 };

/** The steps are short, so that a fault is met at about the least size that shows it. */
export const LADDER: readonly Rung[] = [
  { elements: 8, agents: 6 },
  { elements: 12, agents: 8 },
  { elements: 16, agents: 11 },
  { elements: 24, agents: 14 },
  { elements: 36, agents: 19 },
  { elements: 50, agents: 25 },
  { elements: 70, agents: 32 },
  { elements: 100, agents: 40 },
];
