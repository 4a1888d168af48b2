import { defineAlgorithm } from "../../domain/algorithms/define.js";
import type { BuiltInSystems } from "../../domain/families/built-in.js";
import { bestCutoff } from "./classical.js";
import { beats, offerOf, type BestOffer } from "./offers.js";

/** A vertex that may still take one of the edges that leave it. */
interface Chooser {
  toCome: number;
  toWatch: number;
  best?: BestOffer;
}

export const korulaPal = defineAlgorithm({
  name: "korula-pal",
  source: "Korula and Pál, 2009",
  models: ["secretary"],
  // Each vertex must know how many edges it will see.
  setting: { families: ["graphic"], everyElementWanted: true },
  guarantee: { ratio: "1/(2*e)" },
  start({ system, random, exposeState }) {
    const { ends, vertices } = system as BuiltInSystems["graphic"];
    const pointsUp = random.flip("1/2");
    const tailOf = ([u, v]: readonly [number, number]): number => (u < v === pointsUp ? u : v);
    const leaving = vertices.map(() => 0);
    for (const edge of ends) if (edge[0] !== edge[1]) leaving[tailOf(edge)]!++;
    const choosers = leaving.map((toCome): Chooser | undefined => ({
      toCome,
      toWatch: bestCutoff(toCome),
    }));
    exposeState(() => [pointsUp, choosers]);
    return (arrival) => {
      const offer = offerOf(system, arrival);
      if (!offer) return undefined;
      const tail = tailOf(ends[offer.element]!);
      const chooser = choosers[tail];
      if (!chooser) return undefined;
      const isRecord = beats(offer, chooser.best);
      if (isRecord) chooser.best = offer;
      const takes = --chooser.toWatch < 0 && isRecord;
      if (--chooser.toCome === 0 || takes) choosers[tail] = undefined;
      return takes ? offer.element : undefined;
    };
  },
});
