import { defineAlgorithm } from "../../domain/algorithms/define.js";
import { greedy } from "../parts.js";
import { elementsOf, offerOf, withOffer, type BestOffer } from "./offers.js";

export const singla = defineAlgorithm({
  name: "singla",
  source: "Singla, arXiv 2609.14555 (unrefereed)",
  models: ["secretary"],
  setting: { matroid: true, onePerElement: true },
  guarantee: { ratio: "1/4", objective: "probability" },
  start({ agents, system, random, exposeState }) {
    const watched = random.binomial(agents, "1/2");
    let arrived = 0;
    /** W, from the heaviest down, and Greedy(W). */
    let working: readonly BestOffer[] = [];
    let basis: readonly number[] = [];
    /** D, and the watched offers whose turn is still to come. */
    const done = new Set<number>();
    const waiting: BestOffer[] = [];
    exposeState(() => [
      Math.max(0, watched - arrived),
      working,
      waiting,
      [...done].sort((a, b) => a - b),
    ]);

    /** Flips an offer in W, unless Greedy would change on D. Says whether that put it in Greedy(W). */
    const flip = (offer: BestOffer): boolean => {
      const flipped = working.includes(offer)
        ? working.filter((other) => other !== offer)
        : withOffer(working, offer);
      const next = greedy(system, elementsOf(flipped));
      const [before, after] = [basis, next].map((set) => set.filter((e) => done.has(e)));
      const agrees = before!.length === after!.length && before!.every((e, i) => e === after![i]);
      if (agrees) [working, basis] = [flipped, next];
      done.add(offer.element);
      return agrees && next.includes(offer.element);
    };

    return (arrival) => {
      const offer = offerOf(system, arrival);
      const toCome = agents - arrived++;
      if (arrived <= watched) {
        if (offer) working = withOffer(working, offer);
        if (offer) waiting.push(offer);
        if (arrived === watched) basis = greedy(system, elementsOf(working));
        return undefined;
      }
      // The watched offers take their turns at uniformly random places among the later arrivals.
      while (waiting.length > 0 && random.flip(`${waiting.length}/${waiting.length + toCome}`))
        flip(waiting.shift()!);
      return offer && flip(offer) ? offer.element : undefined;
    };
  },
});
