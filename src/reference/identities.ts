import { groupEqualAgents } from "../domain/core/equal-agents.js";
import type { Instance } from "../domain/families/instance.js";
import { quote } from "../input/errors.js";
import type { Field } from "../input/field.js";
import { seededChance, shuffled } from "../math/chance.js";
import { groupBy, range } from "../math/lists.js";
import { definitionOf, isIid, type Model } from "../domain/models/all.js";
import { listedOrder } from "../domain/models/model.js";

/** Says which agent each bid of a live run is from, and that none comes twice. */
export class Identities {
  readonly #arrived = new Set<number>();
  readonly #count: number;
  /** Each arrival is then a new agent, whichever listed one it was drawn from. */
  readonly #isIid: boolean;
  readonly #isRandom: boolean;
  #wasLastNamed: boolean | undefined;
  readonly #byName: ReadonlyMap<string, readonly number[]> | undefined;
  /** The identities for bids that give none, last first. Absent where the algorithm must be told. */
  readonly #unclaimed: number[] | undefined;

  constructor({ agents, agentNames }: Instance, model: Model, hasNames: boolean, seed: string) {
    const { arrange, isBlind } = definitionOf(model);
    const everyone = range(agents.length);
    this.#count = agents.length;
    this.#isIid = isIid(model);
    this.#isRandom = arrange !== listedOrder || isBlind === true;
    if (hasNames) this.#byName = groupBy(everyone, (agent) => agentNames[agent]!);
    if (!this.#isRandom) this.#unclaimed = everyone.toReversed();
    // Ties are broken by identity, which must not follow the order of arrival.
    else if (isBlind || groupEqualAgents(agents).length === 1)
      this.#unclaimed = shuffled(seededChance(seed, "identities"), everyone);
  }

  /** Throws before it changes anything. */
  claim(agent: Field, name: Field): number {
    if (this.#arrived.size === this.#count) agent.fail(`all ${this.#count} agents have arrived`);
    const named = this.#isIid ? undefined : this.#readAgent(agent.isPresent ? agent : name);
    const isNamed = named !== undefined;
    // A place that was handed out at random might be the one that a later bid gives.
    if (this.#isRandom && this.#unclaimed && this.#wasLastNamed === !isNamed)
      agent.fail("either every bid says which agent it is from, or none does");
    const claimed = named ?? this.#nextUnclaimed(agent);
    this.#wasLastNamed = isNamed;
    this.#arrived.add(claimed);
    return claimed;
  }

  /** Where the agents were not listed, a name is only a label. */
  #readAgent(field: Field): number | undefined {
    if (typeof field.value === "number") {
      const agent = field.integer(0, this.#count - 1);
      return this.#arrived.has(agent) ? field.fail(`agent ${agent} has already arrived`) : agent;
    }
    const name = field.isPresent ? field.text() : undefined;
    if (name === undefined || !this.#byName) return undefined;
    const namesakes = this.#byName.get(name) ?? field.fail(`no agent is named ${quote(name)}`);
    const waiting = namesakes.find((agent) => !this.#arrived.has(agent));
    return waiting ?? field.fail(`${quote(name)} has already arrived`);
  }

  #nextUnclaimed(field: Field): number {
    const unclaimed =
      this.#unclaimed ?? field.fail("missing; the agents differ, so say which one this is");
    while (this.#arrived.has(unclaimed.at(-1)!)) unclaimed.pop();
    return unclaimed.pop()!;
  }
}
