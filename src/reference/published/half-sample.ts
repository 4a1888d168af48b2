import { defineAlgorithm } from "../../domain/algorithms/define.js";
import { beats, offerOf, type BestOffer } from "./offers.js";

export const halfSample = defineAlgorithm({
  name: "half-sample",
  source: "folklore, as in Table 1 of Marinkovic, Soto and Verdugo",
  models: ["order-oblivious"],
  setting: { oneItem: true },
  guarantee: { ratio: "1/4", objective: "probability" },
  start({ agents, system, random, watch }) {
    const watched = random.binomial(agents, "1/2");
    watch!(watched);
    let arrived = 0;
    let best: BestOffer | undefined;
    return (arrival) => {
      arrived++;
      const offer = offerOf(system, arrival);
      if (!offer || !beats(offer, best)) return undefined;
      if (arrived <= watched) best = offer;
      return arrival.fits(offer.element) ? offer.element : undefined;
    };
  },
});
