// Settles most edges of a fractional matching without solving it, by the messages of Sanghavi, Malioutov
// and Willsky, "Belief Propagation and LP Relaxation for Weighted Matching in General Graphs". They
// bound, from above and from below in turn, what each end of an edge can earn without it. Any x that
// disagrees with a settled edge gains by a small shift along the walks that gave the bounds.

/** A gain below this share of the largest weight may be a tie, or rounding. */
const MARGIN = 1e-9;
/** It gives up after this many rounds in a row that settle nothing. */
const MOST_IDLE_ROUNDS = 4;
/** Sums of such weights neither overflow nor lose digits. */
const WEIGHTS = { least: 1e-280, most: 1e280 };

/** The edges that are not settled yet. Edge i has the ends 2i and 2i + 1, and edge 0 is the one asked about. */
export class EdgeBounds {
  #count = 0;
  #top = 0;
  readonly #weight: Float64Array;

  // By end.
  readonly #vertex: Int32Array;
  /** What its vertex can earn from the other edges. */
  readonly #elsewhere: Float64Array;

  // By vertex.
  readonly #best: Float64Array;
  readonly #second: Float64Array;
  readonly #isMatched: Uint8Array;

  constructor(vertices: number, mostEdges: number) {
    this.#weight = new Float64Array(mostEdges);
    this.#vertex = new Int32Array(2 * mostEdges);
    this.#elsewhere = new Float64Array(2 * mostEdges);
    this.#best = new Float64Array(vertices);
    this.#second = new Float64Array(vertices);
    this.#isMatched = new Uint8Array(vertices);
  }

  clear(): void {
    this.#count = this.#top = 0;
  }

  add(u: number, v: number, weight: number): void {
    const edge = this.#count++;
    this.#weight[edge] = weight;
    this.#vertex[2 * edge] = u;
    this.#vertex[2 * edge + 1] = v;
    if (weight > this.#top) this.#top = weight;
  }

  /** The value of the first edge in every optimum. Undefined where it is a fraction, ties, or stays open. */
  valueOfFirstEdge(): 0 | 1 | undefined {
    if (!(this.#top > WEIGHTS.least && this.#top < WEIGHTS.most)) return undefined;
    const margin = MARGIN * this.#top;
    this.#isMatched.fill(0);
    this.#elsewhere.fill(0, 0, 2 * this.#count);
    for (let idle = 0; idle < MOST_IDLE_ROUNDS;) {
      const before = this.#count;
      this.#passMessages();
      if (this.#surplus(0) > margin) return 1;
      this.#markWinners(margin);
      this.#passMessages();
      if (this.#isOut(0, margin)) return 0;
      this.#dropSettled(margin);
      idle = this.#count < before ? 0 : idle + 1;
    }
    return undefined;
  }

  /** Turns lower bounds into upper ones, or upper into lower. */
  #passMessages(): void {
    const count = this.#count;
    const weight = this.#weight;
    const vertex = this.#vertex;
    const elsewhere = this.#elsewhere;
    const best = this.#best.fill(0);
    const second = this.#second.fill(0);
    for (let end = 0; end < 2 * count; end++) {
      const gain = weight[end >> 1]! - elsewhere[end ^ 1]!;
      const at = vertex[end]!;
      if (gain <= second[at]!) continue;
      second[at] = gain < best[at]! ? gain : best[at]!;
      if (gain > best[at]!) best[at] = gain;
    }
    for (let edge = 0; edge < count; edge++) {
      const u = vertex[2 * edge]!;
      const v = vertex[2 * edge + 1]!;
      const gainAtU = weight[edge]! - elsewhere[2 * edge + 1]!;
      const gainAtV = weight[edge]! - elsewhere[2 * edge]!;
      elsewhere[2 * edge] = gainAtU === best[u] ? second[u]! : best[u]!;
      elsewhere[2 * edge + 1] = gainAtV === best[v] ? second[v]! : best[v]!;
    }
  }

  #surplus(edge: number): number {
    return this.#weight[edge]! - this.#elsewhere[2 * edge]! - this.#elsewhere[2 * edge + 1]!;
  }

  /** Marks the ends of the edges that are in every optimum. `#elsewhere` must hold upper bounds. */
  #markWinners(margin: number): void {
    for (let edge = 0; edge < this.#count; edge++) {
      const wins = +(this.#surplus(edge) > margin);
      this.#isMatched[this.#vertex[2 * edge]!]! |= wins;
      this.#isMatched[this.#vertex[2 * edge + 1]!]! |= wins;
    }
  }

  /** 1 for an edge that is in no optimum, or has a marked end. `#elsewhere` must hold lower bounds. */
  #isOut(edge: number, margin: number): number {
    const isMatched = this.#isMatched;
    const vertex = this.#vertex;
    const loses = +(this.#surplus(edge) < -margin);
    return loses | isMatched[vertex[2 * edge]!]! | isMatched[vertex[2 * edge + 1]!]!;
  }

  #dropSettled(margin: number): void {
    const weight = this.#weight;
    const vertex = this.#vertex;
    const elsewhere = this.#elsewhere;
    let kept = 0;
    for (let edge = 0; edge < this.#count; edge++) {
      // Each edge is moved, and the next overwrites it if it is out. That spares a branch.
      const stays = 1 - this.#isOut(edge, margin);
      weight[kept] = weight[edge]!;
      vertex[2 * kept] = vertex[2 * edge]!;
      vertex[2 * kept + 1] = vertex[2 * edge + 1]!;
      elsewhere[2 * kept] = elsewhere[2 * edge]!;
      elsewhere[2 * kept + 1] = elsewhere[2 * edge + 1]!;
      kept += stays;
    }
    this.#count = kept;
  }
}
