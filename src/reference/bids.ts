import type { WeightList } from "../domain/algorithms/api.js";
import { Weights, type Profile } from "../domain/core/profile.js";
import type { System } from "../domain/core/system.js";
import { readWeights } from "../domain/families/read-agents.js";
import { Field } from "../input/field.js";
import { perObject, positions } from "../math/lists.js";
import { weightsBehind } from "../plugins/values.js";

/** Weights by the elements' names. A string holds an exact number, such as "7/2". */
export type NamedWeights = Readonly<Record<string, number | string | undefined>>;

/** An agent's weights, by name or as a plug-in is handed them. */
export interface GivenBid {
  /** The agent's identity, which breaks ties. The default is its place in the list. */
  readonly agent?: number;
  readonly weights: NamedWeights | WeightList;
}

const numbersOf = perObject(({ elements }: System) => positions(elements));

export function readBidWeights(system: System, field: Field): Weights {
  if (!Array.isArray(field.value)) return readWeights(field, numbersOf(system));
  const known = weightsBehind(field.value);
  if (known) return known;
  return new Weights(
    field.list().map((entry) => {
      const element = entry.get("element").integer(0, system.elements.length - 1);
      const [exact, value] = [entry.get("exact"), entry.get("value")];
      const weight = (exact.isPresent ? exact : value).number();
      // A copy with one of the two changed must not be read as the original.
      if (value.isPresent && weight.toNumber() !== value.value)
        entry.fail("value and exact disagree; give one of them");
      if (weight.sign < 0) entry.fail("a weight cannot be negative");
      return [element, weight];
    }),
  );
}

export function readProfile(system: System, bids: readonly GivenBid[]): Profile {
  const seen = new Set<number>();
  return new Field({ bids })
    .get("bids")
    .list()
    .map((bid, place) => {
      const identity = bid.get("agent");
      const agent = identity.isPresent ? identity.integer(0, 2 ** 31 - 1) : place;
      if (seen.has(agent)) bid.fail(`agent ${agent} is listed twice`);
      seen.add(agent);
      return { agent, weights: readBidWeights(system, bid.get("weights")) };
    });
}
