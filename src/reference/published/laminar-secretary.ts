import { defineAlgorithm } from "../../domain/algorithms/define.js";
import type { BuiltInSystems } from "../../domain/families/built-in.js";
import { greedy } from "../parts.js";
import { elementsOf, offerOf, withOffer, type BestOffer } from "./offers.js";

type Laminar = BuiltInSystems["laminar"];

export const laminarSecretary = defineAlgorithm({
  name: "laminar-secretary",
  source: "Soto, Turkieltaub and Verdugo, arXiv 1802.01997",
  models: ["secretary"],
  setting: { families: ["laminar"], onePerElement: true },
  guarantee: { ratio: "1/(3*sqrt(3))", objective: "probability" },
  start({ agents, system, random, exposeState }) {
    let toWatch = random.binomial(agents, 1 / Math.sqrt(3));
    /** The optimum so far, from the heaviest down. */
    let best: readonly BestOffer[] = [];
    /** J, the optimum of the watched arrivals. */
    let sampled: readonly number[] = [];
    const used = new Set<number>();
    exposeState(() => [toWatch, best, sampled, [...used].sort((a, b) => a - b)]);
    return (arrival) => {
      const offer = offerOf(system, arrival);
      if (offer) {
        const ranking = withOffer(best, offer);
        const kept = new Set(greedy(system, elementsOf(ranking)));
        best = ranking.filter(({ element }) => kept.has(element));
      }
      if (toWatch > 0) {
        if (--toWatch === 0) sampled = elementsOf(best);
        return undefined;
      }
      if (!offer || !best.includes(offer)) return undefined;
      // With J empty, all have the same representative, so only the first is accepted.
      const representative = representativeOf(system as Laminar, offer.element, sampled) ?? -1;
      if (used.has(representative)) return undefined;
      used.add(representative);
      return offer.element;
    };
  },
});

/** In the smallest set around `element` that meets J: J's nearest on its left, or else on its right. */
function representativeOf(
  { chains }: Laminar,
  element: number,
  sampled: readonly number[],
): number | undefined {
  const sharedSets = (a: number, b: number): number =>
    chains[a]!.filter((set, depth) => set === chains[b]![depth]).length;
  // Elements go by the first set that parts them, which makes each set an interval.
  const order = (a: number, b: number): number => {
    const depth = sharedSets(a, b);
    return (chains[a]![depth] ?? -1) - (chains[b]![depth] ?? -1) || a - b;
  };
  const depths = sampled.map((member) => sharedSets(member, element));
  const deepest = depths.reduce((a, b) => Math.max(a, b), 0);
  const near = sampled.filter((_, i) => depths[i] === deepest).sort(order);
  return near.findLast((member) => order(member, element) < 0) ?? near[0];
}
