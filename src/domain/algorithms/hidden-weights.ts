import { parseNumber } from "../../input/numbers.js";
import { Fraction } from "../../math/fraction.js";
import type { Algorithm, WeightList } from "./api.js";

const TWO = Fraction.of(2);

/**
 * The same rule, shown stand-ins for the weights: each lies between those of its neighbours so far.
 * They depend on the weights' order alone, so the result is ordinal whatever the rule does with them.
 */
export function withHiddenWeights(start: Algorithm): Algorithm {
  return (context) => {
    /** From the lightest up. */
    const seen: { readonly weight: Fraction; readonly shown: Fraction }[] = [];
    // The stand-ins depend on the order of arrival, so they are part of the state.
    const exposeState = (state: () => unknown): void =>
      context.exposeState(() => [state(), seen.map(({ weight, shown }) => [weight, shown].join())]);
    const answer = start({ ...context, exposeState });
    const standIn = (weight: Fraction): Fraction => {
      let place = 0;
      for (let end = seen.length; place < end;) {
        const middle = (place + end) >> 1;
        if (seen[middle]!.weight.compare(weight) < 0) place = middle + 1;
        else end = middle;
      }
      const [below, above] = [seen[place - 1]?.shown ?? Fraction.ZERO, seen[place]];
      if (above?.weight.equals(weight)) return above.shown;
      const shown = above ? below.plus(above.shown).over(TWO) : below.plus(Fraction.ONE);
      seen.splice(place, 0, { weight, shown });
      return shown;
    };
    const hidden = ({ element, exact }: WeightList[number]): WeightList[number] => {
      const shown = standIn(/^\d+$/.test(exact) ? Fraction.of(BigInt(exact)) : parseNumber(exact));
      return { element, value: shown.toNumber(), exact: shown.toString() };
    };
    return ({ agent, weights, taken, fits }) =>
      answer({ agent, weights: weights.map(hidden), taken, fits });
  };
}
