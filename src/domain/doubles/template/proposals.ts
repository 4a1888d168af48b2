import { withRoomFor } from "../../../math/typed-arrays.js";
import type { FlatAgents } from "../flat-agents.js";
import type { Reachable } from "../reachable.js";

/** In a profile: an agent that has not arrived. */
export const ABSENT = -1;

/** One outcome for each agent, or `ABSENT`. */
export interface FlatProfile {
  readonly outcomes: Int32Array;
  length: number;
}

/** A sampler with its certifier, for a search. Certificates go by small numbers of its own. */
export interface SamplerInDoubles {
  /** The certifier's k on the system that these agents bid on. */
  k(agents: FlatAgents): number;
  /** About how many steps `propose` takes for m agents. */
  cost(m: number, reachable: Reachable): number;
  /** Ties go any way. False where rounding keeps it from an optimum. */
  propose(agents: FlatAgents, reachable: Reachable, profile: FlatProfile, into: Proposals): boolean;
  blocks(earlier: number, later: number): boolean;
}

/** What a sampler gives in all the profiles of one instance: certificates, with their chances. */
export class Proposals {
  count = 0;
  /** The agent's place in its profile. */
  agent = new Int32Array(0);
  /** The certificate's place among `certificates`. */
  number = new Int32Array(0);
  p = new Float64Array(0);
  weight = new Float64Array(0);

  /** How many different certificates there are, and the sampler's number for each. */
  distinct = 0;
  certificates = new Int32Array(0);
  /** By the sampler's number: one more than the place among `certificates`, or 0. */
  #placePlusOne = new Int32Array(0);

  clear(): void {
    for (let i = 0; i < this.distinct; i++) this.#placePlusOne[this.certificates[i]!] = 0;
    this.count = this.distinct = 0;
  }

  add(agent: number, certificate: number, p: number, weight: number): void {
    if (certificate >= this.#placePlusOne.length)
      this.#placePlusOne = withRoomFor(certificate, this.#placePlusOne);
    if (this.#placePlusOne[certificate] === 0) {
      this.certificates = withRoomFor(this.distinct, this.certificates);
      this.certificates[this.distinct] = certificate;
      this.#placePlusOne[certificate] = ++this.distinct;
    }
    const i = this.count++;
    if (i === this.agent.length) this.#grow();
    this.agent[i] = agent;
    this.number[i] = this.#placePlusOne[certificate]! - 1;
    this.p[i] = p;
    this.weight[i] = weight;
  }

  #grow(): void {
    this.agent = withRoomFor(this.count, this.agent);
    this.number = withRoomFor(this.count, this.number);
    this.p = withRoomFor(this.count, this.p);
    this.weight = withRoomFor(this.count, this.weight);
  }
}
