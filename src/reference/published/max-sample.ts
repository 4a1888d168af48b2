import { defineAlgorithm } from "../../domain/algorithms/define.js";
import { compareWeights, offerOf } from "./offers.js";

export const maxSample = defineAlgorithm({
  name: "max-sample",
  source: "Rubinstein, Wang and Weinberg, 2020",
  models: ["single-sample-prophet"],
  setting: { oneItem: true },
  guarantee: { ratio: "1/2" },
  start({ agents, system, random, sample, exposeState }) {
    const samples = Array.from({ length: agents }, (_, agent) =>
      offerOf(system, { agent, weights: sample!(agent) }),
    ).filter((offer) => offer !== undefined);
    const [largest] = samples.sort((a, b) => compareWeights(b, a));
    // Think of a uniform tag on each value. The largest sample has the best tag of the `tied` equal
    // values so far, so one more beats it with chance 1/(tied + 1).
    let tied = samples.filter((offer) => compareWeights(offer, largest!) === 0).length;
    exposeState(() => [largest?.exact, tied]);
    return (arrival) => {
      const offer = offerOf(system, arrival);
      if (!offer || !arrival.fits(offer.element)) return undefined;
      const lead = largest ? compareWeights(offer, largest) : 1;
      return lead > 0 || (lead === 0 && random.flip(`1/${++tied}`)) ? offer.element : undefined;
    };
  },
});
