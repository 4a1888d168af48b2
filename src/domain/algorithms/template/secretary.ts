import { subProfileCount } from "../../core/agents.js";
import type { Certifier } from "../../core/certifier.js";
import type { Bid } from "../../core/profile.js";
import { RandomOrderInDoubles } from "../../doubles/template/random-order-value.js";
import { flip, type Chance } from "../../../math/chance.js";
import { Fraction } from "../../../math/fraction.js";
import { exactly, scaleInterval } from "../../../math/interval.js";
import { range } from "../../../math/lists.js";
import type { OnlineAlgorithm } from "../../models/play.js";
import { Certification } from "./certification.js";
import type { Draw } from "./draw.js";
import { exactSecretary } from "./exact-random-order.js";
import {
  binomialMean,
  learningRate,
  secretaryBoundInDoubles,
  secretaryBoundsByTau,
} from "./secretary-bounds.js";
import { MOST_AGENTS_EXACT, nearDouble, requireFit, type Template } from "./template.js";

/** Algorithm 3: after τ ~ Bin(m, p) arrivals, the sampler runs on all that have arrived. */
function rule(
  certifier: Certifier,
  draw: Draw,
  p = learningRate(certifier.k).low,
): OnlineAlgorithm {
  const drawTau = (m: number, chance: Chance): number =>
    range(m).filter(() => flip(chance, p)).length;
  return secretaryAfter(certifier, draw, drawTau);
}

/** Algorithm 3 with any way to draw τ. */
export function secretaryAfter(
  certifier: Certifier,
  draw: Draw,
  drawTau: (m: number, chance: Chance) => number,
): OnlineAlgorithm {
  return ({ agents, chance }) => {
    const tau = drawTau(agents, chance);
    const arrived: Bid[] = [];
    const accepted = new Certification(certifier);
    return (arrival) => {
      arrived.push(arrival);
      if (arrived.length <= tau || accepted.isClosedTo(arrival.weights)) return undefined;
      return accepted.offer(draw(arrived, arrival.agent, chance));
    };
  };
}

export const secretaryTemplate: Template<"secretary"> = {
  name: "secretary",
  title: "Algorithm 3",
  rule,
  // Theorem 4: α_k.
  theoremBound: (k) => scaleInterval(learningRate(k), Fraction.of(1, k)),
  finiteBound(k, m) {
    if (m > MOST_AGENTS_EXACT) return nearDouble(secretaryBoundInDoubles(k, m));
    return binomialMean(secretaryBoundsByTau(k, m), learningRate(k));
  },
  exactValue(setting, agents, budget) {
    const profiles = subProfileCount(agents);
    requireFit(agents, { profiles, states: profiles }, budget);
    const byTau = exactSecretary(setting, agents, budget.states);
    const p = setting.p ? exactly(setting.p) : learningRate(setting.certifier.k);
    return { alg: binomialMean(byTau, p), byTau };
  },
  inDoubles: (sampler, watchRate) => new RandomOrderInDoubles(sampler, watchRate),
};
