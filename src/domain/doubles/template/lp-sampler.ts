import { bitMask } from "../../../math/lists.js";
import { withRoomFor } from "../../../math/typed-arrays.js";
import type { FlatAgents } from "../flat-agents.js";
import { ABSENT, type FlatProfile, type Proposals, type SamplerInDoubles } from "./proposals.js";

/** A bundle is a bit mask of its items. */
export const MOST_ITEMS_MASKED = 31;
/** A gain below this share of the largest weight is rounding. */
const TIE = 1e-14;
const LEAST_ENTRY = 1e-9;
const MOST_PIVOTS = 100;

/** Algorithm 4 on a small dense tableau, and the certifier of Example 1. A certificate is its element. */
export class LpInDoubles implements SamplerInDoubles {
  readonly #masks: Int32Array;
  /** A column for each nonbasic variable and one for the limits, and below the rows one for the gains. */
  #tableau = new Float64Array(0);
  #rows = 0;
  #columns = 0;
  /** By offer. */
  #bid = new Int32Array(0);
  #agent = new Int32Array(0);
  /** The offer that each column and then each row stands for, or −1 for a slack. */
  #offer = new Int32Array(0);

  /** Without `fixedK`, the system holds only the bundles that are bid on. */
  constructor(
    private readonly bundles: readonly (readonly number[])[],
    private readonly fixedK?: number,
  ) {
    this.#masks = Int32Array.from(bundles, bitMask);
  }

  k(agents: FlatAgents): number {
    let k = 1;
    for (let group = 0; group < agents.groups; group++) {
      const first = group * agents.mostOutcomes;
      for (let outcome = first; outcome < first + agents.outcomes[group]!; outcome++)
        for (let i = 0; i < agents.bids[outcome]!; i++)
          k = Math.max(k, this.bundles[agents.element[outcome * agents.mostBids + i]!]!.length);
    }
    return this.fixedK ?? k;
  }

  cost(m: number): number {
    return 20 * m * m;
  }

  blocks(earlier: number, later: number): boolean {
    return (this.#masks[earlier]! & this.#masks[later]!) !== 0;
  }

  propose(agents: FlatAgents, _: unknown, profile: FlatProfile, into: Proposals): boolean {
    const contested = this.#listOffers(agents, profile);
    const top = this.#fill(agents, profile.length, contested);
    if (!this.#solve(TIE * top)) return false;
    const columns = this.#columns;
    for (let row = 0; row < this.#rows; row++) {
      const offer = this.#offer[columns + row]!;
      const x = this.#tableau[row * (columns + 1) + columns]!;
      if (offer < 0 || x < LEAST_ENTRY) continue;
      const bid = this.#bid[offer]!;
      into.add(this.#agent[offer]!, agents.element[bid]!, x, agents.weight[bid]!);
    }
    return true;
  }

  /** Gives the items that two offers share. The others need no row. */
  #listOffers(agents: FlatAgents, { length, outcomes }: FlatProfile): number {
    this.#bid = withRoomFor(length * agents.mostBids, this.#bid);
    this.#agent = withRoomFor(length * agents.mostBids, this.#agent);
    let offers = 0;
    let wanted = 0;
    let contested = 0;
    for (let agent = 0; agent < length; agent++) {
      const outcome = outcomes[agent]!;
      for (let i = 0; outcome !== ABSENT && i < agents.bids[outcome]!; i++) {
        const bid = outcome * agents.mostBids + i;
        const mask = this.#masks[agents.element[bid]!]!;
        contested |= wanted & mask;
        wanted |= mask;
        this.#bid[offers] = bid;
        this.#agent[offers++] = agent;
      }
    }
    this.#columns = offers;
    return contested;
  }

  /** Writes a row for each agent and each contested item, and gives the largest weight. */
  #fill(agents: FlatAgents, m: number, contested: number): number {
    const columns = this.#columns;
    const width = columns + 1;
    let rows = m;
    for (let items = contested; items !== 0; items &= items - 1) rows++;
    this.#rows = rows;
    this.#tableau = withRoomFor((rows + 1) * width, this.#tableau);
    const tableau = this.#tableau;
    this.#offer = withRoomFor(columns + rows, this.#offer);
    let top = 0;
    for (let offer = 0; offer < columns; offer++) {
      const bid = this.#bid[offer]!;
      const mask = this.#masks[agents.element[bid]!]!;
      for (let row = 0; row < m; row++)
        tableau[row * width + offer] = +(row === this.#agent[offer]);
      for (let row = m, items = contested; row < rows; row++, items &= items - 1)
        tableau[row * width + offer] = +((mask & items & -items) !== 0);
      tableau[rows * width + offer] = agents.weight[bid]!;
      top = Math.max(top, agents.weight[bid]!);
      this.#offer[offer] = offer;
    }
    for (let row = 0; row < rows; row++) {
      tableau[row * width + columns] = 1;
      this.#offer[columns + row] = -1;
    }
    tableau[rows * width + columns] = 0;
    return top;
  }

  #solve(tie: number): boolean {
    const tableau = this.#tableau;
    const columns = this.#columns;
    const gains = this.#rows * (columns + 1);
    for (let pivots = 0; pivots < MOST_PIVOTS; pivots++) {
      let column = 0;
      for (let j = 1; j < columns; j++)
        if (tableau[gains + j]! > tableau[gains + column]!) column = j;
      if (columns === 0 || tableau[gains + column]! <= tie) return true;
      let leaving = -1;
      for (let row = 0, step = Infinity; row < this.#rows; row++) {
        const entry = tableau[row * (columns + 1) + column]!;
        const limit = tableau[row * (columns + 1) + columns]!;
        if (entry < LEAST_ENTRY || limit >= step * entry) continue;
        step = limit / entry;
        leaving = row;
      }
      if (leaving < 0) return false;
      this.#pivot(leaving, column);
    }
    return false;
  }

  #pivot(row: number, column: number): void {
    const tableau = this.#tableau;
    const width = this.#columns + 1;
    const own = row * width;
    const scale = 1 / tableau[own + column]!;
    tableau[own + column] = 1;
    for (let j = 0; j < width; j++) tableau[own + j]! *= scale;
    for (let other = 0; other <= this.#rows * width; other += width) {
      const factor = tableau[other + column]!;
      if (other === own || factor === 0) continue;
      tableau[other + column] = 0;
      for (let j = 0; j < width; j++) tableau[other + j]! -= factor * tableau[own + j]!;
    }
    const entering = this.#offer[column]!;
    this.#offer[column] = this.#offer[this.#columns + row]!;
    this.#offer[this.#columns + row] = entering;
  }
}
