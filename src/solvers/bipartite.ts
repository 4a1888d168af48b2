import type { ExchangeableSet } from "./growing-set.js";

const NOBODY = -1;

interface SlotSearch {
  readonly free?: number;
  /** For each slot reached, the node that could move into it. */
  readonly cameFrom: ReadonlyMap<number, number>;
  readonly reached: readonly number[];
}

/** A matching of nodes to slots that grows by augmenting paths. */
export class SlotMatching {
  readonly #holder = new Map<number, number>();
  readonly #slot = new Map<number, number>();
  /** Slots from which a search found no free one. That holds until a node is removed. */
  readonly #deadEnds = new Set<number>();

  /** Each node below `prematched` starts in the slot of its own number. */
  constructor(
    private readonly neighbours: readonly (readonly number[])[],
    private readonly prematched = 0,
  ) {}

  slotOf(node: number): number | undefined {
    return this.#slot.get(node) ?? (node < this.prematched ? node : undefined);
  }

  /** Matches one more node and keeps the others matched, or says that it cannot. */
  add(node: number): boolean {
    const { free, cameFrom } = this.#searchForFree(node);
    for (let slot = free; slot !== undefined;) {
      const mover = cameFrom.get(slot)!;
      const vacated = this.slotOf(mover);
      this.#slot.set(mover, slot);
      this.#holder.set(slot, mover);
      slot = vacated;
    }
    return free !== undefined;
  }

  canAdd(node: number): boolean {
    return this.#searchForFree(node).free !== undefined;
  }

  /** Removes a node that was added. */
  remove(node: number): void {
    this.#holder.set(this.#slot.get(node)!, NOBODY);
    this.#slot.delete(node);
    this.#deadEnds.clear();
  }

  #searchForFree(node: number): SlotSearch {
    const search = this.#search(node, this.#deadEnds);
    if (search.free === undefined)
      for (const slot of search.cameFrom.keys()) this.#deadEnds.add(slot);
    return search;
  }

  /** The matched nodes that could give way to `node`, or undefined where none need to. */
  rivalsOf(node: number): number[] | undefined {
    const { free, reached } = this.#search(node);
    return free === undefined ? reached.slice(1) : undefined;
  }

  #search(start: number, skipped?: ReadonlySet<number>): SlotSearch {
    const cameFrom = new Map<number, number>();
    const reached = [start];
    // Nodes may share one list of slots, and it then needs only one scan.
    const scanned = new Set<readonly number[]>();
    for (const node of reached) {
      const slots = this.neighbours[node]!;
      if (scanned.has(slots)) continue;
      scanned.add(slots);
      for (const slot of slots) {
        if (cameFrom.has(slot) || skipped?.has(slot)) continue;
        cameFrom.set(slot, node);
        const holder = this.#holder.get(slot) ?? (slot < this.prematched ? slot : NOBODY);
        if (holder === NOBODY) return { free: slot, cameFrom, reached };
        reached.push(holder);
      }
    }
    return { cameFrom, reached };
  }
}

/** The matchable sets of the nodes past the prematched ones, which are numbered from 0 as elements. */
export function matchableSet(
  neighbours: readonly (readonly number[])[],
  prematched = 0,
): ExchangeableSet {
  const matching = new SlotMatching(neighbours, prematched);
  return {
    fits: (element) => matching.canAdd(prematched + element),
    add: (element) => void matching.add(prematched + element),
    circuit: (element) =>
      matching
        .rivalsOf(prematched + element)!
        .filter((node) => node >= prematched)
        .map((node) => node - prematched),
    exchange(leaving, entering) {
      for (const element of leaving) matching.remove(prematched + element);
      for (const element of entering) matching.add(prematched + element);
    },
  };
}

/** A matching of all of `nodes`, which depends on their order alone, or undefined where none exists. */
export function matchAll(
  neighbours: readonly (readonly number[])[],
  nodes: readonly number[],
  prematched = 0,
): SlotMatching | undefined {
  const matching = new SlotMatching(neighbours, prematched);
  return nodes.every((node) => matching.add(node)) ? matching : undefined;
}
