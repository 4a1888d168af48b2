import { withRoomFor } from "../../../math/typed-arrays.js";
import type { Proposals, SamplerInDoubles } from "./proposals.js";

/** The end of a stage's list. */
export const END = -1;

/**
 * For each stage of a template's run, the chance of each set of blocked certificates. A set is a bit
 * mask of several words, and each stage has a linked list of them.
 */
export class BlockedSets {
  /** By stage. */
  first = new Int32Array(0);
  /** By entry. */
  next = new Int32Array(0);
  chance = new Float64Array(0);
  #masks = new Int32Array(0);
  #entries = 0;
  #words = 0;
  /** By certificate: those that it blocks. */
  #blockedBy = new Int32Array(0);

  /** Entry 0 is then the empty set, in no stage. */
  reset(stages: number, { distinct, certificates }: Proposals, sampler: SamplerInDoubles): void {
    const words = (distinct + 31) >> 5;
    this.#words = words;
    this.first = withRoomFor(stages, this.first).fill(END, 0, stages);
    this.#masks = withRoomFor(words, this.#masks).fill(0, 0, words);
    this.#entries = 1;
    const blockedBy = withRoomFor(distinct * words, this.#blockedBy).fill(0, 0, distinct * words);
    for (let earlier = 0; earlier < distinct; earlier++) {
      for (let later = 0; later < distinct; later++) {
        const bit = +sampler.blocks(certificates[earlier]!, certificates[later]!);
        blockedBy[earlier * words + (later >> 5)]! |= bit << later;
      }
    }
    this.#blockedBy = blockedBy;
  }

  has(entry: number, certificate: number): boolean {
    return ((this.#masks[entry * this.#words + (certificate >> 5)]! >> certificate) & 1) === 1;
  }

  /** Adds a chance to a stage, for an entry's set together with what `accepted` blocks, if anything. */
  add(stage: number, from: number, accepted: number | undefined, chance: number): void {
    const words = this.#words;
    const added = this.#entries;
    if (added >= this.next.length || (added + 1) * words > this.#masks.length) this.#grow();
    const masks = this.#masks;
    for (let word = 0; word < words; word++) {
      const more = accepted === undefined ? 0 : this.#blockedBy[accepted * words + word]!;
      masks[added * words + word] = masks[from * words + word]! | more;
    }
    for (let entry = this.first[stage]!; entry !== END; entry = this.next[entry]!) {
      let word = 0;
      while (word < words && masks[entry * words + word] === masks[added * words + word]) word++;
      if (word < words) continue;
      this.chance[entry]! += chance;
      return;
    }
    this.chance[added] = chance;
    this.next[added] = this.first[stage]!;
    this.first[stage] = this.#entries++;
  }

  #grow(): void {
    this.next = withRoomFor(this.#entries, this.next);
    this.chance = withRoomFor(this.#entries, this.chance);
    this.#masks = withRoomFor((this.#entries + 1) * this.#words, this.#masks);
  }
}
