import { profileCount } from "../../core/agents.js";
import type { Certifier } from "../../core/certifier.js";
import { IidInDoubles } from "../../doubles/template/iid-value.js";
import { Fraction } from "../../../math/fraction.js";
import { exactly, scaleInterval } from "../../../math/interval.js";
import { range } from "../../../math/lists.js";
import { exp } from "../../../math/transcendental.js";
import type { OnlineAlgorithm } from "../../models/play.js";
import { Certification } from "./certification.js";
import type { Draw } from "./draw.js";
import { exactIid } from "./exact-iid.js";
import { MOST_AGENTS_EXACT, nearDouble, requireFit, type Template } from "./template.js";

/** Algorithm 1: the arrival takes a random slot among m − 1 fresh samples. */
function rule(certifier: Certifier, draw: Draw): OnlineAlgorithm {
  return ({ agents, chance, sample }) => {
    const accepted = new Certification(certifier);
    const slots = range(agents);
    return ({ weights }) => {
      if (accepted.isClosedTo(weights)) return undefined;
      const slot = chance.below(agents);
      const profile = slots.map((agent) => ({
        agent,
        weights: agent === slot ? weights : sample!(agent),
      }));
      return accepted.offer(draw(profile, slot, chance));
    };
  };
}

export const iidTemplate: Template<"iid"> = {
  name: "iid",
  title: "Algorithm 1",
  rule,
  // Theorem 2: (1 − e^−k)/k.
  theoremBound(k) {
    const { low, high } = exp(Fraction.of(-k));
    const survives = { low: Fraction.ONE.minus(high), high: Fraction.ONE.minus(low) };
    return scaleInterval(survives, Fraction.of(1, k));
  },
  finiteBound(k, m) {
    if (k >= m) return exactly(Fraction.of(1, m));
    if (m > MOST_AGENTS_EXACT) return nearDouble(-Math.expm1(m * Math.log1p(-k / m)) / k);
    return exactly(Fraction.ONE.minus(Fraction.of(m - k, m).power(m)).over(Fraction.of(k)));
  },
  exactValue(setting, agents, budget) {
    const profiles = profileCount(agents);
    requireFit(agents, { profiles, states: profiles }, budget);
    return { alg: exactly(exactIid(setting, agents, budget.states)) };
  },
  inDoubles: (sampler) => new IidInDoubles(sampler),
};
